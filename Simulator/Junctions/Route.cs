using TrainSim.Simulator.Protection;
using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Junctions;

/// <summary>
/// Passages that are locked all together or not at all: from one place where a train can wait to the next.
/// </summary>
internal sealed class Route
{
    private Route(Passage[] passages, int first, int end, double waitingPlace)
    {
        First = first;
        End = end;
        Entry = passages[first];
        Exit = passages[end - 1];
        Gates = [Entry, .. passages[(first + 1)..end].Where(passage => passage.Site.HasPoints)];
        WaitingPlace = waitingPlace;
        IsMerge = end == first + 1 && Entry.IsMerge;
        Description = IsMerge
            ? $"from {Entry.Approach.Line.Id} to {Entry.Onto.Line.Id}"
            : $"from {NameOf(Entry.Approach)} to {NameOf(Exit.Onto)}";
    }

    /// <summary>The index of its first passage among the movement's.</summary>
    public int First { get; }

    /// <summary>The index of the first passage beyond it.</summary>
    public int End { get; }

    public Passage Entry { get; }

    public Passage Exit { get; }

    /// <summary>The passages before which a shorter train might wait: the first, and any with points.</summary>
    public Passage[] Gates { get; }

    /// <summary>How far a reported head surely gets without it, m.</summary>
    public double WaitingPlace { get; }

    /// <summary>Whether it is one merge with flyovers, and nothing else.</summary>
    public bool IsMerge { get; }

    /// <summary>From where to where, for events.</summary>
    public string Description { get; }

    /// <summary>Gives each passage of a movement its route.</summary>
    /// <param name="passages">In running order.</param>
    /// <param name="path">The movement's.</param>
    /// <param name="signalling">The movement's.</param>
    /// <param name="length">The train's, m.</param>
    /// <param name="error">The most that its reports are off, m.</param>
    public static void Divide(
        Passage[] passages,
        TrackPath path,
        SignallingSystem signalling,
        double length,
        double error
    )
    {
        var first = 0;
        for (var next = 1; next <= passages.Length; next++)
        {
            if (next < passages.Length && !CanWaitFor(passages[next], passages.AsSpan(first..next)))
            {
                continue;
            }

            Route route = new(passages, first, next, signalling.SureReach(passages[first].FoulingPoint));
            for (; first < next; first++)
            {
                passages[first].Route = route;
            }
        }

        bool CanWaitFor(Passage passage, ReadOnlySpan<Passage> before)
        {
            if (before is [{ IsMerge: true }] && passage.IsMerge)
            {
                return true;
            }

            if (passage.RunsOn || passage.Node < before[^1].Node + TrackPath.Tolerance)
            {
                return false;
            }

            var furthest = signalling.SureReach(passage.FoulingPoint) - error;
            var stop = path.StopsBefore(before[0].FoulingPoint);
            var stopsBetween = stop < path.Stops.Count && path.Stops[stop].Distance <= furthest;
            return stopsBetween || furthest - length >= PointsClearAt(before);
        }
    }

    public static string NameOf(RunningTrack track) => $"{track.Line.Id} {track.Edge.Name}";

    private static double PointsClearAt(ReadOnlySpan<Passage> passages)
    {
        var clear = passages[0].Node;
        foreach (var passage in passages)
        {
            clear = passage.Site.HasPoints ? passage.Clear : clear;
        }

        return clear;
    }
}
