using ScottPlot;
using TrainSim.Simulator.Protection;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Reports.Figures;

/// <summary>When a band's train is in each fixed block: from its head's entering until its tail has left.</summary>
internal static class BlockOccupation
{
    private const double Tolerance = 1e-3;

    /// <summary>For a band that runs the corridor's way, in the corridor's own blocks.</summary>
    public static IEnumerable<(Coordinates Enters, Coordinates Leaves)> Of(Band band, Blocks blocks) =>
        Of(band, low => From(blocks, low));

    /// <summary>For a band in either direction, between some boundaries on the corridor.</summary>
    public static IEnumerable<(Coordinates Enters, Coordinates Leaves)> Of(Band band, IEnumerable<double> boundaries)
    {
        double[] rising = [.. boundaries.Select(boundary => band.Pass.Sign * boundary).Order()];
        return Of(band, low => rising.Zip(rising.Skip(1)).SkipWhile(block => block.Second <= low + Tolerance));
    }

    /// <summary>
    /// The boundaries that protection uses on one way, which include those at its switches, as places on a corridor.
    /// </summary>
    public static List<double> BoundariesOf(ServicePlan plan, Projection projection)
    {
        var signalling = plan.Movement.Signalling;
        var alignment = plan.Movement.Alignment;
        List<double> places = [];
        var boundary = alignment.Segments[^1].End;
        while (true)
        {
            // Blocks run on beyond a line's ends, where a tail may hang.
            var segment = alignment.Segments[alignment.SegmentAt(boundary)];
            var chainage = segment.Track.Chainage(boundary - segment.Start);
            var holding = projection.Of(segment.Track.Line).Where(each => each.Holds(segment.ChainageAt(boundary)));
            places.AddRange(holding.Select(placement => placement.At(chainage)));
            if (boundary <= -plan.Service.Train.Length)
            {
                return places;
            }

            boundary = signalling.OccupiedFrom(boundary - Tolerance);
        }
    }

    private static IEnumerable<(double Start, double End)> From(Blocks blocks, double place)
    {
        for (var block = blocks.UnderTail(place); ; block = blocks.UnderTail(block.End))
        {
            yield return block;
        }
    }

    /// <summary>It works in distances that rise as the train runs, so against the corridor they are negated.</summary>
    private static IEnumerable<(Coordinates Enters, Coordinates Leaves)> Of(
        Band band,
        Func<double, IEnumerable<(double Start, double End)>> blocksFrom
    )
    {
        var pass = band.Pass;
        var length = band.Service.Train.Length;
        List<Coordinates> heads = [.. band.Heads.Points.Select(head => head with { Y = pass.Sign * head.Y })];
        var low = Math.Max(heads[0].Y - length, pass.Sign > 0 ? pass.Low : -pass.High);
        var high = Math.Min(heads[^1].Y, pass.Sign > 0 ? pass.High : -pass.Low);
        var (entering, leaving) = (0, 0);
        foreach (var (start, end) in blocksFrom(low).TakeWhile(block => block.Start < high - Tolerance))
        {
            yield return (
                new(Passes(heads, start + Tolerance, ref entering), pass.Sign * start),
                new(Passes(heads, end + length, ref leaving), pass.Sign * end)
            );
        }
    }

    private static double Passes(List<Coordinates> heads, double place, ref int next)
    {
        while (next < heads.Count && heads[next].Y < place)
        {
            next++;
        }

        return next == 0 ? heads[0].X
            : next == heads.Count ? heads[^1].X
            : double.Lerp(
                heads[next - 1].X,
                heads[next].X,
                (place - heads[next - 1].Y) / (heads[next].Y - heads[next - 1].Y)
            );
    }
}
