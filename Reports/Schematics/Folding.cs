using ScottPlot;
using TrainSim.Reports.Drawing;

namespace TrainSim.Reports.Schematics;

/// <summary>Cuts a strip into rows and stacks them. A lane is as high in each row as what it holds there.</summary>
internal sealed class Folding
{
    /// <summary>On each side of a row, for the numbers that say where its tracks go on. Pixels.</summary>
    public const double Margin = 36;

    private const double LaneGap = 16;
    private const double RowGap = 44;

    private readonly Dictionary<(int Row, int Lane), double> middles = [];
    private readonly SortedSet<(int Row, int Lane)> cuts = [];

    public Folding(Strip strip)
    {
        var pieces = strip
            .Strokes.SelectMany(stroke => Cut(stroke.Points).Select(piece => (stroke.Pen, piece)))
            .ToList();
        var corners = strip.Labels.SelectMany(label =>
            new[] { -0.5, 0.5 }.Select(share => label.Centre.Moved(0, share * Strip.HeightOf(label.Caption)))
        );
        Stack(pieces.SelectMany(each => each.piece).Concat(corners));
        Strokes = [.. pieces.Select(each => new Stroke(each.Pen, Array.ConvertAll(each.piece, Place)))];
        Labels =
        [
            .. strip.Labels.Select(label => new PlacedLabel(label.Caption, Place(label.Centre))),
            .. cuts.SelectMany((cut, index) => MarksAt(cut.Row, cut.Lane, index + 1)),
        ];
    }

    public List<Stroke> Strokes { get; }

    public List<PlacedLabel> Labels { get; }

    /// <summary>The top and bottom of each row.</summary>
    public List<(double Top, double Bottom)> Rows { get; } = [];

    public Pixel Place(StripPoint point) =>
        new(Margin + point.X - (point.Row * Strip.RowWidth), middles[(point.Row, point.Lane)] + point.Offset);

    private List<StripPoint[]> Cut(StripPoint[] points)
    {
        // Only a straight piece of track is long enough to leave its column.
        var left = points.MinBy(point => point.X);
        var right = points.MaxBy(point => point.X);
        if (left.Row == right.Row)
        {
            return [points];
        }

        List<StripPoint[]> pieces = [];
        var slope = (right.Offset - left.Offset) / (right.X - left.X);
        while (left.Row < right.Row)
        {
            var x = (left.Row + 1) * Strip.RowWidth;
            StripPoint cut = new(x, left.Lane, left.Offset + (slope * (x - left.X)));
            pieces.Add([left, cut.Moved(-1e-3, 0)]);
            cuts.Add((left.Row, left.Lane));
            left = cut;
        }

        return [.. pieces, [left, right]];
    }

    private void Stack(IEnumerable<StripPoint> points)
    {
        var top = 0.0;
        foreach (var row in points.GroupBy(point => point.Row).OrderBy(row => row.Key))
        {
            var y = top;
            foreach (var lane in row.GroupBy(point => point.Lane).OrderBy(lane => lane.Key))
            {
                var middle = y - lane.Min(point => point.Offset);
                middles[(row.Key, lane.Key)] = middle;
                y = middle + lane.Max(point => point.Offset) + LaneGap;
            }

            Rows.Add((top, y - LaneGap));
            top = y - LaneGap + RowGap;
        }
    }

    /// <summary>One number, where a lane leaves a row and where it comes into the next.</summary>
    private PlacedLabel[] MarksAt(int row, int lane, int number)
    {
        Caption mark = new($"({number})", 10, Colours.Muted);
        return
        [
            new(mark, new(Strip.RowWidth + (1.5 * Margin), middles[(row, lane)])),
            new(mark, new(Margin / 2, middles[(row + 1, lane)])),
        ];
    }
}
