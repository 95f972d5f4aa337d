namespace TrainSim.Simulator.Track;

/// <summary>
/// A track as part of a path. <paramref name="Start"/> is the path's distance at the track's start, m.
/// </summary>
internal sealed record Segment(RunningTrack Track, double Start)
{
    public double End { get; } = Start + Track.Length;

    public double ChainageAt(double distance) => Track.Chainage(Along(distance));

    /// <summary>A place on the conductor that feeds it.</summary>
    public EdgePlace FeedAt(double distance) =>
        new(Track.Edge.Conductor, Track.Edge.ConductorStart + Track.OnEdge(Along(distance)));

    public double DistanceAt(double chainage) => Start + Track.Along(chainage);

    /// <summary>A distance that is off the track is put at its nearer end.</summary>
    private double Along(double distance) => double.MinNative(double.MaxNative(distance - Start, 0), Track.Length);
}

/// <summary>A call at a station: the distance of its mark, m, and the index of the segment that holds it.</summary>
internal readonly record struct Stop(Station Station, double Distance, int Segment);

/// <summary>
/// The tracks from a service's first stop to its last. Distance 0 is where the head starts: the first stop's mark, or
/// after a reversal the place where the tail stood. They may begin with those under the rest of the train.
/// </summary>
internal sealed record TrackPath(IReadOnlyList<Segment> Segments, IReadOnlyList<Stop> Stops)
{
    /// <summary>Places closer than this are one place, m. It covers rounding in sums of lengths.</summary>
    public const double Tolerance = 1e-6;

    private readonly double[] marks = [.. Stops.Select(stop => stop.Distance)];

    public double Length => Stops[^1].Distance;

    /// <summary>The track at one of its stops.</summary>
    public RunningTrack TrackAt(int stop) => Segments[Stops[stop].Segment].Track;

    /// <summary>
    /// The place on this path that stands for one on another path through the same stops: as far short of the next
    /// mark, but on the same leg.
    /// </summary>
    /// <param name="other">That path.</param>
    /// <param name="distance">The place on it.</param>
    /// <param name="leftOut">How many of its first stops this path lacks.</param>
    public double Matching(TrackPath other, double distance, int leftOut = 0)
    {
        var theirs = Math.Min(other.StopsBefore(distance - Tolerance), other.Stops.Count - 1);
        var next = theirs - leftOut;
        var toGo = other.marks[theirs] - distance;
        return other.marks[theirs] == marks[next]
            ? distance
            : Math.Max(marks[next] - toGo, marks[Math.Max(0, next - 1)]);
    }

    /// <summary>How many marks lie short of a distance.</summary>
    public int StopsBefore(double distance)
    {
        var found = marks.AsSpan().BinarySearch(distance);
        return found >= 0 ? found : ~found;
    }

    /// <summary>
    /// The length of the shortest ring that the path goes all the way round, m; infinite if it uses no track twice.
    /// </summary>
    public double ShortestLap()
    {
        Dictionary<RunningTrack, Segment> lastLap = [];
        var shortest = double.PositiveInfinity;
        foreach (var segment in Segments)
        {
            if (lastLap.TryGetValue(segment.Track, out var before))
            {
                shortest = Math.Min(shortest, segment.Start - before.Start);
            }

            lastLap[segment.Track] = segment;
        }

        return shortest;
    }

    /// <summary>The distance at which the head first reaches a place, or null if it never does.</summary>
    public double? DistanceTo(string lineId, double chainage) =>
        Segments
            .Where(segment => segment.Track.Line.Id == lineId && segment.Track.Edge.Holds(chainage, chainage))
            .Select(segment => (double?)segment.DistanceAt(chainage))
            .FirstOrDefault(distance => distance >= -Tolerance && distance <= Length + Tolerance);
}
