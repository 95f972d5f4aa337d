namespace TrainSim.Simulator.Deadlocks;

/// <summary>The tangles that one vehicle counts as being in. Only the <see cref="DeadlockGuard"/> changes it.</summary>
internal sealed class Membership
{
    /// <summary>By their indexes.</summary>
    public List<int> Tangles { get; } = [];

    /// <summary>Where its head next leaves one of them, m.</summary>
    public double NextExit { get; set; } = double.PositiveInfinity;
}
