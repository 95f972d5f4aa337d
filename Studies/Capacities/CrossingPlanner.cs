using TrainSim.Simulator.Timetable;

namespace TrainSim.Studies.Capacities;

/// <summary>Makes timetables in which the two directions of a line cross between its single sections.</summary>
internal sealed class CrossingPlanner(TrialBench bench, LineStudy line)
{
    /// <summary>
    /// The likeliest first, and never none. They are timed for a lone train's tracks, and then again for the loops that
    /// trains took in the last run.
    /// </summary>
    public IEnumerable<RoundTimetable> For(long headway, Func<HeadwayTrial> lastRun)
    {
        const int Rounds = 3;
        var outward = line.Far.LoneOut;
        var inward = line.Far.LoneBack;
        HashSet<(long, long)> timed = [];
        while (timed.Count < Rounds && timed.Add((Duration(outward), Duration(inward))))
        {
            foreach (var timetable in Timetables(headway, outward, inward))
            {
                yield return timetable;
            }

            outward = ByTracksOf(lastRun(), line.Far.LoneOut);
            inward = ByTracksOf(lastRun(), line.Far.LoneBack);
        }
    }

    /// <summary>A train that turns back in a section keeps it for its layover.</summary>
    public List<SectionUse> Uses(TripSchedule outward, TripSchedule inward)
    {
        var signalling = bench.Scenario.Signalling;
        var uses = line.Sections.ConvertAll(section => new SectionUse(
            section.NeededBy(outward, signalling),
            section.FreedBy(outward, signalling),
            section.NeededBy(inward, signalling),
            section.FreedBy(inward, signalling)
        ));
        if (TurnsBackIn(line.Sections[^1], line.Far))
        {
            uses[^1] = uses[^1] with { OutUntil = bench.Grid.Seconds(line.Far.ReturnAfter(outward)) };
        }

        if (TurnsBackIn(line.Sections[0], line.Near))
        {
            uses[0] = uses[0] with { BackUntil = bench.Grid.Seconds(line.ReadyAfter(inward)) };
        }

        return uses;
    }

    public static bool TurnsBackIn(SingleSection section, OutAndBack? end) =>
        end?.Turnback is not null && section.Holds(end.LoneOut.Plan.Path.TrackAt(end.LoneOut.LastStop).Edge);

    private static long Duration(TripSchedule trip) => trip.Arrival(trip.LastStop) - trip.Departure(0);

    /// <summary>The lone trip, by the tracks that were planned for one in the middle of a run.</summary>
    private static TripSchedule ByTracksOf(HeadwayTrial run, TripSchedule lone)
    {
        var service = lone.Plan.Service;
        var trips = run.TripsOf(service);
        var middle = run.Run.Plan.Schedules[trips[trips.Count / 2].Schedule.Rank];
        var runTimes = Enumerable.Range(0, lone.LastStop).Select(leg =>
            service.RunTimes?[leg] ?? (middle.Plan.Fastest.LegTime(leg) * (1 + service.Margin))
        );
        return new(new(lone.Trip.Id, 0, [.. runTimes], service.Dwell), middle.Plan, lone.Rank);
    }

    private IEnumerable<RoundTimetable> Timetables(long headway, TripSchedule outward, TripSchedule inward)
    {
        var every = bench.Grid.Seconds(headway);
        var uses = Uses(outward, inward);
        var hasTurnback = line.Far.Turnback is not null;
        var least = hasTurnback ? bench.Grid.Seconds(line.Far.ReturnAfter(outward)) : 0;
        var most = least + (TurnsBackIn(line.Sections[^1], line.Far) ? Math.Max(0, every - uses[^1].Total) : every);
        CrossingTimes times = new(uses, every);
        yield return Timetable(headway, times.WithoutWaits(least, most), outward, inward);
        if (times.WithWaits(least, most, hasTurnback) is { } waiting && waiting.Waits.Any(wait => wait > 0))
        {
            yield return Timetable(headway, waiting, outward, inward);
        }
    }

    private RoundTimetable Timetable(long headway, Crossings crossings, TripSchedule outward, TripSchedule inward)
    {
        var grid = bench.Grid;
        var going = line.Far.Outward;
        var coming = line.Far.Inward;
        long outwardWaits = 0;
        long inwardWaits = 0;
        foreach (var (loop, wait) in crossings.Waits.Select(grid.Ticks).Index())
        {
            var near = line.Sections[loop];
            var far = line.Sections[loop + 1];

            // Halves keep each train clear of the one behind it. But a wait at a platform is better than one outside.
            var outwardStops = RoundTimetable.StopWithin(outward, near.EndOn(outward), far.StartOn(outward)) is not null;
            var inwardStops = RoundTimetable.StopWithin(inward, far.EndOn(inward), near.StartOn(inward)) is not null;
            var whole = outwardStops ? wait : 0;
            var share = outwardStops == inwardStops ? wait / 2 : whole;
            going = RoundTimetable.WithWait(going, outward, near.EndOn(outward), far.StartOn(outward), grid.Seconds(share));
            coming = RoundTimetable.WithWait(coming, inward, far.EndOn(inward), near.StartOn(inward), grid.Seconds(wait - share));
            outwardWaits += share;
            inwardWaits += wait - share;
        }

        var offset = grid.Ticks(crossings.Offset);
        var farExtra = offset - line.Far.ReturnAfter(outward);
        if (line.Far.Turnback is null)
        {
            // The train that takes a departure is the first to have turned round.
            farExtra = ((farExtra % headway) + headway) % headway;
        }

        var cycle = line.Far.ReturnAfter(outward) + farExtra + outwardWaits + inwardWaits + line.ReadyAfter(inward);
        var fleet = LineStudy.FleetFor(cycle, headway);
        return new(going, coming, offset + outwardWaits, fleet)
        {
            Layovers = line.Layovers(farExtra, (fleet * headway) - cycle),
            AddedOnTheWay = grid.Seconds(outwardWaits + inwardWaits),
        };
    }
}
