namespace TrainSim.Simulator.Junctions;

/// <summary>What a lock protects.</summary>
internal enum SiteKind
{
    /// <summary>A track that double lines lead to from several sides, at a junction with flyovers.</summary>
    Merge,

    /// <summary>Any other switch, or a node of single lines.</summary>
    Switch,

    /// <summary>One side of a crossover, from end to end.</summary>
    Crossover,
    FlatCrossing,

    /// <summary>Track that is used both ways.</summary>
    TwoWayTrack,
}

/// <summary>
/// A place that must be locked for a train before it may go there. Trains that need it set the same way can share it.
/// </summary>
/// <param name="index">Its place among the sites.</param>
/// <param name="kind">What it is.</param>
/// <param name="name">For events and messages.</param>
internal sealed class LockSite(int index, SiteKind kind, string name)
{
    public int Index { get; } = index;

    public SiteKind Kind { get; } = kind;

    public string Name { get; } = name;

    /// <summary>Whether it takes time to set another way.</summary>
    public bool HasPoints => Kind != SiteKind.TwoWayTrack;
}
