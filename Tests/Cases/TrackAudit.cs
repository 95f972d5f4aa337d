using TrainSim.Simulator.Track;

namespace TrainSim.Tests.Cases;

/// <summary>
/// A train at one instant: its tail, its head and the end of the track that must be clear ahead of it, m along its
/// path.
/// </summary>
internal sealed record PlacedTrain(string Name, IReadOnlyList<Segment> Path, double Tail, double Head, double Reach);

/// <summary>
/// Compares every pair of trains on the physical track, by chainage. It shares nothing with the safety monitor.
/// </summary>
internal static class TrackAudit
{
    private const double Tolerance = 1e-3;

    public static List<string> Faults(
        IReadOnlyList<PlacedTrain> trains,
        IReadOnlyList<Crossing> crossings,
        double foulingDistance
    )
    {
        List<Piece> pieces = [];
        List<Fouling> foulings = [];
        foreach (var train in trains)
        {
            AddPieces(pieces, train, train.Tail, train.Head, isBody: true);
            AddPieces(pieces, train, train.Head, train.Reach, isBody: false);
            AddFoulings(foulings, train, crossings, train.Reach + foulingDistance);
        }

        return [.. InPairs(pieces, Fault), .. InPairs(foulings, Fault)];
    }

    private static IEnumerable<string> InPairs<T>(List<T> all, Func<T, T, string?> faultOf)
    {
        for (var i = 0; i < all.Count; i++)
        {
            for (var j = i + 1; j < all.Count; j++)
            {
                if (faultOf(all[i], all[j]) is { } fault)
                {
                    yield return fault;
                }
            }
        }
    }

    private static string? Fault(Piece one, Piece other)
    {
        var shared = Math.Min(one.High, other.High) - Math.Max(one.Low, other.Low);
        if (one.Track.Edge != other.Track.Edge || shared < Tolerance || one.Train == other.Train)
        {
            return null;
        }

        // Two trains in file may both need track that neither is on yet.
        var fault = (one.Track.Direction == other.Track.Direction, one.IsBody, other.IsBody) switch
        {
            (false, _, _) => "meet head-on",
            (true, true, true) => "collide",
            (true, false, false) => null,
            _ => "are too close",
        };
        return fault is null ? null : $"{one.Train} and {other.Train} {fault}";
    }

    private static string? Fault(Fouling one, Fouling other)
    {
        var meet = one.Junction == other.Junction && one.From != other.From && one.Train != other.Train;
        return meet
            ? $"{one.Train} and {other.Train} meet at a {(one.Junction is Crossing ? "crossing" : "switch")}"
            : null;
    }

    private static void AddPieces(List<Piece> pieces, PlacedTrain train, double from, double to, bool isBody)
    {
        for (var i = 0; i < train.Path.Count && train.Path[i].Start < to; i++)
        {
            var segment = train.Path[i];
            if (segment.End > from)
            {
                var start = segment.ChainageAt(from);
                var end = segment.ChainageAt(to);
                pieces.Add(new(train.Name, segment.Track, Math.Min(start, end), Math.Max(start, end), isBody));
            }
        }
    }

    private static void AddFoulings(
        List<Fouling> foulings,
        PlacedTrain train,
        IReadOnlyList<Crossing> crossings,
        double to
    )
    {
        bool IsFoulOf(double distance) => distance - train.Tail > Tolerance && to - distance > Tolerance;
        for (var i = 0; i < train.Path.Count; i++)
        {
            var (track, start) = train.Path[i];
            if (i > 0 && IsFoulOf(start))
            {
                foulings.Add(new(train.Name, track, train.Path[i - 1].Track.Edge));
            }

            foreach (var crossing in crossings)
            {
                var arm = crossing.One.Edge == track.Edge.Index ? crossing.One : crossing.Other;
                var chainage = track.Edge.Start + (Math.Sign(track.Edge.End - track.Edge.Start) * arm.Along);
                if (arm.Edge == track.Edge.Index && IsFoulOf(train.Path[i].DistanceAt(chainage)))
                {
                    // A train that turns from the one track onto the other may be followed by another that does.
                    var isOnBoth =
                        foulings.RemoveAll(other =>
                            other.Train == train.Name && other.Junction == (object)crossing && other.From != track.Edge
                        ) > 0;
                    foulings.Add(new(train.Name, crossing, isOnBoth ? null : track.Edge));
                }
            }
        }
    }

    /// <summary>A body, or the track ahead of one, between two chainages of an edge.</summary>
    private readonly record struct Piece(string Train, RunningTrack Track, double Low, double High, bool IsBody);

    /// <summary>
    /// A train that is foul of a crossing, or of the switch onto a track, and the edge by which it comes there.
    /// </summary>
    private readonly record struct Fouling(string Train, object Junction, TrackEdge? From);
}
