using TrainSim.Simulator.Track;

namespace TrainSim.Reports.Schematics;

/// <summary>Where each chainage of a line's edges is on the strip. Between features it is in proportion.</summary>
internal sealed class LineCourse
{
    private readonly double[] chainages;
    private readonly double[] places;
    private readonly HashSet<TrackEdge> upToDown;

    public LineCourse(Strand strand, IReadOnlyList<TrackEdge> edges)
    {
        Strand = strand;
        Edges = edges;
        var knots = strand.Cells.SelectMany(KnotsOf).ToLookup(knot => knot.Chainage);
        chainages = [.. knots.Select(same => same.Key).Union([0, strand.Line.Length]).Order()];
        places = Array.ConvertAll(chainages, chainage => Settle(chainage, [.. knots[chainage]]));

        // Of a scissors crossover, the diagonal from the up track is laid first.
        var diagonals = edges.Where(edge => edge is { Kind: EdgeKind.Diagonal, Crossover.HasUpToDown: true });
        upToDown = [.. diagonals.DistinctBy(edge => edge.Crossover)];
    }

    public Strand Strand { get; }

    public IReadOnlyList<TrackEdge> Edges { get; }

    public double X(double chainage)
    {
        var found = Array.BinarySearch(chainages, chainage);
        var next = Math.Clamp(found >= 0 ? found : ~found, 1, chainages.Length - 1);
        var share = (chainage - chainages[next - 1]) / (chainages[next] - chainages[next - 1]);
        return double.Lerp(places[next - 1], places[next], share);
    }

    /// <summary>A chainage that is off the edge is put at its nearer end.</summary>
    public StripPoint PlaceOf(TrackEdge edge, double chainage)
    {
        var x = X(Math.Clamp(chainage, edge.Low, edge.High));
        return edge.Kind switch
        {
            EdgeKind.Diagonal => OnDiagonal(edge, x),
            EdgeKind.Siding => OnSiding(edge.Siding!, x),
            _ => Strand.At(x, Strand.Section.Of(edge)),
        };
    }

    private StripPoint OnDiagonal(TrackEdge edge, double x)
    {
        var share = (x - X(edge.Low)) / (X(edge.High) - X(edge.Low));
        var towardsDown = upToDown.Contains(edge) ? share : 1 - share;
        return Strand.At(x, double.Lerp(Strand.Section.Up, Strand.Section.Down, towardsDown));
    }

    /// <summary>On its parallel part, since the ramp of one that joins both tracks would be either of two.</summary>
    private StripPoint OnSiding(Siding siding, double x)
    {
        var low = X(siding.Low) + (siding.IsDeadAtLow ? 0 : Strand.Sense * Cell.Ramp);
        var high = X(siding.High) - (siding.IsDeadAtHigh ? 0 : Strand.Sense * Cell.Ramp);
        return Strand.At(Math.Clamp(x, Math.Min(low, high), Math.Max(low, high)), Strand.Section.Of(siding));
    }

    private Knot[] KnotsOf(Cell cell)
    {
        var half = Strand.Sense * Cell.HalfLength;
        return cell.Kind switch
        {
            CellKind.Note => [],
            CellKind.Point => [new(cell.Low, cell.X, IsPoint: true)],
            _ => [new(cell.Low, cell.X - half, IsPoint: false), new(cell.High, cell.X + half, IsPoint: false)],
        };
    }

    /// <summary>One place for a chainage that several features share, or that is a line's bare end.</summary>
    private double Settle(double chainage, List<Knot> knots)
    {
        if (knots.Count == 0)
        {
            return Strand.BorderAt(new(Strand.Line, IsHigh: chainage > 0))!.Value;
        }

        if (knots.Find(knot => knot.IsPoint) is { } point)
        {
            return point.X;
        }

        if (chainage == Strand.LeftEnd.Chainage)
        {
            return knots.Min(knot => knot.X);
        }

        return chainage == Strand.RightEnd.Chainage ? knots.Max(knot => knot.X) : knots.Average(knot => knot.X);
    }

    private sealed record Knot(double Chainage, double X, bool IsPoint);
}
