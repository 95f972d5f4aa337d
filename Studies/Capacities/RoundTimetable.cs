using TrainSim.Reports.Capacities;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Studies.Capacities;

/// <summary>A way to work both directions at one headway. Times are in ticks.</summary>
/// <param name="Outward">With any longer dwells and run times.</param>
/// <param name="Inward">The same.</param>
/// <param name="ReturnAfter">From an outward departure to an inward one, which at a turnback is that train's.</param>
/// <param name="Fleet">The trains that it takes.</param>
internal sealed record RoundTimetable(Service Outward, Service Inward, long ReturnAfter, int Fleet)
{
    /// <summary>At the far end and the near one, where they have turnbacks.</summary>
    public IReadOnlyList<Stand> Layovers { get; init; } = [];

    /// <summary>What is added to a round trip between its ends, to cross or to fill the cycle, s.</summary>
    public double AddedOnTheWay { get; init; }

    /// <summary>The service with a wait at a place, s: at its last stop in a stretch, or else on that leg.</summary>
    public static Service WithWait(Service service, TripSchedule trip, double from, double until, double wait)
    {
        if (wait == 0)
        {
            return service;
        }

        if (StopWithin(trip, from, until) is { } stop)
        {
            return service with { Dwell = Adding(service.Dwell, stop, wait) };
        }

        var leg = Math.Max(0, trip.Plan.Path.StopsBefore(until) - 1);
        return service with { RunTimes = Adding(service.RunTimes ?? RunTimesOf(trip), leg, wait) };
    }

    /// <summary>The last stop between its ends that lies in a stretch of its path, if there is one.</summary>
    public static int? StopWithin(TripSchedule trip, double from, double until)
    {
        var stop = Math.Min(trip.Plan.Path.StopsBefore(until), trip.LastStop) - 1;
        return stop > 0 && trip.Stops[stop].Distance > from ? stop : null;
    }

    /// <summary>The service with a time shared out among its legs but the last, or its only one.</summary>
    public static Service Slower(Service service, TripSchedule trip, long added)
    {
        var legs = Math.Max(1, trip.LastStop - 1);
        long Share(int leg) => leg < legs ? (added * (leg + 1) / legs) - (added * leg / legs) : 0;
        var times = RunTimesOf(trip).Select((time, leg) => time + trip.Plan.Grid.Seconds(Share(leg)));
        return added == 0 ? service : service with { RunTimes = [.. times] };
    }

    /// <summary>The service with run times that hold by any tracks that some trips of it could have taken.</summary>
    public static Service Regular(Service service, TripSchedule one, TripSchedule other) =>
        service with
        {
            RunTimes = [.. RunTimesOf(one).Zip(RunTimesOf(other), Math.Max)],
        };

    /// <summary>By the slowest tracks, so that they hold for any.</summary>
    private static List<double> RunTimesOf(TripSchedule trip) =>
        [
            .. Enumerable
                .Range(0, trip.LastStop)
                .Select(leg => OutAndBack.EveryWay(trip).Max(way => way.Arrival(leg + 1) - way.Departure(leg)))
                .Select(trip.Plan.Grid.Seconds),
        ];

    private static List<double> Adding(IEnumerable<double> times, int index, double added) =>
        [.. times.Select((time, each) => each == index ? time + added : time)];
}
