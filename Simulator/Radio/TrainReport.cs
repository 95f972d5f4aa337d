using TrainSim.Simulator.Driving;

namespace TrainSim.Simulator.Radio;

/// <summary>What a train tells the wayside each interval. Only <paramref name="Distance"/> has an error.</summary>
/// <param name="Tick">When it was sent.</param>
/// <param name="Distance">The head's place on the path, m.</param>
/// <param name="Speed">m/s.</param>
/// <param name="Acceleration">Over the interval just ended, m/s².</param>
/// <param name="Command">The command in force.</param>
/// <param name="Stop">The index of the last stop that it reached.</param>
/// <param name="Load">How many passengers it has.</param>
/// <param name="IsAtStop">Whether it has yet to move off from there.</param>
/// <param name="IsHalted">Standing of its own accord, for a dwell or a hold.</param>
/// <param name="DueToLeave">When halted, the tick at which it would leave if undisturbed.</param>
/// <param name="AnnouncedRelease">During an announced hold, the tick at which it ends.</param>
internal record struct TrainReport(
    long Tick,
    double Distance,
    double Speed,
    double Acceleration,
    Command Command,
    int Stop,
    int Load,
    bool IsAtStop,
    bool IsHalted,
    long DueToLeave,
    long? AnnouncedRelease
)
{
    /// <summary>Taken from the line over the interval just ended, W; negative when returned.</summary>
    public double Power { get; set; }

    /// <summary>Of the line over that interval, V; null on an ideal supply, and before the first.</summary>
    public double? Voltage { get; set; }
}
