using TrainSim.Reports.Drawing;

namespace TrainSim.Reports.Schematics;

/// <summary>A place on the strip: pixels along it, a lane, and pixels below the middle of that lane.</summary>
internal readonly record struct StripPoint(double X, int Lane, double Offset)
{
    public int Row => (int)(X / Strip.RowWidth);

    public StripPoint Moved(double right, double down) => new(X + right, Lane, Offset + down);
}

/// <summary>What a stroke stands for. Later ones are drawn over earlier ones.</summary>
internal enum Pen
{
    /// <summary>The outline of an area.</summary>
    Node,
    Platform,
    TurnbackPlatform,
    UnusedTrack,
    Track,
    TurnbackSiding,
    Arrow,
    OpenEnd,
    BufferStop,
}

/// <summary>The whole schematic as one endless row, before it is cut and stacked to fit a sheet.</summary>
internal sealed class Strip
{
    /// <summary>It is cut at every multiple of this many pixels.</summary>
    public const double RowWidth = 1080;

    /// <summary>Each changes lane only within a column, where it is never cut.</summary>
    public List<(Pen Pen, StripPoint[] Points)> Strokes { get; } = [];

    public List<(Caption Caption, StripPoint Centre)> Labels { get; } = [];

    /// <summary>For each flat junction, the ways out of its node and the ways in that they cross.</summary>
    public List<(List<StripPoint[]> Leaving, List<StripPoint[]> Arriving)> FlatCrossings { get; } = [];

    public static double HeightOf(Caption caption) => caption.Size + 3;

    public void Draw(Pen pen, params StripPoint[] points) => Strokes.Add((pen, points));

    /// <summary>Stacks lines of text from a place: upwards for a sense of -1, and downwards for 1.</summary>
    public void Write(IEnumerable<Caption> lines, StripPoint from, int sense)
    {
        foreach (var caption in lines)
        {
            Labels.Add((caption, from.Moved(0, sense * HeightOf(caption) / 2)));
            from = from.Moved(0, sense * HeightOf(caption));
        }
    }
}
