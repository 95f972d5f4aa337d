namespace TrainSim.Simulator.Track;

/// <summary>
/// A place where edges meet end to end. Where trains can take more than one way through it, it is a switch.
/// </summary>
/// <param name="line">The line that it is on.</param>
/// <param name="at">Its chainage, m.</param>
/// <param name="name">For events.</param>
internal sealed class Joint(Line line, double at, string name)
{
    public Line Line { get; } = line;

    public double At { get; } = at;

    public string Name { get; } = name;

    /// <summary>The edges that end here from lower chainages.</summary>
    public List<TrackEdge> Below { get; } = [];

    /// <summary>The edges that go on from here to higher ones.</summary>
    public List<TrackEdge> Above { get; } = [];
}

/// <summary>The way from the end of one track onto another.</summary>
/// <param name="From">The track that a train leaves.</param>
/// <param name="To">The one that it comes onto.</param>
/// <param name="Joints">Those that it passes. At a node, the last is on the line that it comes onto.</param>
/// <param name="Node">Null within a line.</param>
internal sealed record Connection(RunningTrack From, RunningTrack To, Joint[] Joints, string? Node)
{
    /// <summary>Whether it joins two double lines on their own sides, as a junction with flyovers does.</summary>
    public bool IsPlain => Node is not null && From.IsOwnSide && To.IsOwnSide;

    public bool TouchesSingleLine => Node is not null && (From.Line.IsSingle || To.Line.IsSingle);

    /// <summary>Tells the ways through a switch apart. It is the same in both directions.</summary>
    public long Lie =>
        ((long)Math.Min(From.Edge.Index, To.Edge.Index) << 32) + Math.Max(From.Edge.Index, To.Edge.Index);
}
