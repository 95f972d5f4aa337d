using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Setup;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Simulator.Deadlocks;

/// <summary>The tracks that each trip is now to take: the plan's, unless it has been diverted in this run.</summary>
internal sealed class Itineraries(OperatingPlan plan)
{
    private readonly TripSchedule[] schedules = [.. plan.Schedules];

    /// <summary>
    /// No head is reported further ahead as its movement starts from another's end, m. The dispatcher and its
    /// look-ahead both go by this, so that they agree on the locks that the start takes.
    /// </summary>
    private readonly double furthestStart = (2 * plan.Scenario.Signalling.PositionError) + Driver.StopTolerance;

    public TripSchedule this[int rank]
    {
        get => schedules[rank];
        set => schedules[rank] = value;
    }

    /// <summary>What a train does next without leaving the track, if anything.</summary>
    public TripSchedule? After(TripSchedule trip) => trip.StaysOnTrack ? schedules[trip.Onward!.Next] : null;

    /// <summary>The changeover to a trip.</summary>
    public Grant StartOf(TripSchedule trip) =>
        new(trip, 0, trip.Plan.Movement.PassagesFouledAt(furthestStart), IsStart: true);
}
