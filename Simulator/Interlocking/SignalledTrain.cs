using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Movements;
using TrainSim.Simulator.Protection;
using TrainSim.Simulator.Track;
using TrainSim.Simulator.Tracking;

namespace TrainSim.Simulator.Interlocking;

/// <summary>The track that one train has: what it occupies, what is locked for it, and so how far it may go.</summary>
internal sealed class SignalledTrain(TrackedTrain tracked)
{
    /// <summary>How far beyond its horizon a leader is sought, so that the answer holds for a while, m.</summary>
    private const double Foresight = 1000;

    private TrainAhead? leader;
    private double bufferStop = tracked.Movement.Alignment.BufferStop;

    /// <summary>No tail lay short of this place at that version of the occupancy, and tails only move on.</summary>
    private (double Place, long Version) clear = (double.NegativeInfinity, 0);

    public TrackedTrain Tracked { get; } = tracked;

    /// <summary>Its entries in <see cref="Occupancy"/>; the last is under its head.</summary>
    public List<LinkedListNode<Occupant>> Occupies { get; } = [];

    /// <summary>The index of the last of its alignment's segments that it occupies.</summary>
    public int LastOccupied { get; set; }

    /// <summary>Only the <see cref="LockTable"/> changes these.</summary>
    public HeldLocks Locks { get; } = new(tracked.Movement.Passages);

    /// <summary>The nearest train ahead that is in view and near enough to matter.</summary>
    public ref readonly TrainAhead? Leader => ref leader;

    public Authority Authority { get; private set; }

    /// <summary>Whether it stays on the track at the end of its movement.</summary>
    public bool StaysAtEnd { get; set; }

    /// <summary>Where a blockage ends its authority, m; infinity if none does.</summary>
    public double Barrier { get; set; } = double.PositiveInfinity;

    /// <summary>Whether its authority could safely be made to end at a place, or before.</summary>
    public bool CanBeStoppedAt(double place) =>
        place >= Authority.End - TrackPath.Tolerance || (!Tracked.IsSilent && Tracked.CanStopShortOf(place));

    /// <summary>
    /// How many of its passages would stay locked if an order gave it another movement from the same start. Null if
    /// it is too late for that: it could not stop short of where the two part, or of a lock that it would lack.
    /// </summary>
    public int? LocksKeptOn(Movement other)
    {
        var partsAt = Tracked.Movement.Alignment.PartsFrom(other.Alignment);
        var own = Locks.Passages.AsSpan(0, Locks.FirstUnlocked);
        var kept = 0;
        while (
            kept < Math.Min(own.Length, other.Passages.Length)
            && own[kept].IsSameAs(other.Passages[kept])
            && own[kept].Node < partsAt
        )
        {
            kept++;
        }

        // A route is held whole or not at all.
        var next = other.Passages.ElementAtOrDefault(kept)?.Route;
        kept = next?.First ?? kept;
        var givenUp = kept < own.Length ? own[kept].FoulingPoint : double.PositiveInfinity;
        var lacking = next?.Entry.FoulingPoint ?? double.PositiveInfinity;
        return kept >= Locks.FirstHeld && CanBeStoppedAt(Math.Min(partsAt, Math.Min(givenUp, lacking))) ? kept : null;
    }

    /// <summary>
    /// Whether another movement could replace its own: that needs the same track up to a place, the locks that it
    /// holds, and no other before its authority ends.
    /// </summary>
    public bool CanTake(Movement other, double partsAt)
    {
        var count = Locks.FirstUnlocked;
        if (Locks.Next is not { } next || count >= other.Passages.Length || partsAt < next.Node - TrackPath.Tolerance)
        {
            return false;
        }

        for (var index = 0; index < count; index++)
        {
            if (!Locks.Passages[index].IsSameAs(other.Passages[index]))
            {
                return false;
            }
        }

        var otherNext = other.Passages[count];
        return otherNext.Route.First == count && otherNext.FoulingPoint >= next.FoulingPoint - TrackPath.Tolerance;
    }

    /// <summary>Replaces the way beyond its authority, with a movement that it <see cref="CanTake"/>.</summary>
    public void Take(Movement other)
    {
        Tracked.Divert(other);
        Locks.Passages = other.Passages;
        bufferStop = other.Alignment.BufferStop;
        clear.Place = double.NegativeInfinity;
    }

    public void FindLeader(Occupancy occupancy)
    {
        var horizon = Tracked.Estimate.Distance + Tracked.Movement.SafeDistance.Horizon;
        var until = double.MinNative(Tracked.Stretch.ViewEnd, horizon);
        if (until < clear.Place && clear.Version == occupancy.Version)
        {
            leader = null;
            return;
        }

        var nearest = occupancy.FirstAhead(this, until + Foresight);
        clear = (nearest?.Tail ?? (until + Foresight), occupancy.Version);
        leader = clear.Place <= until ? nearest : null;
    }

    /// <summary>
    /// The authority ends at the nearest of the leader, the end of the zone's view, a site that is not locked for
    /// the train, a buffer stop and a blockage.
    /// </summary>
    public void SetAuthority()
    {
        var end = leader is { } ahead ? Tracked.Movement.Signalling.OccupiedFrom(ahead.Tail) : Tracked.Stretch.ViewEnd;
        var reason = LimitedBy.TrainAhead;
        if (Locks.Next is { } next && next.FoulingPoint < end)
        {
            end = next.FoulingPoint;
            reason = LimitedBy.Junction;
        }

        if (bufferStop < end)
        {
            end = bufferStop;
            reason = LimitedBy.BufferStop;
        }

        Authority = Barrier < end ? new(Barrier, LimitedBy.Blockage) : new(end, reason);
    }
}
