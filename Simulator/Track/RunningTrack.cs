namespace TrainSim.Simulator.Track;

/// <summary>
/// An edge as a train runs over it in one direction. Places on it are measured from where the train comes in.
/// </summary>
internal sealed class RunningTrack(TrackEdge edge, Direction direction, int index)
{
    /// <summary>A path would rather be this many metres longer than run one on the wrong side.</summary>
    public const double WrongSideCost = 20;

    /// <summary>Just enough that a path keeps to the running track beside a siding.</summary>
    private const double SidingCost = 1.001;

    private readonly double low = edge.Low;
    private readonly double high = edge.High;

    public TrackEdge Edge { get; } = edge;

    public Line Line => Edge.Line;

    public Direction Direction { get; } = direction;

    /// <summary>Whether it runs from the edge's end to its start.</summary>
    public bool IsAgainstEdge { get; } = direction != edge.NormalDirection;

    /// <summary>The track's place in <see cref="Network.Tracks"/>.</summary>
    public int Index { get; } = index;

    public double Length { get; } = edge.Length;

    /// <summary>
    /// The same edge the other way; null in a network of plain double track, where no train can get there.
    /// </summary>
    public RunningTrack? Reverse { get; set; }

    /// <summary>The node at which it begins, if it does so at its line's end.</summary>
    public string? EntryNode => NodeAt(Chainage(0));

    public string? ExitNode => NodeAt(ExitChainage);

    public bool EndsInBuffer => Direction == Direction.Up ? HasBufferAtHigh : HasBufferAtLow;

    public bool BeginsAtBuffer => Direction == Direction.Up ? HasBufferAtLow : HasBufferAtHigh;

    /// <summary>Whether it is one side of a double line, run the way that it is meant to be.</summary>
    public bool IsOwnSide => Edge.Kind is EdgeKind.UpTrack or EdgeKind.DownTrack && !IsAgainstEdge;

    /// <summary>Whether it is one side of a double line, run the other way.</summary>
    public bool IsOtherSide => Edge.Kind is EdgeKind.UpTrack or EdgeKind.DownTrack && IsAgainstEdge;

    /// <summary>What each metre of it counts for when a path is chosen.</summary>
    public double Cost => (IsWrongSide ? WrongSideCost : 1) * (Edge.Kind == EdgeKind.Siding ? SidingCost : 1);

    /// <summary>The tracks that a train may take at this one's end.</summary>
    public List<RunningTrack> Next { get; } = [];

    /// <summary>The tracks from which a train may come.</summary>
    public List<RunningTrack> Previous { get; } = [];

    /// <summary>Speed limits in running order, m/s.</summary>
    public IEnumerable<Section> SpeedLimits =>
        InRunningOrder(Line.SpeedLimitsFor(Direction), 1).SelectMany(WithSwitchLimits);

    /// <summary>Gradients in running order, positive uphill.</summary>
    public IEnumerable<Section> Gradients => InRunningOrder(Line.Gradients, Direction == Direction.Up ? 1 : -1);

    private double ExitChainage => Direction == Direction.Up ? high : low;

    private bool HasBufferAtLow => Edge.Siding is { IsDeadAtLow: true } || (low == 0 && Line.HasBufferAtFrom);

    private bool HasBufferAtHigh =>
        Edge.Siding is { IsDeadAtHigh: true } || (high == Line.Length && Line.HasBufferAtTo);

    private bool IsWrongSide =>
        Edge.Kind == EdgeKind.Diagonal
        || (Line.IsSingle ? Direction != (Line.PreferredDirection ?? Direction) : Edge.IsRunningTrack && IsAgainstEdge);

    public double Along(double chainage) => Direction == Direction.Up ? chainage - low : high - chainage;

    public double Chainage(double along) => Direction == Direction.Up ? low + along : high - along;

    /// <summary>A place along this track, as a place along its edge.</summary>
    public double OnEdge(double along) => IsAgainstEdge ? Length - along : along;

    /// <summary>Where a head stops: the platform's far end.</summary>
    public double Mark(Station station) => Along(station.At) + (station.PlatformLength / 2);

    private string? NodeAt(double chainage)
    {
        if (chainage == 0)
        {
            return Line.From;
        }

        return chainage == Line.Length ? Line.To : null;
    }

    /// <summary>A part of the line's limit, cut and lowered where the track has switches.</summary>
    private IEnumerable<Section> WithSwitchLimits(Section limit)
    {
        if (Edge.Kind == EdgeKind.Diagonal)
        {
            return [limit with { Value = Math.Min(limit.Value, Edge.Crossover!.Speed) }];
        }

        if (Edge.Siding is not { } siding)
        {
            return [limit];
        }

        var slowUntil = BeginsAtBuffer ? 0 : Math.Min(Siding.SwitchLength, Length);
        var slowFrom = EndsInBuffer ? Length : Math.Max(slowUntil, Length - Siding.SwitchLength);
        var slow = Math.Min(limit.Value, siding.Speed);
        Section[] parts = [new(0, slowUntil, slow), new(slowUntil, slowFrom, limit.Value), new(slowFrom, Length, slow)];
        return parts
            .Select(part =>
                part with
                {
                    Start = Math.Max(part.Start, limit.Start),
                    End = Math.Min(part.End, limit.End),
                }
            )
            .Where(part => part.Start < part.End);
    }

    private IEnumerable<Section> InRunningOrder(StepProfile profile, int sign)
    {
        var sections = profile.Between(low, high);
        return Direction == Direction.Up
            ? sections.Select(section => new Section(Along(section.Start), Along(section.End), section.Value))
            : sections
                .Reverse()
                .Select(section => new Section(Along(section.End), Along(section.Start), sign * section.Value));
    }
}
