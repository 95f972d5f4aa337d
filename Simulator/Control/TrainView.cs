using TrainSim.Simulator.RollingStock;
using TrainSim.Simulator.Signalling;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Simulator.Control;

/// <summary>A train as a zone knows it, from its latest report. Distances are from the trip's first stop, m; times are seconds since midnight.</summary>
public readonly struct TrainView
{
    private readonly ZoneView zone;

    internal TrainView(TrackedTrain train, ZoneView zone) => (Tracked, this.zone) = (train, zone);

    /// <summary>The trip's id.</summary>
    public string Trip => Tracked.Schedule.Trip.Id;

    /// <summary>The kind of train.</summary>
    public TrainType Type => Tracked.Type;

    /// <summary>The head's reported place, which is within the position error of the true one.</summary>
    public double Distance => Tracked.Head;

    /// <summary>m/s.</summary>
    public double Speed => Tracked.Report.Speed;

    /// <summary>Over the interval before the report, m/s².</summary>
    public double Acceleration => Tracked.Report.Acceleration;

    /// <summary>When the report was sent. Latency and loss make this earlier than the zone's time.</summary>
    public double ReportedAt => Grid.Seconds(Tracked.Report.Tick);

    /// <summary>Whether it stands of its own accord, for a dwell or a hold, and not because it is commanded to.</summary>
    public bool IsHalted => Tracked.Report.IsHalted;

    /// <summary>When a halted train would leave if nothing disturbed it; null for one that is not halted.</summary>
    public double? DueToLeave => IsHalted ? Grid.Seconds(Tracked.Report.DueToLeave) : null;

    /// <summary>When its hold ends, if that has been announced.</summary>
    public double? AnnouncedRelease => Tracked.Report.AnnouncedRelease is { } tick ? Grid.Seconds(tick) : null;

    /// <summary>The mark of the stop that it stands at or runs to.</summary>
    public double StopDistance => Tracked.Plan.Route.Path.Stops[Tracked.Report.Stop].Distance;

    /// <summary>When it is due at that stop.</summary>
    public double ScheduledArrival => Grid.Seconds(Tracked.Schedule.Arrival(Tracked.Report.Stop));

    /// <summary>What its zone proposed in this cycle. Unrestricted until every zone has proposed.</summary>
    public Wish Proposal => Tracked.Proposal;

    internal TrackedTrain Tracked { get; }

    private CommandGrid Grid => Tracked.Plan.Grid;

    /// <summary>The highest speed for a place of the head, with limits held until the tail clears, m/s.</summary>
    public double SpeedLimitAt(double distance) => Tracked.Plan.Course.Limits.At(distance);

    /// <summary>The gap that protection keeps ahead of a head at a place and a speed, m.</summary>
    public double SafeDistanceAt(double distance, double speed) => Tracked.Plan.SafeDistance.At(distance, speed);

    /// <summary>Finds the nearest train ahead on this one's route, if the zone sees it, and the gap from head to tail, m.</summary>
    public bool TryGetTrainAhead(out TrainView ahead, out double gap)
    {
        var found = zone.Wayside.Occupancy.FirstAhead(Tracked, Tracked.Stretch.ViewEnd);
        var isSeen = found is { } obstacle && zone.Zone.Sees(obstacle.Train.Stretch.Zone);
        (ahead, gap) = isSeen ? (new TrainView(found!.Value.Train, zone), found.Value.Tail - Distance) : (default, double.PositiveInfinity);
        return isSeen;
    }
}
