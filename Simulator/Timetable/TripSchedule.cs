using TrainSim.Simulator.Paths;
using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Timetable;

/// <summary>A trip's scheduled times, in ticks of the command grid.</summary>
internal sealed class TripSchedule
{
    private readonly long[] arrivals;
    private readonly long[] departures;

    public TripSchedule(Trip trip, ServicePlan plan, int rank)
    {
        Trip = trip;
        Plan = plan;
        Rank = rank;
        Working = new(trip.Id, rank, IsNamed: false);
        arrivals = new long[plan.Service.Path.Stops.Count];
        departures = new long[arrivals.Length];
        arrivals[0] = plan.Grid.Ticks(trip.Departure);
        departures[0] = arrivals[0];
        for (var stop = 1; stop < arrivals.Length; stop++)
        {
            arrivals[stop] = departures[stop - 1] + plan.Grid.Ticks(RunTime(stop - 1));
            departures[stop] = arrivals[stop] + plan.Grid.Ticks(Dwell(stop));
        }
    }

    private TripSchedule(TripSchedule timed, ServicePlan plan)
    {
        Trip = timed.Trip;
        Plan = plan;
        Rank = timed.Rank;
        Working = timed.Working;
        Onward = timed.Onward;
        arrivals = timed.arrivals;
        departures = timed.departures;
    }

    public Trip Trip { get; }

    public ServicePlan Plan { get; }

    /// <summary>
    /// The trip's place in the order of first departures, ties by id. Empty runs come after all trips.
    /// </summary>
    public int Rank { get; }

    public Working Working { get; init; }

    /// <summary>Null at the end of its working.</summary>
    public Onward? Onward { get; init; }

    public bool BeginsWorking => Working.First == Rank;

    /// <summary>Whether the train stays on the track at its last stop.</summary>
    public bool StaysOnTrack => Onward?.Changeover is not null;

    /// <summary>Whether it then changes ends.</summary>
    public bool Reverses => StaysOnTrack && Onward!.After(Plan.Way!)!.Reverses;

    /// <summary>The least ticks from its end until the vehicle's next movement.</summary>
    public long LeastStand => Reverses ? Onward!.ReversalStand : Onward!.Stand;

    public IReadOnlyList<Stop> Stops => Plan.Path.Stops;

    public int LastStop => arrivals.Length - 1;

    /// <summary>The same trip at the same times, by other tracks.</summary>
    public TripSchedule By(Way way) => new(this, Plan.Ways!.PlanFor(way));

    public long Arrival(int stop) => arrivals[stop];

    public long Departure(int stop) => departures[stop];

    /// <summary>When a train that arrived at a tick may leave, if nothing disturbs it.</summary>
    public long EarliestDeparture(int stop, long arrived)
    {
        var dwell = Plan.Service.MinDwell is { } least
            ? Plan.Grid.Ticks(least[stop])
            : departures[stop] - arrivals[stop];
        return Math.Max(departures[stop], arrived + dwell);
    }

    /// <summary>The scheduled time at a merge, s: that of the fastest run, stretched as the leg is.</summary>
    public double TimeAt(MergeTime merge) => TimeAt(merge.Leg, merge.FastestTime);

    /// <summary>The same for any place of the head. At a mark it is the departure.</summary>
    public double TimeAt(double distance)
    {
        var (leg, fastestTime) = Plan.TimingAt(distance);
        return TimeAt(leg, fastestTime);
    }

    private double TimeAt(int leg, double fastestTime)
    {
        var stretch = Plan.Grid.Seconds(arrivals[leg + 1] - departures[leg]) / Plan.Fastest.LegTime(leg);
        return Plan.Grid.Seconds(departures[leg]) + (fastestTime * stretch);
    }

    private double RunTime(int leg) =>
        (Trip.RunTimes ?? Plan.Service.RunTimes)?[leg] ?? (Plan.Fastest.LegTime(leg) * (1 + Plan.Service.Margin));

    private double Dwell(int stop) => stop == LastStop ? 0 : (Trip.Dwell ?? Plan.Service.Dwell)[stop];
}
