namespace TrainSim.Scenarios.Importers.Gtfs;

/// <summary>Finds the hops that make up each way between two calls, so that an express runs over the track of the trains that stop.</summary>
internal sealed class HopFinder
{
    /// <summary>A station this near to a shape is on it, m; and none is passed this near to a call.</summary>
    private const double OnShape = 120, Clear = 100;

    /// <summary>With no shape, how much longer the way through a station may be: if some train calls at all three in turn, and if not.</summary>
    private const double Detour = 1.3, InLine = 1.02;

    private readonly ILookup<(FeedStation, FeedStation), Sighting> sightings;
    private readonly ILookup<FeedStation, List<FeedStation>> patterns;
    private readonly ILookup<string, FeedStation> ofRoute;
    private readonly Dictionary<(FeedStation, FeedStation), Hop[]> ways = [];
    private readonly ImportNotes notes;

    public HopFinder(List<FeedTrip> trips, List<Sighting> seen, ImportNotes notes)
    {
        this.notes = notes;
        sightings = seen.OrderByDescending(sighting => sighting.Trips).ToLookup(sighting => Ordered(sighting.From, sighting.To));
        patterns = trips.DistinctBy(trip => trip.Pattern).Select(trip => trip.Calls.ConvertAll(call => call.Station))
            .SelectMany(pattern => pattern.Distinct().Select(station => (station, pattern))).ToLookup(each => each.station, each => each.pattern);
        ofRoute = seen.SelectMany(sighting => new[] { (sighting.Route.Id, sighting.From), (sighting.Route.Id, sighting.To) }).Distinct().ToLookup(each => each.Id, each => each.Item2);
    }

    /// <summary>In running order.</summary>
    public IEnumerable<Hop> Between(FeedStation from, FeedStation to) => Way(from, to, null, []);

    private static (FeedStation First, FeedStation Second) Ordered(FeedStation one, FeedStation other) => one.Index < other.Index ? (one, other) : (other, one);

    /// <summary>A part of a longer way has that way's course and routes to go by, where it has none of its own.</summary>
    private IEnumerable<Hop> Way(FeedStation from, FeedStation to, Polyline? inherited, HashSet<string> routes)
    {
        var pair = Ordered(from, to);
        if (!ways.TryGetValue(pair, out var hops))
        {
            var own = sightings[pair].FirstOrDefault(sighting => sighting.Course is not null);
            var (course, start) = own is null ? (inherited, from) : (own.Course, own.From);
            hops = ways[pair] = Split(pair.First, pair.Second, start == pair.First ? course : course?.Reversed(), [.. routes, .. sightings[pair].Select(sighting => sighting.Route.Id)]);
        }

        return from == pair.First ? hops : Enumerable.Reverse(hops);
    }

    private Hop[] Split(FeedStation from, FeedStation to, Polyline? course, HashSet<string> routes)
    {
        if (Passed(from, to, course, routes) is { } station)
        {
            var place = course?.Nearest(station.Place).Place ?? 0;
            return [.. Way(from, station, course?.Between(0, place), routes), .. Way(station, to, course?.Between(place, course.Length), routes)];
        }

        var stated = sightings[(from, to)].Select(sighting => sighting.Stated).FirstOrDefault(length => length is not null);
        notes.Tally(stated is null && course is null, "straight track between stations that have no good shape or distance", $"{from.Name} to {to.Name}", isAssumed: true);
        return [new(from, to, course, Math.Max(20, Math.Round(stated ?? course?.Length ?? from.Place.DistanceTo(to.Place))))];
    }

    /// <summary>
    /// A station on the way, if there is one. It must belong with the two, by route or by trains that link it to both,
    /// since another line's station may lie over this one's track. Each part is shorter than the whole, so this ends.
    /// </summary>
    private FeedStation? Passed(FeedStation from, FeedStation to, Polyline? course, HashSet<string> routes)
    {
        var straight = from.Place.DistanceTo(to.Place);
        var inTurn = patterns[from].Where(pattern => pattern.Contains(to)).SelectMany(pattern => Inside(pattern, pattern.IndexOf(from), pattern.IndexOf(to))).ToHashSet();
        var linked = patterns[from].SelectMany(pattern => pattern).Intersect(patterns[to].SelectMany(pattern => pattern));
        double Longer(FeedStation station) => (from.Place.DistanceTo(station.Place) + station.Place.DistanceTo(to.Place)) / straight;
        bool IsOnTheWay(FeedStation station) => course is null
            ? Longer(station) < (inTurn.Contains(station) ? Detour : InLine)
            : course.Nearest(station.Place) is var (place, offset) && offset < OnShape * (inTurn.Contains(station) ? 2 : 1) && place > Clear && place < course.Length - Clear;
        return linked.Union(routes.SelectMany(route => ofRoute[route]))
            .Where(station => station != from && station != to && Math.Max(from.Place.DistanceTo(station.Place), station.Place.DistanceTo(to.Place)) < straight && IsOnTheWay(station))
            .OrderBy(Longer).ThenBy(station => station.Index).FirstOrDefault();

        static List<FeedStation> Inside(List<FeedStation> pattern, int one, int other) => pattern[(Math.Min(one, other) + 1)..Math.Max(one, other)];
    }
}
