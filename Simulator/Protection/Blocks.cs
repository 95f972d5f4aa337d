using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Protection;

/// <summary>
/// The fixed blocks along a path, in its distances, m. A line that lists none is cut into equal ones, and they run on
/// beyond the path's ends.
/// </summary>
internal sealed class Blocks
{
    /// <summary>No block is longer than this share of the length wanted.</summary>
    public const double MostStretch = 1.5;

    private readonly double[] starts;
    private readonly LineBlocks[] lines;
    private readonly double[] signals;

    /// <param name="segments">The path's tracks.</param>
    /// <param name="wanted">The length of a block that is not listed.</param>
    /// <param name="signals">Further boundaries, where trains must be able to stand.</param>
    /// <param name="switches">Further ones still, at which even a listed block ends.</param>
    public Blocks(
        IReadOnlyList<Segment> segments,
        double wanted,
        IEnumerable<double>? signals = null,
        IEnumerable<double>? switches = null
    )
    {
        starts = [.. segments.Select(segment => segment.Start)];
        lines = [.. segments.Select(segment => LineBlocks.Of(segment, wanted))];
        var unlisted = (signals ?? []).Where(place => !IsOnListedTrack(segments[IndexAt(place)]));
        this.signals = [.. unlisted.Concat(switches ?? []).Order()];
    }

    /// <summary>The block under a tail. One on a boundary has left the block behind.</summary>
    public (double Start, double End) UnderTail(double tail) => Around(tail + TrackPath.Tolerance);

    /// <summary>The block under a head. One on a boundary has not entered the next.</summary>
    public (double Start, double End) UnderHead(double head) => Around(head - TrackPath.Tolerance);

    private static bool IsOnListedTrack(Segment segment) =>
        segment.Track.Edge.IsRunningTrack && segment.Track.Line.BlockBoundariesFor(segment.Track.Direction) is not null;

    /// <summary>The index of the last of some rising places that is not beyond one; −1 if all are.</summary>
    private static int LastUpTo(double[] places, double place)
    {
        var found = Array.BinarySearch(places, place);
        return found >= 0 ? found : ~found - 1;
    }

    private int IndexAt(double place) => Math.Max(0, LastUpTo(starts, place));

    private (double Start, double End) Around(double place)
    {
        var (start, end) = lines[IndexAt(place)].Around(place);
        if (signals.Length == 0)
        {
            return (start, end);
        }

        var last = LastUpTo(signals, place);
        return (
            last >= 0 ? Math.Max(start, signals[last]) : start,
            last + 1 < signals.Length ? Math.Min(end, signals[last + 1]) : end
        );
    }

    /// <summary>The blocks of one line.</summary>
    /// <param name="Origin">Where the path would come onto the line, had it run all of it.</param>
    /// <param name="Length">Of an equal block; and of one beyond the line's ends.</param>
    /// <param name="Listed">The boundaries, rising, with the line's two ends; null for equal blocks.</param>
    private readonly record struct LineBlocks(double Origin, double Length, double[]? Listed)
    {
        public static LineBlocks Of(Segment segment, double wanted)
        {
            var line = segment.Track.Line;
            var origin = segment.DistanceAt(segment.Track.Direction == Direction.Up ? 0 : line.Length);
            if (line.BlockBoundariesFor(segment.Track.Direction) is not { } given)
            {
                return new(origin, line.Length / Math.Max(1, Math.Round(line.Length / wanted)), null);
            }

            double[] listed = [.. given.Append(0).Append(line.Length).Select(segment.DistanceAt).Order()];
            return new(origin, line.Length / (given.Count + 1), listed);
        }

        public (double Start, double End) Around(double place)
        {
            if (Listed is not null && LastUpTo(Listed, place) is var last && last >= 0 && last + 1 < Listed.Length)
            {
                return (Listed[last], Listed[last + 1]);
            }

            var start = Origin + (Length * Math.Floor((place - Origin) / Length));
            return (start, start + Length);
        }
    }
}
