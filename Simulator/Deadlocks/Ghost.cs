using TrainSim.Simulator.Disturbances;
using TrainSim.Simulator.Junctions;
using TrainSim.Simulator.Movements;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Simulator.Deadlocks;

/// <summary>
/// A train in the look-ahead. It has no speed: it is at once as far on as the real one surely gets with the same locks.
/// Distances are reported ones, m.
/// </summary>
internal struct Ghost
{
    /// <summary>Stands for no other ghost.</summary>
    public const int None = -1;

    public TripSchedule Trip;

    /// <summary>Its way through the tangle; null once it is out.</summary>
    public Stay? Stay;
    public double Head;
    public int HeadSegment;

    /// <summary>The passages that it holds, as a range.</summary>
    public int FirstHeld;
    public int FirstUnlocked;

    /// <summary>Whether it stands at its last stop.</summary>
    public bool HasArrived;

    /// <summary>The ghost that it queues behind.</summary>
    public int Leader;

    /// <summary>What it waits for when it is first in its queue, and when the timetable has that, s.</summary>
    public Grant Wants;
    public double WantsAt;

    /// <summary>A ghost that must move before this one does, since the other order led nowhere.</summary>
    public int GivesWayTo;

    public readonly Movement Movement => Trip.Plan.Movement;

    public readonly bool IsOut => Stay is null;

    public readonly ulong Fingerprint =>
        default(RandomKey)
            .With(Trip.Rank)
            .With(Trip.Plan.Way?.Number ?? 0)
            .With(HasArrived ? ~FirstUnlocked : FirstUnlocked)
            .With(BitConverter.DoubleToInt64Bits(Head))
            .Bits;
}
