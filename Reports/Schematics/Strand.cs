using TrainSim.Simulator.Track;

namespace TrainSim.Reports.Schematics;

/// <summary>
/// A line as it is drawn from left to right. One that would have to run back, as in a ring, breaks off short of its
/// node, and a stub stands for it there.
/// </summary>
internal sealed class Strand(Line line, bool isFlipped, List<Cell> cells)
{
    public Line Line { get; } = line;

    /// <summary>Whether its chainage rises to the left.</summary>
    public bool IsFlipped { get; } = isFlipped;

    /// <summary>From left to right; at least one.</summary>
    public List<Cell> Cells { get; } = cells;

    public CrossSection Section { get; } = new(line, isFlipped);

    public bool IsStub { get; init; }

    public Throat? Left { get; set; }

    public Throat? Right { get; set; }

    /// <summary>Counted from the top.</summary>
    public int Lane { get; set; }

    public LineEnd LeftEnd => new(Line, IsFlipped);

    public LineEnd RightEnd => new(Line, !IsFlipped);

    public bool BreaksOff => Right is null && RightEnd.Node is not null;

    /// <summary>1 if its chainage rises to the right, or else -1.</summary>
    public int Sense => IsFlipped ? -1 : 1;

    public IEnumerable<Throat> Throats => new[] { Left, Right }.OfType<Throat>();

    public List<Slot> Slots =>
        [
            .. new Slot?[] { Left }
                .Concat(Cells)
                .Append(Right)
                .OfType<Slot>(),
        ];

    /// <summary>Where its tracks come to an end of the line; null if that end is free.</summary>
    public double? BorderAt(LineEnd end)
    {
        if (end.Node is null)
        {
            return null;
        }

        return end == LeftEnd
            ? (Left?.X + Left?.HalfWidth) ?? Cells[0].X
            : (Right?.X - Right?.HalfWidth) ?? Cells[^1].X;
    }

    public StripPoint At(double x, double offset) => new(x, Lane, offset);
}
