using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Junctions;

/// <summary>Finds the parts of edges that trains may use in both directions.</summary>
internal static class TwoWayTracks
{
    /// <summary>For each such edge, that part's two ends along it, m.</summary>
    public static IEnumerable<(TrackEdge Edge, double Start, double End)> In(IEnumerable<TrackUse> uses)
    {
        var used = UsedParts(uses);
        foreach (var (track, normal) in used.Where(each => !each.Key.IsAgainstEdge).OrderBy(each => each.Key.Index))
        {
            if (track.Reverse is null || !used.TryGetValue(track.Reverse, out var against))
            {
                continue;
            }

            var start = Math.Max(normal.Start, track.Length - against.End);
            var end = Math.Min(normal.End, track.Length - against.Start);
            if (end - start > TrackPath.Tolerance)
            {
                yield return (track.Edge, start, end);
            }
        }
    }

    /// <summary>For each track, from the first place that any train uses to the last.</summary>
    private static Dictionary<RunningTrack, (double Start, double End)> UsedParts(IEnumerable<TrackUse> uses)
    {
        Dictionary<RunningTrack, (double Start, double End)> used = [];
        foreach (var use in uses)
        {
            foreach (var segment in use.Alignment.Segments.Where(segment => use.Touches(segment.Start, segment.End)))
            {
                var start = Math.Max(0, use.From - segment.Start);
                var end = Math.Min(segment.Track.Length, use.To - segment.Start);
                var before = used.GetValueOrDefault(segment.Track, (Start: start, End: end));
                used[segment.Track] = (Math.Min(before.Start, start), Math.Max(before.End, end));
            }
        }

        return used;
    }
}
