namespace TrainSim.Simulator.Track;

/// <summary>The shortest way from the end of one track to the start of another.</summary>
internal sealed class TrackLink
{
    /// <summary>Ways that differ by less than this are equally short, m.</summary>
    public const double Tie = 1e-3;

    private readonly RunningTrack track;
    private readonly TrackLink? before;
    private bool hasRival;

    private TrackLink(RunningTrack track, double distance, TrackLink? before)
    {
        this.track = track;
        this.before = before;
        Distance = distance;
    }

    /// <summary>The length of the tracks between the two, weighted by their cost, m.</summary>
    public double Distance { get; }

    /// <summary>Whether another way is as short.</summary>
    public bool IsTied => Backward().Any(link => link.hasRival);

    /// <summary>Dijkstra's search, which gives up beyond a distance, m.</summary>
    public static TrackLink? Search(RunningTrack from, RunningTrack to, double furthest)
    {
        Dictionary<RunningTrack, TrackLink> settled = [];
        PriorityQueue<TrackLink, double> open = new(from.Next.Select(track => (new TrackLink(track, 0, null), 0.0)));
        while (open.TryDequeue(out var link, out var distance) && distance <= furthest)
        {
            if (settled.TryGetValue(to, out var found) && distance > found.Distance + Tie)
            {
                break;
            }

            if (!settled.TryAdd(link.track, link))
            {
                settled[link.track].hasRival |= distance - settled[link.track].Distance < Tie;
                continue;
            }

            var beyond = distance + (link.track.Length * link.track.Cost);
            foreach (var next in link.track.Next)
            {
                open.Enqueue(new(next, beyond, link), beyond);
            }
        }

        return settled.GetValueOrDefault(to);
    }

    /// <summary>The tracks that it enters, in order.</summary>
    public List<RunningTrack> Tracks() => [.. Backward().Reverse().Select(link => link.track)];

    private IEnumerable<TrackLink> Backward()
    {
        for (var link = this; link is not null; link = link.before)
        {
            yield return link;
        }
    }
}
