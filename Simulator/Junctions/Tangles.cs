using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Protection;
using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Junctions;

/// <summary>How crowded a network can get.</summary>
/// <param name="MostTrains">No more are let onto it at once; null for no limit.</param>
/// <param name="Footprint">The most track that a train takes up in a standing queue, m.</param>
internal sealed record Crowding(int? MostTrains, double Footprint);

/// <summary>
/// The parts of a network in which trains could come to wait for each other in a circle: two-way track with the
/// junctions on it, and any circuit that the trains could fill. Between tangles lies one-way track that always empties,
/// since every circuit over it holds more trains than there are. So each tangle can be kept free of deadlock by itself.
/// </summary>
internal sealed class Tangles
{
    private readonly LockLayout locks;
    private readonly WaitGraph graph = new();

    /// <summary>The most that a standing head is reported off its mark, m.</summary>
    private readonly double error;
    private readonly bool mayTurnBack;

    /// <summary>
    /// The one-way part of a track, or its two parts before and beyond a two-way one, as places of the graph.
    /// </summary>
    private readonly Dictionary<(RunningTrack Track, bool IsBeyond), int> parts = [];
    private readonly Dictionary<int, int> indexes = [];

    public Tangles(LockLayout locks, IReadOnlyList<TrackUse> uses, Crowding crowding, SignallingSettings signalling)
    {
        error = signalling.PositionError + Driver.StopTolerance;
        this.locks = locks;
        mayTurnBack = crowding.MostTrains is not null;
        MostTrains = crowding.MostTrains ?? int.MaxValue;
        foreach (var site in locks.Sites)
        {
            var place = graph.Add(length: null);
            if (site.Kind == SiteKind.TwoWayTrack)
            {
                // A train that reverses there waits for those that followed it in.
                graph.Connect(place, place);
            }
        }

        foreach (var use in uses)
        {
            Connect(use);
        }

        graph.FindTangles(
            length => Math.Floor(Math.Max(0, length - signalling.FoulingDistance) / crowding.Footprint),
            MostTrains + 1.0
        );
        foreach (
            var tangle in Enumerable.Range(0, locks.Sites.Count + parts.Count).Select(graph.TangleOf).OfType<int>()
        )
        {
            indexes.TryAdd(tangle, indexes.Count);
        }
    }

    public int Count => indexes.Count;

    /// <summary>With more trains on the network at once, a circuit that is no tangle could fill.</summary>
    public int MostTrains { get; }

    /// <summary>Finds a movement's stays, and tells each of its passages which it belongs to.</summary>
    public Stay[] Along(TrackUse use, Passage[] passages)
    {
        List<Stay> stays = [];
        Stay? current = null;
        foreach (var (place, start, end, passage) in Count > 0 ? PlacesAlong(use, passages, KnownPart) : [])
        {
            if (graph.TangleOf(place) is not { } found)
            {
                current = null;
                continue;
            }

            if (current?.Tangle != indexes[found])
            {
                // A train that starts in it does so wherever it is reported.
                current = new(indexes[found], start < TrackPath.Tolerance ? double.NegativeInfinity : start)
                {
                    To = end,
                };
                stays.Add(current);
            }

            current.To = Math.Max(current.To, end);
            passage?.Stay = current;
        }

        // A train that stands at its last stop has not left, wherever it is reported.
        var mark = use.Alignment.Path.Length;
        foreach (var stay in stays.Where(stay => Math.Abs(stay.To - mark) < error))
        {
            stay.To = mark + error;
        }

        // Nor has one at its first stop left a tangle that it is still foul of.
        foreach (var stay in stays.Where(stay => mayTurnBack && stay.To < 2 * error))
        {
            stay.To = 2 * error;
        }

        return [.. stays];
    }

    private void Connect(TrackUse use)
    {
        var passages = locks.Along(use);
        var visits = PlacesAlong(use, passages, NewPart).ToList();
        foreach (var (from, to) in visits.Zip(visits.Skip(1)))
        {
            graph.Connect(from.Place, to.Place);
        }

        // A train that stands foul of sites beyond its mark keeps them while it waits to go on some other way: back
        // over the two-way track that it stands on, or by another lie of the first of them.
        var mark = use.Alignment.Path.Length;
        var fouled = passages.Where(passage => passage.IsOverrun && passage.FoulingPoint < mark + (2 * error)).ToList();
        if (mayTurnBack && fouled.Count > 0)
        {
            var under = passages.LastOrDefault(passage =>
                !passage.IsOverrun && passage.Clear > mark - TrackPath.Tolerance
            );
            graph.Connect(fouled[^1].Site.Index, (under ?? fouled[0]).Site.Index);
        }
    }

    private int? KnownPart(RunningTrack track, bool isBeyond, double length) =>
        parts.TryGetValue((track, isBeyond), out var place) ? place : null;

    private int? NewPart(RunningTrack track, bool isBeyond, double length)
    {
        if (!parts.TryGetValue((track, isBeyond), out var place))
        {
            // A train in a crossover holds its lock, so that is no place to queue.
            place = graph.Add(track.Edge.Crossover is null ? length : 0);
            parts.Add((track, isBeyond), place);
        }

        return place;
    }

    /// <summary>The lock sites and the parts of one-way track that a train comes to, in running order.</summary>
    private IEnumerable<Visit> PlacesAlong(
        TrackUse use,
        Passage[] passages,
        Func<RunningTrack, bool, double, int?> placeOf
    )
    {
        var track =
            from segment in use.Alignment.Segments
            from part in OneWayParts(segment.Track)
            let start = segment.Start + part.Start
            let end = segment.Start + part.End
            where part.End - part.Start > TrackPath.Tolerance && use.Touches(start, end)
            let place = placeOf(segment.Track, part.IsBeyond, part.End - part.Start)
            where place is not null
            select new Visit(place.Value, start, end, Passage: null);
        var sites = passages.Select(passage => new Visit(passage.Site.Index, passage.Node, passage.Clear, passage));
        return sites.Concat(track).OrderBy(visit => visit.Start);
    }

    private (double Start, double End, bool IsBeyond)[] OneWayParts(RunningTrack track) =>
        locks.TwoWayPartOf(track) is { } twoWay
            ? [(0, twoWay.Start, false), (twoWay.End, track.Length, true)]
            : [(0, track.Length, false)];

    private sealed record Visit(int Place, double Start, double End, Passage? Passage);
}
