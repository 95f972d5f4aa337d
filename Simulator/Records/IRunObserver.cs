namespace TrainSim.Simulator.Records;

/// <summary>Is told of a run as it goes, so that results can stream to disk.</summary>
internal interface IRunObserver
{
    void OnStep(in TrainStep step);

    void OnEvent(in RunEvent happened);

    /// <summary>Called once for every trip: as it leaves the network, or when the run ends without it.</summary>
    void OnTrip(TripRecord trip);
}
