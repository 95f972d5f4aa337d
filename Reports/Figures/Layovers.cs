using ScottPlot;
using TrainSim.Reports.Drawing;

namespace TrainSim.Reports.Figures;

/// <summary>A train's stand to change ends, s: where its head is, and which way it faced when it came.</summary>
internal sealed record Layover(double From, double Until, double Head, int Sign)
{
    /// <summary>From 0. Those that overlap in time at one place have different ones.</summary>
    public int Lane { get; init; }
}

/// <summary>
/// Joins each arrival to the same train's departure, by a bracket beyond the place where it turns. Without them, the
/// bands of trains at two platforms would hide each other.
/// </summary>
internal sealed class Layovers
{
    /// <summary>From one lane to the next, in pixels.</summary>
    private const double Pitch = 7;

    /// <summary>Heads this near each other stand at one place, m.</summary>
    private const double SamePlace = 300;

    public Layovers(IEnumerable<Band> reversing)
    {
        List<Layover> standing = [];
        foreach (var band in reversing.Where(band => band.StandsFrom is not null).OrderBy(band => band.StandsFrom))
        {
            var end = band.Heads.Points[^1];
            Layover layover = new(band.StandsFrom!.Value, end.X, end.Y, band.Pass.Sign);
            standing.RemoveAll(other => other.Until < layover.From);
            var taken = standing.Where(other => Math.Abs(other.Head - end.Y) < SamePlace).Select(other => other.Lane);
            All.Add(layover with { Lane = Enumerable.Range(0, standing.Count + 1).Except(taken).First() });
            standing.Add(All[^1]);
        }
    }

    public List<Layover> All { get; } = [];

    /// <summary>The pixels that the brackets need at the upper end of the axis (1), or the lower (−1).</summary>
    public double Room(int sign) =>
        All.Where(layover => layover.Sign == sign).Max(layover => (double?)(Pitch * (layover.Lane + 1))) ?? 0;

    public void Draw(Sheet sheet, double metresAPixel)
    {
        foreach (var layover in All)
        {
            var level = layover.Head + (layover.Sign * Pitch * (layover.Lane + 1) * metresAPixel);
            Coordinates[] bracket =
            [
                new(layover.From, layover.Head),
                new(layover.From, level),
                new(layover.Until, level),
                new(layover.Until, layover.Head),
            ];
            sheet.Line(bracket, Colours.Muted, 1);
        }

        if (All.Count > 0)
        {
            sheet.Keys.Add(new("one train changes ends", Colours.Muted, KeyShape.Line));
        }
    }
}
