using TrainSim.PowerModel.Feeding;
using TrainSim.Simulator.Records;

namespace TrainSim.Studies.Runs;

/// <summary>Keeps a run's trips and events in memory, and hands its rows on.</summary>
internal sealed class Recording(Action<TrainStep>? onStep = null) : IRunObserver
{
    public List<TripRecord> Trips { get; } = [];

    public List<RunEvent> Events { get; } = [];

    public void OnStep(in TrainStep step) => onStep?.Invoke(step);

    public void OnSubstation(double time, Substation substation, double voltage, double current)
    {
        // The metrics have all that studies need of these.
    }

    public void OnEvent(in RunEvent happened) => Events.Add(happened);

    public void OnTrip(TripRecord trip) => Trips.Add(trip);
}
