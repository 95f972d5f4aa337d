using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Records;
using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Metrics;

/// <summary>What counts as a stop outside a station, for the metric and for the marks on figures alike.</summary>
internal static class StopRule
{
    /// <summary>m/s, which is 9 km/h.</summary>
    public const double CrawlingSpeed = 2.5;

    /// <summary>Whether a train stands or creeps outside a station. Most slow ones dwell, and need no search.</summary>
    public static bool IsCrawling(in TrainStep step) =>
        step is { Speed: < CrawlingSpeed, LimitedBy: not LimitedBy.Dwell }
        && IsOutsideStations(step.Trip.Plan.Path, step.Distance);

    /// <summary>Whether speed has just fallen below 0.5 m/s, having been above 1 m/s.</summary>
    public static bool HasStopped(TripTally tally, double speed)
    {
        var hasStopped = tally.IsUnderWay && speed < 0.5;
        tally.IsUnderWay = speed > 1 || (tally.IsUnderWay && !hasStopped);
        return hasStopped;
    }

    /// <summary>Whether a head is over 25 m from every mark of its trip.</summary>
    public static bool IsOutsideStations(TrackPath path, double distance)
    {
        var next = path.StopsBefore(distance - 25);
        return next == path.Stops.Count || path.Stops[next].Distance - distance > 25;
    }
}
