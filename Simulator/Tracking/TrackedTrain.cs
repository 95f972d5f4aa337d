using System.Runtime.CompilerServices;
using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Movements;
using TrainSim.Simulator.Radio;
using TrainSim.Simulator.Track;
using TrainSim.Simulator.Zones;

namespace TrainSim.Simulator.Tracking;

/// <summary>
/// The wayside's vital knowledge of a train on one movement, from its reports and the commands sent to it alone.
/// Distances are the movement's, m.
/// </summary>
internal sealed class TrackedTrain
{
    private readonly DeadReckoning reckoning;
    private readonly double length;
    private readonly int timeout;
    private bool hasBeenCommanded;
    private int stretch;
    private TrainReport report;
    private Motion estimate;

    public TrackedTrain(int number, string name, Movement movement, RadioLink link, Infrastructure infrastructure)
    {
        var settings = infrastructure.Signalling;
        Number = number;
        Name = name;
        Movement = movement;
        Link = link;
        PositionError = settings.PositionError;
        Latency = settings.LatencyTicks;
        RadioCanFail = infrastructure.RadioCanFail;
        Stretch = movement.Zones[0];
        length = movement.Train.Length;
        timeout = settings.TimeoutTicks;
        reckoning = new(movement.Course, settings, RadioCanFail);
    }

    /// <summary>Counts from 0 and is never used twice in a run, so that other layers can keep tables by it.</summary>
    public int Number { get; }

    /// <summary>For events.</summary>
    public string Name { get; }

    public Movement Movement { get; private set; }

    public RadioLink Link { get; }

    /// <summary>The most that its reports are off.</summary>
    public double PositionError { get; }

    /// <summary>The ticks that a message takes, each way.</summary>
    public int Latency { get; }

    public bool RadioCanFail { get; }

    public ref readonly TrainReport Report => ref report;

    /// <summary>
    /// The furthest position reported. Trains never run back, so this is as true as the latest, and no authority
    /// shrinks when the error changes.
    /// </summary>
    public double Head { get; private set; } = double.NegativeInfinity;

    /// <summary>The furthest back that the true head can be.</summary>
    public double Rearmost => Head - PositionError;

    public double Tail => Head - length;

    /// <summary>The index of the alignment's segment under the head.</summary>
    public int HeadSegment { get; private set; }

    /// <summary>The zone that the head is in.</summary>
    public ZoneStretch Stretch { get; private set; }

    /// <summary>An upper bound on the train's motion when the next command takes effect.</summary>
    public ref readonly Motion Estimate => ref estimate;

    /// <inheritdoc cref="Protection.Situation.Likely"/>
    public Motion? Likely { get; private set; }

    /// <summary>
    /// Whether it has reported that it stands at its last stop, from which it never moves on this movement.
    /// </summary>
    public bool HasArrived => report.Stop == Movement.Alignment.Path.Stops.Count - 1;

    /// <summary>Unheard for so long that it gets no more commands, and is left to its time-out.</summary>
    public bool IsSilent { get; private set; }

    /// <summary>The tick of the current cycle.</summary>
    public long ReckonedAt { get; private set; }

    public void Hear(in TrainReport heard)
    {
        report = heard;
        Head = double.MaxNative(Head, heard.Distance);
        HeadSegment = Movement.Alignment.SegmentAt(Head, HeadSegment);
        var zones = Movement.Zones;
        while (stretch + 1 < zones.Length && Head > zones[stretch + 1].Start)
        {
            stretch++;
            Stretch = zones[stretch];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reckon(long tick)
    {
        ReckonedAt = tick;
        IsSilent = tick - report.Tick > Latency + timeout;
        if (report.Tick == tick + Latency)
        {
            estimate = new(Head, report.Speed, report.Acceleration);
        }
        else if (!IsSilent)
        {
            Predict(tick);
        }
    }

    public void Send(long tick, in Command command)
    {
        // A train at its first platform has been in touch while it waited, so latency does not delay its start.
        for (var at = hasBeenCommanded ? tick : tick - Latency; at <= tick; at++)
        {
            reckoning.Remember(at, command);
            if (!IsSilent)
            {
                Link.Commands.Send(at, command);
            }
        }

        hasBeenCommanded = true;
    }

    /// <summary>Takes another movement, which has the same tracks as far as the train's authority reaches.</summary>
    public void Divert(Movement other)
    {
        Movement = other;
        HeadSegment = other.Alignment.SegmentAt(Head);
        stretch = Math.Max(0, Array.FindLastIndex(other.Zones, zone => Head > zone.Start));
        Stretch = other.Zones[stretch];
    }

    /// <summary>The command of a tick no further back than the last report that can still count.</summary>
    public Command SentAt(long tick) => reckoning.SentAt(tick);

    /// <summary>Where on the conductors a distance at or beyond the head lies.</summary>
    public EdgePlace FeedAt(double distance)
    {
        var alignment = Movement.Alignment;
        return alignment.Segments[alignment.SegmentAt(distance, HeadSegment)].FeedAt(distance);
    }

    /// <summary>Whether a standing tail could appear at a place without breaking the safe distance.</summary>
    public bool CanStopShortOf(double place)
    {
        var course = Movement.Course;
        var safeDistance = Movement.SafeDistance;

        // The command in force was given without that tail in mind, and the next ones may be lost.
        var motion = estimate;
        for (var lost = RadioCanFail ? timeout : 0; lost > 0; lost--)
        {
            motion = motion.After(course.ResponseTo(Command.Unrestricted, motion), course.Handling.Interval);
        }

        // A train that is already braking reaches furthest now, and not after the next interval.
        var head = estimate.Distance;
        var now = head + safeDistance.AllowingForLag(Rearmost, head, head, Math.Max(estimate.Speed, report.Speed));
        var later = safeDistance.Reach(motion, course.Handling.Lowest(motion), Rearmost);
        return Math.Max(now, later) <= place && ReachMeanwhile() <= place;
    }

    /// <summary>For a report that is older than the moment at which the next command takes effect.</summary>
    private void Predict(long tick)
    {
        estimate = reckoning.Predict(report, Head, tick);
        Likely = RadioCanFail && Latency > 0 ? reckoning.Likely(report, Head, tick) : null;
    }

    /// <summary>Under the commands that are on their way, a train may first gain speed and then shed it.</summary>
    private double ReachMeanwhile()
    {
        var reach = double.NegativeInfinity;
        foreach (var (head, speed, _) in reckoning.Meanwhile)
        {
            reach = Math.Max(reach, head + Movement.SafeDistance.AllowingForLag(Rearmost, head, head, speed));
        }

        return reach;
    }
}
