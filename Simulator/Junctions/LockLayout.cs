using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Junctions;

/// <summary>The part of a track that is used both ways, in its own running order, m.</summary>
internal readonly record struct TwoWayPart(LockSite Site, double Start, double End);

/// <summary>
/// The places that need a lock, given all the ways that trains may take. A switch that they all take the same way needs
/// none, nor does one where they only part on plain double track.
/// </summary>
internal sealed class LockLayout
{
    private readonly Network network;
    private readonly double foulingDistance;
    private readonly ILookup<string, FlatJunction> flatJunctions;
    private readonly List<LockSite> sites = [];

    /// <summary>By what they protect: a joint, a node's name, a flat junction or one side of a crossover.</summary>
    private readonly Dictionary<object, LockSite> junctions = [];
    private readonly Dictionary<TrackEdge, TwoWayPart> twoWay = [];

    /// <summary>The tracks that paths enter from more than one line.</summary>
    private readonly HashSet<RunningTrack> joined;

    public LockLayout(Network network, IReadOnlyList<TrackUse> uses, double foulingDistance)
    {
        this.network = network;
        this.foulingDistance = foulingDistance;
        flatJunctions = network.FlatJunctions.ToLookup(junction => junction.Node);
        var travelled = AlignmentBuilder.Approaches(uses.Select(use => use.Alignment.Path.Segments));
        joined =
        [
            .. travelled
                .Where(from => from.DistinctBy(track => (track.Line, track.Direction)).Count() > 1)
                .Select(from => from.Key),
        ];
        var connections = uses.SelectMany(use => ConnectionsOf(use.Alignment)).Distinct().ToList();
        var tracks = uses.SelectMany(use => use.Alignment.Segments).Select(segment => segment.Track).Distinct();
        var needs = connections.SelectMany(NeedsOf).Concat(tracks.SelectMany(NeedsOf));
        foreach (var place in needs.GroupBy(need => need.Place).Where(IsContested))
        {
            var kind = place.All(need => need.Kind == SiteKind.Merge)
                ? SiteKind.Merge
                : place.First(need => need.Kind != SiteKind.Merge).Kind;
            junctions.Add(place.Key, NewSite(kind, place.First().Name));
        }

        foreach (var (edge, start, end) in TwoWayTracks.In(uses))
        {
            var name = $"{edge.Line.Id} {edge.Name} {edge.Low:0}-{edge.High:0} m";
            twoWay.Add(edge, new(NewSite(SiteKind.TwoWayTrack, name), start, end));
        }
    }

    public IReadOnlyList<LockSite> Sites => sites;

    public TwoWayPart? TwoWayPartOf(RunningTrack track)
    {
        if (!twoWay.TryGetValue(track.Edge, out var part))
        {
            return null;
        }

        return track.IsAgainstEdge ? new(part.Site, track.Length - part.End, track.Length - part.Start) : part;
    }

    /// <summary>In running order, which is also the order in which they are cleared. They have no routes yet.</summary>
    public Passage[] Along(TrackUse use)
    {
        List<Passage> passages = [];
        var segments = use.Alignment.Segments;
        var lastJoin = double.NegativeInfinity;
        void Add(LockSite site, long setting, int segment, double node, double clear)
        {
            var onto = segments[segment].Track;
            var isAtStart = segment > 0 && node < segments[segment].Start + TrackPath.Tolerance;
            var lastClear = passages.Count > 0 ? passages[^1].Clear : double.NegativeInfinity;
            var joinsPaths = site.HasPoints && node > lastJoin && joined.Contains(onto);
            lastJoin = joinsPaths ? node : lastJoin;
            passages.Add(
                new(site, setting, isAtStart ? segments[segment - 1].Track : onto, node)
                {
                    Onto = onto,
                    FoulingPoint = node - foulingDistance,
                    Clear = Math.Max(clear, lastClear),
                    IsOverrun = node > use.Alignment.Path.Length - TrackPath.Tolerance,
                    JoinsPaths = joinsPaths,
                    RunsOn = !site.HasPoints && node < lastClear + TrackPath.Tolerance,
                }
            );
        }

        foreach (var (index, segment) in sites.Count > 0 ? segments.Index() : [])
        {
            var atStart = index > 0 ? NeedsOf(network.Between(segments[index - 1].Track, segment.Track)) : [];
            foreach (var need in atStart.Concat(NeedsOf(segment.Track)))
            {
                if (junctions.TryGetValue(need.Place, out var site))
                {
                    Add(
                        site,
                        need.Setting,
                        index,
                        segment.Start,
                        need.Kind == SiteKind.Crossover ? segment.End : segment.Start
                    );
                }
            }

            if (
                TwoWayPartOf(segment.Track) is { } part
                && use.Touches(segment.Start + part.Start, segment.Start + part.End)
            )
            {
                Add(
                    part.Site,
                    segment.Track.IsAgainstEdge ? 1 : 0,
                    index,
                    segment.Start + part.Start,
                    segment.Start + part.End
                );
            }
        }

        return [.. passages];
    }

    /// <summary>
    /// Where plain double tracks only part, trains follow each other over the switch as they would anywhere.
    /// </summary>
    private static bool IsContested(IEnumerable<Need> needs) =>
        needs.DistinctBy(need => need.Setting).Count() > 1 && !needs.All(need => need.OnlyParts);

    /// <summary>A diagonal takes both sides of its crossover, since it lies across them.</summary>
    private static IEnumerable<Need> NeedsOf(RunningTrack track)
    {
        var edge = track.Edge;
        if (edge.Crossover is not { } crossover)
        {
            return [];
        }

        EdgeKind[] sides = edge.Kind == EdgeKind.Diagonal ? [EdgeKind.UpTrack, EdgeKind.DownTrack] : [edge.Kind];
        return sides.Select(side => new Need(
            (edge.Line, crossover, side),
            edge.Index,
            SiteKind.Crossover,
            crossover.Id
        ));
    }

    private IEnumerable<Connection> ConnectionsOf(TrackAlignment alignment) =>
        alignment.Segments.Zip(alignment.Segments.Skip(1), (from, to) => network.Between(from.Track, to.Track));

    private IEnumerable<Need> NeedsOf(Connection connection)
    {
        foreach (var joint in connection.Joints.Where(joint => !IsOnlyACrossoverEnd(joint, connection)))
        {
            yield return new(joint, connection.Lie, connection.IsPlain ? SiteKind.Merge : SiteKind.Switch, joint.Name)
            {
                OnlyParts = connection.IsPlain && joint != connection.Joints[^1],
            };
        }

        if (connection.Node is not { } node)
        {
            yield break;
        }

        if (connection.TouchesSingleLine)
        {
            yield return new(node, connection.Lie, SiteKind.Switch, node);
        }

        foreach (var junction in flatJunctions[node])
        {
            if (SettingAt(junction, connection) is { } setting)
            {
                yield return new(junction, setting, SiteKind.FlatCrossing, node);
            }
        }
    }

    /// <summary>The crossover's own locks then cover it.</summary>
    private static bool IsOnlyACrossoverEnd(Joint joint, Connection connection) =>
        connection.Node is null
        && joint.Below.Count > 0
        && joint.Below.Concat(joint.Above).All(edge => edge.Siding is null);

    /// <summary>Null for a connection that uses neither of the two tracks that cross.</summary>
    private long? SettingAt(FlatJunction junction, Connection connection)
    {
        var (leaving, arriving) = network.JointsOf(junction);
        var leaves = connection.To.Line == junction.Leaving || connection.Joints.Intersect(leaving).Any();
        var arrives = connection.From.Line == junction.Crosses || connection.Joints.Intersect(arriving).Any();
        return (leaves, arrives) switch
        {
            (true, true) => connection.Lie,
            (true, false) => -1,
            (false, true) => -2,
            _ => null,
        };
    }

    private LockSite NewSite(SiteKind kind, string name)
    {
        sites.Add(new(sites.Count, kind, name));
        return sites[^1];
    }

    /// <summary>How one way over the track needs a place to be set.</summary>
    private sealed record Need(object Place, long Setting, SiteKind Kind, string Name)
    {
        public bool OnlyParts { get; init; }
    }
}
