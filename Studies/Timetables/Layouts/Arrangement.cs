using TrainSim.Simulator.Setup;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Studies.Timetables.Layouts;

/// <summary>
/// The tracks and workings that the simulator gives one timetable, and the problem of timing the trains on just those.
/// </summary>
internal sealed class Arrangement
{
    private readonly LayoutModel model;
    private readonly OperatingPlan plan;
    private readonly Timing[] timings;
    private readonly Dictionary<ServicePlan, BlockedWay> ways;
    private readonly Dictionary<string, int> patternOf;

    /// <summary>By rank.</summary>
    private readonly Moment[] starts;

    /// <param name="model">The railway.</param>
    /// <param name="plan">Of the timetable.</param>
    /// <param name="timings">The same timetable.</param>
    /// <param name="isCautious">As for a <see cref="Stairway"/>.</param>
    public Arrangement(LayoutModel model, OperatingPlan plan, Timing[] timings, bool isCautious)
    {
        this.model = model;
        this.plan = plan;
        this.timings = timings;
        patternOf = Patterns.Index().ToDictionary(each => each.Item.Service.Id, each => each.Index);
        ways = plan
            .Schedules.Select(run => run.Plan)
            .Distinct()
            .ToDictionary(way => way, way => new BlockedWay(way, plan.Scenario.Signalling, isCautious));
        starts = new Moment[plan.Schedules.Count];
        foreach (var trip in plan.Trips)
        {
            starts[trip.Rank] = new(PatternOf(trip), 0, trip.Departure(0) - timings[PatternOf(trip)].First, false);
        }

        foreach (var trip in plan.Trips.Where(trip => Next(trip)?.Plan.Service.IsEmptyRun == true))
        {
            TimeEmptyRuns(trip);
        }
    }

    /// <summary>Two arrangements with the same key pose the same problem.</summary>
    public string Key => string.Join('\n', plan.Schedules.Select(KeyOf).Order(StringComparer.Ordinal));

    private IReadOnlyList<Pattern> Patterns => model.Basis.Patterns;

    public TimetableProblem Problem(CancellationToken cancellation)
    {
        long[][] slower = [.. Patterns.Select((_, index) => SlowestWays(index))];
        var connections = model.ConnectionsWith(slower);
        var problem = model.Basis with
        {
            Margins = [.. model.Basis.Margins.Zip(slower, Widened)],
            Termini = [.. Depots(connections)],
            Transfers = [.. connections.Transfers],
            LayoverRules = [.. plan.Trips.SelectMany(trip => Turns(trip).Concat(StaysUnlinked(trip))).Distinct()],
        };
        var runs = plan.Schedules.Select(run =>
            (new PlacedRun(ways[run.Plan], starts[run.Rank], LeavesAt(run)), run.Working.First)
        );
        return problem with { Encounters = new EncounterFinder(problem).Among(runs, cancellation) };
    }

    private static MarginRange Widened(MarginRange range, long[] slower) =>
        new([.. range.Least.Zip(slower, Math.Max)], [.. range.Most.Zip(slower, Math.Max)]);

    private int PatternOf(TripSchedule trip) => patternOf[trip.Plan.Service.Id];

    private TripSchedule? Next(TripSchedule run) => run.StaysOnTrack ? plan.Schedules[run.Onward!.Next] : null;

    private Moment? LeavesAt(TripSchedule run) => Next(run) is { } next ? starts[next.Rank] : null;

    private Moment DueAtEnd(TripSchedule trip) => model.DueAtEnd(PatternOf(trip)).Plus(starts[trip.Rank].Ticks);

    private string KeyOf(TripSchedule run)
    {
        var tracks = string.Join(',', run.Plan.Path.Segments.Select(segment => segment.Track.Index));
        var isHeldShort = ways[run.Plan].Stairway.IsHeldShort;
        return $"{run.Trip.Id} {starts[run.Rank].Ticks} {tracks} {isHeldShort} {Next(run)?.Trip.Id}";
    }

    /// <summary>
    /// The run to a siding is taken to move with the arrival, and the run back with the departure. That is exact for
    /// this timetable, and near enough for its neighbours, which get arrangements of their own.
    /// </summary>
    private void TimeEmptyRuns(TripSchedule arriving)
    {
        var going = Next(arriving)!;
        var coming = Next(going)!;
        var departing = Next(coming)!;
        starts[going.Rank] = DueAtEnd(arriving).Plus(going.Departure(0) - arriving.Arrival(arriving.LastStop));
        starts[coming.Rank] = starts[departing.Rank].Plus(coming.Departure(0) - departing.Departure(0));
    }

    /// <summary>A service has one set of run times, so each leg's margin must cover the slowest tracks taken.</summary>
    private long[] SlowestWays(int index)
    {
        var pattern = Patterns[index];
        var taken = plan
            .Trips.Where(trip => PatternOf(trip) == index)
            .Select(trip => ways[trip.Plan])
            .Distinct()
            .ToList();
        long Slowest(int leg) => taken.Max(way => way.Stairway.Driven[leg]) + pattern.SupplyLoss(leg);
        return [.. pattern.Legs.Select(leg => Math.Max(0, Slowest(leg) - pattern.Runs[leg]))];
    }

    /// <summary>
    /// A working takes a train that has ended another at its first station and turned round, if any has.
    /// </summary>
    private IEnumerable<Terminus> Depots(Connections connections)
    {
        Moment Once(Moment moment, TripSchedule trip) => moment with { Start = starts[trip.Rank].Ticks };
        var ready = plan
            .Trips.Where(trip => trip.Onward is null)
            .ToLookup(
                trip => (trip.Stops[^1].Station.Whole, trip.Plan.Service.Train.Id),
                trip => Once(connections.TurnedRound(PatternOf(trip)), trip)
            );
        return plan
            .Trips.Where(trip => trip.BeginsWorking)
            .GroupBy(
                trip => (trip.Stops[0].Station.Whole, trip.Plan.Service.Train.Id),
                trip => Once(new(PatternOf(trip), 0, 0, false), trip),
                (place, leaving) => new Terminus(place.Id, [.. leaving], [.. ready[place]])
            );
    }

    /// <summary>A train that works another trip has time to turn, and is not sent to the depot first.</summary>
    private IEnumerable<Succession> Turns(TripSchedule trip)
    {
        var next = Next(trip);
        while (next is { Plan.Service.IsEmptyRun: true })
        {
            next = Next(next);
        }

        if (next is null)
        {
            yield break;
        }

        var layover = model.Turnbacks.Between(PatternOf(trip), PatternOf(next))!;
        var ready = model.TurnedBack(PatternOf(trip), layover).Plus(starts[trip.Rank].Ticks);
        yield return Rule(ready, starts[next.Rank], layover);
        yield return Rule(starts[next.Rank], DueAtEnd(trip).Plus(layover.Longest), layover);
    }

    /// <summary>
    /// A trip from the depot leaves before the next arrival could take it, or the workings would change.
    /// </summary>
    private IEnumerable<Succession> StaysUnlinked(TripSchedule trip)
    {
        foreach (var (index, pattern) in trip.BeginsWorking ? Patterns.Index() : [])
        {
            if (model.Turnbacks.Between(index, PatternOf(trip)) is not { } layover)
            {
                continue;
            }

            var ready = model.DueAtEnd(index).Plus(layover.Least);
            var first = ready.In(timings, model.Basis.Departures(timings));
            foreach (var start in pattern.Starts.Where(start => first + start > trip.Departure(0)).Take(1))
            {
                yield return Rule(starts[trip.Rank].Plus(1), ready.Plus(start), layover);
            }
        }
    }

    private static Succession Rule(Moment earlier, Moment later, Layover layover) =>
        new Succession(earlier, later, $"the turnback at {layover.Station}").Reduced;
}
