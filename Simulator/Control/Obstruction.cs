using TrainSim.Simulator.Junctions;
using TrainSim.Simulator.Track;
using TrainSim.Simulator.Tracking;

namespace TrainSim.Simulator.Control;

/// <summary>
/// A train that is in another's way, or will be once it has come through a merge. Distances are on the other's path,
/// m.
/// </summary>
public readonly struct Obstruction
{
    private readonly TrackedTrain follower;

    internal Obstruction(
        TrackedTrain follower,
        TrainView train,
        double offset,
        Passage? merge = null,
        double routeSetting = 0
    )
    {
        this.follower = follower;
        Train = train;
        Offset = offset;
        RouteSetting = routeSetting;
        FoulingPoint = merge?.FoulingPoint ?? double.NegativeInfinity;
        Node = merge?.Node ?? double.NegativeInfinity;
    }

    /// <summary>The train in the way.</summary>
    public TrainView Train { get; }

    /// <summary>What to add to one of its distances to get the follower's.</summary>
    public double Offset { get; }

    /// <summary>From the follower's head to its tail.</summary>
    public double Gap => Train.Distance - Train.Type.Length + Offset - follower.Head;

    /// <summary>Where it comes onto the follower's path; minus infinity if it is on it already.</summary>
    public double Node { get; }

    /// <summary>
    /// The follower is held short of this until the tail is past the <see cref="Node"/>, and <see cref="RouteSetting"/>
    /// more.
    /// </summary>
    public double FoulingPoint { get; }

    /// <summary>Seconds.</summary>
    public double RouteSetting { get; }

    /// <summary>Finds where it leaves the follower's path; infinity if it never does.</summary>
    public double PartsAt()
    {
        var ours = follower.Movement.Alignment;
        var theirs = Train.Tracked.Movement.Alignment;
        var from = Math.Max(Node + (2 * TrackPath.Tolerance), follower.Head + Gap);
        var own = ours.SegmentAt(from, follower.HeadSegment);
        var other = theirs.SegmentAt(from - Offset);
        var theirStart = theirs.Segments[0].Start;
        while (own + 1 < ours.Segments.Length && other + 1 < theirs.Segments.Length)
        {
            // Its tail may still hang back over track that is not on its path.
            var hangsBack =
                from - Offset < theirStart && ours.Segments[own].End <= theirStart + Offset + TrackPath.Tolerance;
            own++;
            if (hangsBack)
            {
                continue;
            }

            other++;
            if (ours.Segments[own].Track != theirs.Segments[other].Track)
            {
                return ours.Segments[own].Start;
            }
        }

        return double.PositiveInfinity;
    }
}
