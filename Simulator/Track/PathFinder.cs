namespace TrainSim.Simulator.Track;

/// <summary>How a search for a path ended.</summary>
internal enum PathStatus
{
    Found,

    /// <summary>No track leads to a stop without turning back.</summary>
    Unreachable,

    /// <summary>Two paths are equally short.</summary>
    Ambiguous,
}

/// <summary>A path, or the index of the stop at which the search failed.</summary>
internal readonly record struct PathSearch(PathStatus Status, TrackPath? Path, int FailedStop);

/// <summary>Finds the shortest path through a list of stops that never turns back.</summary>
internal static class PathFinder
{
    /// <summary>Paths that differ by less than this are equally short, m.</summary>
    private const double Tie = 1e-3;

    public static PathSearch Find(Network network, IReadOnlyList<Station> stops)
    {
        // A stop can be reached on either track, and the choice binds the next leg; so both are carried along.
        List<Arrival> arrivals = [.. TracksAt(network, stops[0]).Select(track => new Arrival(track, 0, null, [], null))];
        for (var stop = 1; stop < stops.Count; stop++)
        {
            arrivals = [.. TracksAt(network, stops[stop])
                .Select(track => Shortest(arrivals.Select(from => Extend(from, track, stops, stop)), stop))
                .OfType<Arrival>()];
            if (arrivals.Count == 0)
            {
                return new(PathStatus.Unreachable, null, stop);
            }
        }

        var best = Shortest(arrivals, stops.Count - 1)!;
        return best.TiedAtStop is { } tied ? new(PathStatus.Ambiguous, null, tied) : new(PathStatus.Found, Unwind(best, stops), -1);
    }

    private static RunningTrack[] TracksAt(Network network, Station station) =>
        [network.TrackOf(station.LineId, Direction.Up), network.TrackOf(station.LineId, Direction.Down)];

    private static Arrival? Shortest(IEnumerable<Arrival?> candidates, int stop) =>
        candidates.OfType<Arrival>().OrderBy(arrival => arrival.Distance).ToList() switch
        {
            [] => null,
            [var best, var next, ..] when next.Distance - best.Distance < Tie => best with { TiedAtStop = best.TiedAtStop ?? stop },
            [var best, ..] => best,
        };

    private static Arrival? Extend(Arrival from, RunningTrack to, IReadOnlyList<Station> stops, int stop)
    {
        var (leave, reach) = (from.Track.Along(stops[stop - 1].At), to.Along(stops[stop].At));
        if (from.Track == to && reach >= leave)
        {
            return new(to, from.Distance + reach - leave, from, [], from.TiedAtStop);
        }

        if (Search(from.Track, to) is not { } link)
        {
            return null;
        }

        List<RunningTrack> tracks = [];
        for (var step = link; step is not null; step = step.Before)
        {
            tracks.Add(step.Track);
        }

        tracks.Reverse();
        return new(to, from.Distance + from.Track.Length - leave + link.Distance + reach, from, tracks, from.TiedAtStop ?? (link.IsTied ? stop : null));
    }

    /// <summary>Dijkstra's search from the end of one track to the start of another.</summary>
    private static Link? Search(RunningTrack from, RunningTrack to)
    {
        Dictionary<RunningTrack, Link> settled = [];
        PriorityQueue<Link, double> open = new(from.Next.Select(track => (new Link(track, 0, null), 0.0)));
        while (open.TryDequeue(out var link, out var distance) && !(settled.TryGetValue(to, out var found) && distance > found.Distance + Tie))
        {
            if (!settled.TryAdd(link.Track, link))
            {
                settled[link.Track].HasRival |= distance - settled[link.Track].Distance < Tie;
                continue;
            }

            foreach (var next in link.Track.Next)
            {
                open.Enqueue(new(next, distance + link.Track.Length, link), distance + link.Track.Length);
            }
        }

        return settled.GetValueOrDefault(to);
    }

    private static TrackPath Unwind(Arrival last, IReadOnlyList<Station> stations)
    {
        Stack<Arrival> arrivals = [];
        for (var arrival = last; arrival is not null; arrival = arrival.Before)
        {
            arrivals.Push(arrival);
        }

        List<Segment> segments = [new(arrivals.Peek().Track, -arrivals.Peek().Track.Mark(stations[0]))];
        List<Stop> stops = [];
        foreach (var (arrival, station) in arrivals.Zip(stations))
        {
            arrival.Via.ForEach(track => segments.Add(new(track, segments[^1].End)));
            stops.Add(new(station, segments[^1].Start + arrival.Track.Mark(station), segments.Count - 1));
        }

        return new(segments, stops);
    }

    /// <summary>One way to reach a stop; <paramref name="Via"/> holds the tracks entered since the stop before.</summary>
    private sealed record Arrival(RunningTrack Track, double Distance, Arrival? Before, List<RunningTrack> Via, int? TiedAtStop);

    private sealed class Link(RunningTrack track, double distance, Link? before)
    {
        public RunningTrack Track => track;

        public double Distance => distance;

        public Link? Before => before;

        public bool HasRival { get; set; }

        public bool IsTied
        {
            get
            {
                var link = this;
                while (link is { HasRival: false })
                {
                    link = link.Before;
                }

                return link is not null;
            }
        }
    }
}
