namespace TrainSim.Simulator.Track;

/// <summary>How far an alignment must be known behind its first stop and beyond its last, m.</summary>
internal sealed record AlignmentRequest(TrackPath Path, double Behind, double Beyond);

/// <summary>
/// Turns paths into alignments. It must know all paths, since the turns that each takes decide which tracks lie around
/// the others.
/// </summary>
internal sealed class AlignmentBuilder
{
    private readonly double foulingDistance;

    /// <summary>The approaches that paths take; and those with the overruns' too.</summary>
    private readonly ILookup<RunningTrack, RunningTrack> run;
    private readonly ILookup<RunningTrack, RunningTrack> possible;

    /// <param name="requests">Between them they take every turn that any later one will.</param>
    /// <param name="foulingDistance">m.</param>
    public AlignmentBuilder(IReadOnlyList<AlignmentRequest> requests, double foulingDistance)
    {
        this.foulingDistance = foulingDistance;
        run = Approaches(requests.Select(request => request.Path.Segments));
        possible = Approaches(requests.Select(request => request.Path.Segments.Concat(Overrun(request))));
    }

    public TrackAlignment Align(AlignmentRequest request) =>
        new(request.Path, Overrun(request), Behind(request)) { OverrunEnd = request.Path.Length + request.Beyond };

    /// <summary>For each track, the tracks from which some alignment enters it.</summary>
    public static ILookup<RunningTrack, RunningTrack> Approaches(IEnumerable<IEnumerable<Segment>> alignments) =>
        alignments
            .SelectMany(segments => segments.Zip(segments.Skip(1), (from, to) => (From: from.Track, To: to.Track)))
            .Distinct()
            .ToLookup(movement => movement.To, movement => movement.From);

    /// <summary>
    /// An overrun keeps to its own side and out of sidings. At a junction the points are set for the track that fewest
    /// other approaches lead to. But a train that ends its trip foul of the junction is in their way however the points
    /// lie, so its overrun is the track that most do.
    /// </summary>
    private List<Segment> Overrun(AlignmentRequest request)
    {
        List<Segment> overrun = [];
        for (
            var last = request.Path.Segments[^1];
            last.End < request.Path.Length + request.Beyond && last.Track.Next.Count > 0;
            last = overrun[^1]
        )
        {
            var from = last.Track;
            var sign = last.End - request.Path.Length < foulingDistance ? -1 : 1;
            var to = from.Next.MinBy(next =>
                (next.Cost, sign * run[next].Count(other => other != from), !run[next].Contains(from), next.Index)
            )!;
            overrun.Add(new(to, last.End));
        }

        return overrun;
    }

    private List<Segment> Behind(AlignmentRequest request)
    {
        List<Segment> found = [request.Path.Segments[0]];
        HashSet<RunningTrack> seen = [];
        for (var i = 0; i < found.Count; i++)
        {
            var (track, start) = found[i];
            if (start > -request.Behind)
            {
                var before = track.Previous.Count == 1 ? track.Previous : possible[track];
                found.AddRange(
                    before.Where(seen.Add).Select(previous => new Segment(previous, start - previous.Length))
                );
            }
        }

        return found[1..];
    }
}
