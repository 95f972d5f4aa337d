namespace TrainSim.Reports.Figures;

/// <summary>
/// Where trains cannot pass each other on a corridor, and where a loop lets them. In its distance, m.
/// </summary>
internal sealed class TrackStretches
{
    /// <summary>A longer second track between two single ones is double track rather than a loop.</summary>
    private const double LongestLoop = 2000;

    /// <summary>Less than this is only a gap between lines that were fitted side by side.</summary>
    private const double Shortest = 1;

    public TrackStretches(Projection projection)
    {
        var sidings = projection.Own.SelectMany(LoopsOn).ToList();
        var beside = projection.All.Where(each => each.IsBeside).Select(each => (each.Start, each.End));

        // A line with a preferred direction is one side of a double track.
        var singleLines = projection
            .Own.Where(each => each.Line is { IsSingle: true, PreferredDirection: null })
            .Select(each => (each.Start, each.End));
        var second = Merged(sidings.Concat(beside));
        Single = [.. Merged(singleLines).SelectMany(stretch => Without(stretch, second))];
        var between = Single.Zip(Single.Skip(1), (before, after) => (Start: before.End, End: after.Start));
        Loops = Merged(sidings.Concat(between.Where(gap => gap.End - gap.Start <= LongestLoop)));
    }

    public List<(double Start, double End)> Single { get; }

    public List<(double Start, double End)> Loops { get; }

    private static IEnumerable<(double Start, double End)> LoopsOn(Placement placement) =>
        from siding in placement.Line.Sidings
        where siding is { IsDeadAtLow: false, IsDeadAtHigh: false }
        let ends = new[] { placement.At(siding.Low), placement.At(siding.High) }
        select (ends.Min(), ends.Max());

    private static List<(double Start, double End)> Merged(IEnumerable<(double Start, double End)> stretches)
    {
        List<(double Start, double End)> merged = [];
        foreach (var stretch in stretches.Order())
        {
            if (merged.Count > 0 && stretch.Start < merged[^1].End + Shortest)
            {
                merged[^1] = (merged[^1].Start, Math.Max(merged[^1].End, stretch.End));
            }
            else
            {
                merged.Add(stretch);
            }
        }

        return merged;
    }

    private static IEnumerable<(double Start, double End)> Without(
        (double Start, double End) stretch,
        List<(double Start, double End)> holes
    )
    {
        var within = holes.FindAll(hole => hole.End > stretch.Start && hole.Start < stretch.End);
        var starts = within.Select(hole => hole.End).Prepend(stretch.Start);
        var ends = within.Select(hole => hole.Start).Append(stretch.End);
        return starts.Zip(ends).Where(part => part.Second - part.First >= Shortest);
    }
}
