namespace TrainSim.Simulator.Metrics;

/// <summary>What the metrics must remember of one trip from row to row.</summary>
internal sealed class TripTally
{
    /// <summary>1 after propulsion, −1 after braking, 0 before either.</summary>
    public int Mode { get; set; }

    /// <summary>Whether it has been above 1 m/s since it was last below 0.5 m/s.</summary>
    public bool IsUnderWay { get; set; }

    /// <summary>The index of the next merge that the head will pass.</summary>
    public int NextPassage { get; set; }
}
