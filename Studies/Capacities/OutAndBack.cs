using TrainSim.Simulator.Setup;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Studies.Capacities;

/// <summary>
/// A service and its return, with the turnback between them if there is one, and what one train takes over both. Times
/// are in ticks.
/// </summary>
internal sealed class OutAndBack
{
    /// <summary>Leaves a first lone train all the time that it may need, s.</summary>
    private const double AmpleTime = 1e6;

    private readonly TrialBench bench;

    /// <summary>
    /// The last leg by the slowest platform, since departures are regular whichever a train came in at.
    /// </summary>
    private readonly long lastLeg;

    /// <summary>What a lone train is late by, as under run times that it cannot keep.</summary>
    private readonly long shortfall;

    /// <exception cref="Simulator.Workings.UnworkableException">The track does not allow it.</exception>
    public OutAndBack(TrialBench bench, Service outward, Service inward)
    {
        this.bench = bench;
        Outward = outward;
        Inward = inward;
        Turnback = bench.TurnbackAt(outward.Destination());
        var ample = Prepare(0, bench.Grid.Ticks(AmpleTime), 1).Plan;
        var arriving = ample.Trips[0];
        LeastLayover = LayoverIn(ample);
        lastLeg = EveryWay(arriving).Max(LastLegOf);
        Lone = new HeadwayTrial(Prepare(0, ReturnAfter(arriving), 1)).RequireSound();
        shortfall = Lone.TripsOf(inward)[0].Calls[0].Departure!.Value - ReturnAfter(arriving);
        if (shortfall > 0)
        {
            Lone = new HeadwayTrial(Prepare(0, ReturnAfter(arriving), 1)).RequireSound();
        }
    }

    public Service Outward { get; }

    public Service Inward { get; }

    public Turnback? Turnback { get; }

    /// <summary>By a siding it includes the dwells at both platforms. With no turnback it is the turnaround.</summary>
    public long LeastLayover { get; }

    public HeadwayTrial Lone { get; }

    public TripSchedule LoneOut => Lone.TripsOf(Outward)[0].Schedule;

    public TripSchedule LoneBack => Lone.TripsOf(Inward)[0].Schedule;

    /// <summary>From a departure until that train can leave the far end.</summary>
    public long LeastReturn => ReturnAfter(LoneOut);

    /// <summary>A trip by each of a set of ways that between them take every track that it may.</summary>
    public static IEnumerable<TripSchedule> EveryWay(TripSchedule trip)
    {
        var others = trip.Plan.Ways?.Graph.Covering().Select(trip.Plan.Ways.PlanFor) ?? [];
        return others.Select(plan => new TripSchedule(trip.Trip, plan, trip.Rank)).Prepend(trip);
    }

    /// <summary>The same as <see cref="LeastReturn"/>, for a trip by other tracks or with other dwells.</summary>
    public long ReturnAfter(TripSchedule trip) =>
        trip.Departure(trip.LastStop - 1) - trip.Departure(0) + lastLeg + shortfall + LeastLayover;

    /// <summary>Trains that each go out, and start back a given time after they set out.</summary>
    public Runs.SingleRun Prepare(long headway, long returnAfter, int trains)
    {
        var every = bench.Grid.Seconds(headway);
        int? fleet = Turnback is null ? null : trains;
        return bench.Prepare(
            Outward.Every(every, trains, 0, fleet),
            Inward.Every(every, trains, bench.Grid.Seconds(returnAfter), fleet),
            Turnback
        );
    }

    private static long LastLegOf(TripSchedule trip)
    {
        var leg = trip.LastStop - 1;
        return Math.Max(
            trip.Arrival(leg + 1) - trip.Departure(leg),
            trip.Plan.Grid.Ticks(trip.Plan.Fastest.LegTime(leg))
        );
    }

    private long LayoverIn(OperatingPlan plan)
    {
        if (Turnback is null)
        {
            return bench.Grid.Ticks(bench.Scenario.Operations.Turnaround);
        }

        var stands = plan.Schedules.Sum(movement => movement.Onward?.Stand ?? 0);
        var emptyRuns = plan.Schedules.Skip(plan.Trips.Count).Sum(run => run.Arrival(1) - run.Departure(0));
        return stands + emptyRuns;
    }
}
