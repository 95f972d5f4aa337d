using TrainSim.Simulator.Protection;

namespace TrainSim.Studies.Timetables.Layouts;

/// <summary>A trip or an empty run on its tracks, at times that move with the patterns'.</summary>
/// <param name="Way">Its tracks.</param>
/// <param name="Starts">When it sets out.</param>
/// <param name="Leaves">When its train goes on from its end; null if that leaves the network.</param>
internal sealed record PlacedRun(BlockedWay Way, Moment Starts, Moment? Leaves)
{
    public bool IsTrip => !Way.Plan.Service.IsEmptyRun;

    public Moment Departure(int leg) => IsTrip ? Starts with { Leg = leg } : Starts;

    public PlacedRun Shifted(long by) => new(Way, Starts.Plus(by), Leaves?.Plus(by));
}

/// <summary>Finds where the runs of different trains could get in each other's way, at any times in range.</summary>
internal sealed class EncounterFinder
{
    /// <summary>
    /// A stretch with this many stops after its first leg cannot be mistaken for another on the same legs.
    /// </summary>
    private const int LongStretch = 2;

    private readonly TimetableProblem problem;
    private readonly CommandGrid grid;
    private readonly Timing[] earliest;
    private readonly Timing[] latest;
    private readonly long[][] earliestDepartures;
    private readonly long[][] latestDepartures;
    private readonly long enough;
    private readonly Dictionary<(BlockedWay, BlockedWay), List<Contention>> contentions = [];

    private readonly List<Encounter> encounters = [];

    /// <summary>
    /// Trips of two patterns that follow each other over the same legs, the same time apart, do so in one order,
    /// whichever platforms they take. One encounter for all keeps the program small.
    /// </summary>
    private readonly Dictionary<(Moment, Moment, int, int), Encounter> followings = [];

    public EncounterFinder(TimetableProblem problem)
    {
        this.problem = problem;
        grid = problem.Grid;
        earliest = problem.EarliestTimings;
        latest = problem.LatestTimings;
        earliestDepartures = problem.Departures(earliest);
        latestDepartures = problem.Departures(latest);
        enough = grid.Ticks(TimetableProblem.MostBuffer);
    }

    /// <param name="runs">Each with a number for its train.</param>
    /// <param name="cancellation">Stops the work.</param>
    public List<Encounter> Among(IEnumerable<(PlacedRun Run, int Train)> runs, CancellationToken cancellation)
    {
        var inOrder = runs.OrderBy(each => each.Run.Starts.In(earliest, earliestDepartures)).ToList();

        // A steady headway repeats the same few pairs, the same time apart.
        HashSet<(PlacedRun, PlacedRun)> seen = [];
        foreach (var (index, (one, train)) in inOrder.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var outOfReach = LatestEnd(one) + (2 * enough) + grid.Ticks(problem.Scenario.Signalling.RouteSetting);
            var others = inOrder
                .Skip(index + 1)
                .TakeWhile(other => other.Run.Starts.In(earliest, earliestDepartures) < outOfReach)
                .Where(other => other.Train != train);
            foreach (var (other, _) in others)
            {
                if (seen.Add((one.Shifted(-one.Starts.Ticks), other.Shifted(-one.Starts.Ticks))))
                {
                    AddBetween(one, other);
                }
            }
        }

        return [.. encounters, .. followings.Values];
    }

    private long LatestEnd(PlacedRun run)
    {
        var driven = run.Way.Stairway.Driven;
        var arrives = run.Departure(driven.Length - 1).In(latest, latestDepartures) + (2 * driven[^1]);
        return Math.Max(arrives, run.Leaves?.In(latest, latestDepartures) ?? arrives);
    }

    private void AddBetween(PlacedRun one, PlacedRun other)
    {
        if (!contentions.TryGetValue((one.Way, other.Way), out var contended))
        {
            contended = one.Way.Against(other.Way);
            contentions.Add((one.Way, other.Way), contended);
        }

        foreach (var contention in contended)
        {
            var oneFirst = Array.ConvertAll(contention.OneFirst, handover => Timed(handover, one, other));
            var otherFirst = Array.ConvertAll(contention.OtherFirst, handover => Timed(handover, other, one));
            if (oneFirst.All(AlwaysHolds) || otherFirst.All(AlwaysHolds))
            {
                continue;
            }

            Encounter encounter = new(oneFirst, otherFirst);
            var firstLeg = contention.OneFirst[0].Frees.Leg;
            var lastLeg = contention.OneFirst[^1].Frees.Leg;
            if (contention.IsFollowing && lastLeg - firstLeg >= LongStretch)
            {
                var origin = -one.Starts.Ticks;
                var otherStarts = other.Departure(contention.OneFirst[0].Needs.Leg);
                var key = (one.Starts.Plus(origin), otherStarts.Plus(origin), firstLeg, lastLeg);
                followings[key] = followings.GetValueOrDefault(key)?.And(encounter) ?? encounter;
            }
            else
            {
                encounters.Add(encounter);
            }
        }
    }

    /// <summary>Where a train stands that turns back.</summary>
    private static string StandOf(PlacedRun run)
    {
        var end = run.Way.Plan.Path.Stops[^1].Station;
        var isInSiding = !run.IsTrip && run.Starts.TakesMargin;
        return isInSiding ? $"the siding {end.Name}" : $"the platforms at {end.Name}";
    }

    /// <summary>
    /// The second train needs a place soonest if it runs flat out. The first frees it later if it spends its margin or
    /// the supply slows it, by the share of its leg that it has run.
    /// </summary>
    private Succession Timed(Handover handover, PlacedRun first, PlacedRun second)
    {
        var radio = 2 * problem.Scenario.Signalling.LatencyTicks;
        var needs = second.Departure(handover.Needs.Leg).Plus(-radio);
        var lead = handover.Setting - handover.Needs.After;
        if (handover.IsStoodOn && first.Leaves is { } leaves)
        {
            return new(leaves.Plus(grid.Ticks(lead)), needs, StandOf(first));
        }

        var (leg, after) = handover.Frees;
        if (!first.IsTrip)
        {
            return new(first.Starts.Plus(grid.Ticks(after + lead)), needs, handover.Place);
        }

        var pattern = problem.Patterns[first.Starts.Pattern];
        var driven = first.Way.Stairway.Driven[leg];
        var share = Math.Min(1, after / grid.Seconds(driven));
        var slower = pattern.SpendsMargin ? pattern.Runs[leg] - driven : pattern.SupplyLoss(leg);
        return new(
            first.Departure(leg).Plus(grid.Ticks(after + (share * grid.Seconds(slower)) + lead)),
            needs,
            handover.Place,
            pattern.SpendsMargin ? (int)Math.Ceiling(share * Spacing.Whole) : 0
        );
    }

    private bool AlwaysHolds(Succession succession)
    {
        var (earlier, later, _, _) = succession;
        var spare =
            earlier.Pattern == later.Pattern
                ? Math.Min(succession.Spare(earliest, earliestDepartures), succession.Spare(latest, latestDepartures))
                : later.In(earliest, earliestDepartures) - earlier.In(latest, latestDepartures);
        return spare - latest[earlier.Pattern].Margins[earlier.Leg] >= enough;
    }
}
