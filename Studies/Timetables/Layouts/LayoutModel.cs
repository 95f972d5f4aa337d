namespace TrainSim.Studies.Timetables.Layouts;

/// <summary>What holds on a railway with a choice of tracks, whichever tracks and workings a timetable gets.</summary>
/// <param name="Basis">The problem with no conflicts, and with trains that turn round off the network.</param>
/// <param name="Turnbacks">The layovers between its patterns.</param>
/// <param name="Allowance">How late to reckon a pattern at the end of a leg, in ticks.</param>
internal sealed record LayoutModel(TimetableProblem Basis, TurnbackTimes Turnbacks, Func<int, int, long> Allowance)
{
    /// <summary>A pattern's scheduled arrival, by which the simulator links trips.</summary>
    public Moment DueAtEnd(int pattern)
    {
        var runs = Basis.Patterns[pattern].Runs;
        return new(pattern, runs.Length - 1, runs[^1], TakesMargin: true);
    }

    /// <summary>When its train can be counted on to leave a turnback.</summary>
    public Moment TurnedBack(int pattern, Layover layover)
    {
        var due = DueAtEnd(pattern);
        return due.Plus(
            layover.Least + layover.Rounding + Allowance(pattern, due.Leg) + Turnbacks.RoundingBefore(pattern)
        );
    }

    /// <param name="slower">By pattern and leg, the ticks that slower tracks add to its run time.</param>
    public Connections ConnectionsWith(long[][] slower)
    {
        long Late(int index, int leg)
        {
            var pattern = Basis.Patterns[index];
            var isInMargin = pattern.SpendsMargin || slower[index][leg] == 0;
            var onSlowerTracks = isInMargin ? 0 : pattern.Runs[leg] + slower[index][leg] - pattern.Taken[leg];
            return Allowance(index, leg) + Turnbacks.RoundingBefore(index) + onSlowerTracks;
        }

        return new(Basis.Patterns, Basis.Scenario, Late);
    }

    /// <summary>
    /// The problem as if there were always another platform or loop track free: trains turn back in their least time,
    /// and meet only where no other way would part them. Its answers are where the search for real ones starts.
    /// </summary>
    public TimetableProblem Outline(CancellationToken cancellation)
    {
        Moment Ready(Moment offNetwork) =>
            Turnbacks.After(offNetwork.Pattern) is { } layover
                ? TurnedBack(offNetwork.Pattern, layover)
                : offNetwork.Plus(Turnbacks.RoundingBefore(offNetwork.Pattern));
        var runs =
            from pattern in Basis.Patterns.Index()
            let way = BlockedWay.Unavoidable(pattern.Item.Plan, Basis.Scenario.Signalling)
            from start in pattern.Item.Starts
            select new PlacedRun(way, new(pattern.Index, 0, start, false), Leaves: null);
        return Basis with
        {
            Termini =
            [
                .. Basis.Termini.Select(terminus => terminus with { Ready = [.. terminus.Ready.Select(Ready)] }),
            ],
            Encounters = new EncounterFinder(Basis).Among(runs.Select((run, train) => (run, train)), cancellation),
        };
    }
}
