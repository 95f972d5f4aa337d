namespace TrainSim.Studies.Capacities;

/// <summary>
/// Makes timetables for a line whose directions meet only at its terminals. With a turnback at each end, a round trip
/// must take a whole number of headways. The time over goes into layovers that the terminals can bear, or failing that
/// into running times. Times are in ticks.
/// </summary>
internal sealed class LayoverPlanner(LineStudy line)
{
    /// <summary>The likeliest first, and never none.</summary>
    public IEnumerable<RoundTimetable> For(long headway)
    {
        var far = LeastExtra(line.FarTerminal, headway);
        var near = LeastExtra(line.NearTerminal, headway);
        var fleet = LineStudy.FleetFor(line.LeastCycle + (far ?? 0) + (near ?? 0), headway);
        var slack = (fleet * headway) - line.LeastCycle;
        if (far is null || near is null)
        {
            yield return Timetable(fleet, 0, slack, 0);
            yield break;
        }

        if (line.Near is null)
        {
            // The rest of the line can shift trains by a little, so that a layover which only just works here fails.
            const int LayoversTried = 3;
            var extras = line.FarTerminal?.Extras(headway - 1).Where(extra => Works(line.FarTerminal, headway, extra));
            foreach (var extra in extras?.Take(LayoversTried) ?? [0])
            {
                yield return Timetable(LineStudy.FleetFor(line.LeastCycle + extra, headway), extra, 0, 0);
            }

            yield break;
        }

        var shares = (line.FarTerminal?.Extras(slack) ?? [0]).Where(extra =>
            Works(line.FarTerminal, headway, extra) && Works(line.NearTerminal, headway, slack - extra)
        );
        foreach (var extra in shares.Take(1))
        {
            yield return Timetable(fleet, extra, slack - extra, 0);
        }

        yield return Timetable(fleet, far.Value, near.Value, slack - far.Value - near.Value);
    }

    private static long? LeastExtra(TerminalStudy? terminal, long headway) =>
        terminal is null ? 0 : terminal.LeastExtra(headway);

    private static bool Works(TerminalStudy? terminal, long headway, long extra) =>
        terminal?.Works(headway, extra) ?? true;

    private RoundTimetable Timetable(int fleet, long farExtra, long nearExtra, long onTheWay)
    {
        var round = line.Far;
        var outward = onTheWay / 2;
        return new(
            RoundTimetable.Slower(round.Outward, round.LoneOut, outward),
            RoundTimetable.Slower(round.Inward, line.Near?.LoneOut ?? round.LoneBack, onTheWay - outward),
            round.LeastReturn + outward + farExtra,
            fleet
        )
        {
            Layovers = line.Layovers(farExtra, nearExtra),
            AddedOnTheWay = round.LoneOut.Plan.Grid.Seconds(onTheWay),
        };
    }
}
