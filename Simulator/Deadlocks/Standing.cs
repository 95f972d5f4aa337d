using TrainSim.Simulator.Interlocking;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Simulator.Deadlocks;

/// <summary>A train with the locks that it has, or would have after a decision.</summary>
/// <param name="Train">Where it is.</param>
/// <param name="Trip">Its way, which may be one that it has yet to take.</param>
/// <param name="FirstUnlocked">The index of the first passage beyond those locked for it.</param>
internal readonly record struct Standing(SignalledTrain Train, TripSchedule Trip, int FirstUnlocked)
{
    /// <summary>Tells its vehicle from all others.</summary>
    public int Working => Trip.Working.First;
}

/// <summary>
/// One decision of the dispatcher: some passages of a trip are locked, or with none before them, it starts.
/// </summary>
/// <param name="Trip">The trip.</param>
/// <param name="First">The index of the first passage.</param>
/// <param name="End">The index of the first beyond them.</param>
/// <param name="IsStart">Whether the train changes over to this trip.</param>
internal readonly record struct Grant(TripSchedule Trip, int First, int End, bool IsStart)
{
    public int Working => Trip.Working.First;

    /// <summary>A trip that is diverted and later put back has a new schedule, for the same way.</summary>
    public bool IsSameAs(in Grant other) =>
        Trip.Rank == other.Trip.Rank && Trip.Plan == other.Trip.Plan && this with { Trip = other.Trip } == other;

    public bool SharesASiteWith(in Grant other)
    {
        foreach (var own in Trip.Plan.Movement.Passages.AsSpan(First..End))
        {
            foreach (var theirs in other.Trip.Plan.Movement.Passages.AsSpan(other.First..other.End))
            {
                if (own.Site == theirs.Site)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
