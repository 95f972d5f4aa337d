using System.Runtime.CompilerServices;
using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Movements;
using TrainSim.Simulator.RollingStock;
using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Fleet;

/// <summary>Where a vehicle truly is on one movement, and the driver that takes it along.</summary>
internal sealed class MovementProgress(Movement movement, double start = 0)
{
    private Movement way = movement;
    private Motion motion = new(start, 0, 0);
    private StopTarget target;

    /// <summary>Of the passengers, kg.</summary>
    private double carried;

    public TrackAlignment Alignment { get; private set; } = movement.Alignment;

    public Driver Driver { get; private set; } = new(movement.Course, movement.TemporaryLimits);

    public ref readonly Motion Motion => ref motion;

    /// <summary>The index of the alignment's segment under the head.</summary>
    public int HeadSegment { get; private set; } = movement.Alignment.Path.Stops[0].Segment;

    public Segment Segment => Alignment.Segments[HeadSegment];

    /// <summary>Where it must next come to rest.</summary>
    public ref StopTarget Target => ref target;

    public bool IsAtTarget => motion.IsAtRest && Target.Distance - motion.Distance <= Driver.StopTolerance;

    /// <summary>The head's place in words, for messages.</summary>
    public string Place => Alignment.Describe(motion.Distance);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(in Motion next)
    {
        motion = next;
        HeadSegment = Alignment.SegmentAt(next.Distance, HeadSegment);
    }

    /// <summary>Takes another movement, which has the same tracks as far as the vehicle could now go.</summary>
    public void Divert(Movement other)
    {
        way = other;
        Alignment = other.Alignment;
        Carry(carried);
    }

    /// <summary>Drives on with passengers of a mass, kg. Returns the train as it then is.</summary>
    public TrainType Carry(double mass)
    {
        var course = way.Course.Carrying(mass);
        carried = mass;
        Driver = new(course, way.TemporaryLimits);
        return course.Train;
    }

    /// <summary>
    /// A mark may lie on a node, with the head a hair short of it. The train is then on the platform's track.
    /// </summary>
    public void StandAt(Stop stop) => HeadSegment = Math.Max(HeadSegment, stop.Segment);
}
