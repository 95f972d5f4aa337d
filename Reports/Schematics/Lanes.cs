using TrainSim.Simulator.Track;

namespace TrainSim.Reports.Schematics;

/// <summary>
/// Stacks the chains of a connected network. Each in turn takes the place beside those that it meets where the fewest
/// tracks cross.
/// </summary>
internal sealed class Lanes
{
    // What a place costs, against 1 for each lane between a chain and one that it meets.
    private const double CrossingCost = 10;
    private const double HiddenFlatCrossingCost = 5;
    private const double NewLaneCost = 1.2;

    /// <summary>How many lanes beyond those that it meets a chain may go.</summary>
    private const int Range = 3;

    private readonly Dictionary<Strand, Chain> chainOf;
    private readonly List<(Chain Upper, Chain Lower)> wishes;
    private readonly Dictionary<Chain, int> laneOf = [];

    private Lanes(List<Chain> chains, IEnumerable<FlatJunction> flatJunctions)
    {
        chainOf = chains.SelectMany(chain => chain.Strands.Select(strand => (strand, chain))).ToDictionary();
        var atNode = flatJunctions.ToLookup(junction => junction.Node);
        wishes =
        [
            .. from throat in chains.SelectMany(chain => chain.Throats).Distinct()
            from junction in atNode[throat.Node]
            from wish in Stacked(throat.OnRight, junction.Crosses, junction.Leaving)
                .Concat(Stacked(throat.OnLeft, junction.Leaving, junction.Crosses))
            select wish,
        ];
    }

    public static void Assign(List<Chain> chains, IEnumerable<FlatJunction> flatJunctions)
    {
        Lanes lanes = new(chains, flatJunctions);
        List<Chain> order = [chains.MaxBy(chain => chain.LastColumn - chain.FirstColumn)!];
        HashSet<Chain> seen = [.. order];
        for (var i = 0; i < order.Count; i++)
        {
            lanes.Place(order[i]);
            var met = order[i].Throats.SelectMany(lanes.ChainsAt).Where(seen.Add);
            order.AddRange(met.OrderBy(chain => chain.LastColumn - chain.FirstColumn));
        }

        // The early ones chose before all that they meet had a lane.
        foreach (var chain in order.Skip(1))
        {
            lanes.laneOf.Remove(chain);
            lanes.Place(chain);
        }

        var top = lanes.laneOf.Values.Min();
        foreach (var (strand, chain) in lanes.chainOf)
        {
            strand.Lane = lanes.laneOf[chain] - top;
        }
    }

    private static bool IsBetween(double lane, double one, double other) => (lane - one) * (lane - other) < 0;

    /// <summary>The order of two lines in which the tracks of their flat junction are seen to cross.</summary>
    private IEnumerable<(Chain Upper, Chain Lower)> Stacked(List<Strand> side, Line upper, Line lower) =>
        from one in side
        from other in side
        where one.Line == upper && other.Line == lower
        select (chainOf[one], chainOf[other]);

    private IEnumerable<Chain> ChainsAt(Throat throat) => throat.Strands.Select(strand => chainOf[strand]);

    /// <summary>The top and bottom lanes that a throat has so far; null if it has none.</summary>
    private Span? SpanOf(Throat throat)
    {
        var lanes = ChainsAt(throat).Where(laneOf.ContainsKey).Select(chain => laneOf[chain]).ToList();
        return lanes.Count == 0 ? null : new(throat, lanes.Min(), lanes.Max());
    }

    private void Place(Chain chain)
    {
        var best = laneOf.Count == 0 ? 0 : BestLane(chain);
        var lane = (int)Math.Ceiling(best);
        if (lane != best)
        {
            foreach (var below in laneOf.Keys.Where(other => laneOf[other] >= lane).ToList())
            {
                laneOf[below]++;
            }
        }

        laneOf[chain] = lane;
    }

    /// <summary>A half stands for a new lane between two others. Of equal places it is the lowest.</summary>
    private double BestLane(Chain chain)
    {
        var beside = laneOf.Keys.Where(chain.Overlaps).ToList();
        var met = chain.Throats.Select(SpanOf).OfType<Span>().ToList();
        var passed = beside.SelectMany(other => other.Throats).Where(chain.Passes).Except(chain.Throats);
        var passedSpans = passed.Select(SpanOf).OfType<Span>().ToList();
        var top = met.Min(span => span.Top) - Range;
        var bottom = met.Max(span => span.Bottom) + Range;
        return Enumerable
            .Range(0, (2 * (bottom - top)) + 1)
            .Select(half => bottom - (half / 2.0))
            .Except(beside.Select(other => (double)laneOf[other]))
            .MinBy(lane =>
                met.Sum(span => CostOfJoining(span, lane, beside))
                + (CrossingCost * passedSpans.Count(span => IsBetween(lane, span.Top, span.Bottom)))
                + (HiddenFlatCrossingCost * wishes.Count(wish => Denies(wish, chain, lane)))
                + (double.IsInteger(lane) ? 0 : NewLaneCost)
            );
    }

    private double CostOfJoining(Span span, double lane, List<Chain> beside)
    {
        var nearest = Math.Clamp(lane, span.Top, span.Bottom);
        var crossed = beside.Count(other => other.Passes(span.Throat) && IsBetween(laneOf[other], lane, nearest));
        return Math.Abs(lane - nearest) + (CrossingCost * crossed);
    }

    private bool Denies((Chain Upper, Chain Lower) wish, Chain chain, double lane) =>
        (wish.Upper == chain && laneOf.TryGetValue(wish.Lower, out var lower) && lane > lower)
        || (wish.Lower == chain && laneOf.TryGetValue(wish.Upper, out var upper) && lane < upper);

    private sealed record Span(Throat Throat, int Top, int Bottom);
}
