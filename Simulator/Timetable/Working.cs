using TrainSim.Simulator.Paths;

namespace TrainSim.Simulator.Timetable;

/// <summary>What one vehicle does, from when it leaves the depot until it goes back.</summary>
/// <param name="Vehicle">Its name in results.</param>
/// <param name="First">The rank of its first trip, which also tells it from other workings.</param>
/// <param name="IsNamed">Whether the timetable names the vehicle.</param>
internal sealed record Working(string Vehicle, int First, bool IsNamed);

/// <summary>What a vehicle does after one movement.</summary>
/// <param name="Next">The rank of its next.</param>
/// <param name="Stand">The least ticks between the two, if it need not change ends.</param>
internal sealed record Onward(int Next, long Stand)
{
    /// <summary>Null if the train is off the network in between.</summary>
    public Changeover? Changeover { get; init; }

    /// <summary>The least ticks between the two, if it must change ends.</summary>
    public long ReversalStand { get; init; }

    /// <summary>The starts of the next movement from which the rest of the working can be done.</summary>
    public IReadOnlySet<PathNode>? ViableStarts { get; init; }

    /// <summary>How the vehicle goes on from the end of a way; null if it would be stranded, then or later.</summary>
    public Restart? After(Way way) =>
        Changeover!.After(way) is { } restart && ViableStarts!.Contains(restart.Start) ? restart : null;

    public bool Allows(Way way) => Changeover is null || After(way) is not null;
}
