using TrainSim.Simulator.Disturbances;
using TrainSim.Simulator.Setup;
using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Safety;

/// <summary>
/// The speed limits on the track, lasting and temporary, as the monitor reads them from the scenario for itself.
/// </summary>
internal sealed class PostedLimits
{
    /// <summary>By <see cref="Slot"/>, and along the running track.</summary>
    private readonly StepProfile[] lasting;

    /// <summary>The lowest of each.</summary>
    private readonly double[] lowestLasting;

    /// <summary>
    /// By <see cref="Slot"/>: those that have begun. One that has ended is dropped when a train next meets it.
    /// </summary>
    private readonly List<Restriction>[] begun;

    private readonly PriorityQueue<Restriction, double> coming = new();
    private double now;

    public PostedLimits(Scenario scenario)
    {
        List<RunningTrack> tracks = [.. scenario.Network.Edges.SelectMany(BothWays)];
        lasting =
        [
            .. tracks.Select(track => new StepProfile(track.SpeedLimits.Select(limit => (limit.Start, limit.Value)))),
        ];
        lowestLasting = [.. lasting.Select(limits => limits.Min)];
        begun = [.. tracks.Select(_ => new List<Restriction>())];
        var byLine = tracks.ToLookup(track => track.Line);
        foreach (var restriction in scenario.Disturbances.OfType<SpeedRestriction>())
        {
            foreach (
                var track in byLine[restriction.Line]
                    .Where(track => track.Direction == (restriction.Direction ?? track.Direction))
                    .Where(track => track.Edge.Overlaps(restriction.Low, restriction.High))
            )
            {
                double[] ends = [track.Along(restriction.Low), track.Along(restriction.High)];
                coming.Enqueue(
                    new(Slot(track), ends.Min(), ends.Max(), restriction.Speed, restriction.Until),
                    restriction.From
                );
            }
        }
    }

    /// <summary>Times must rise.</summary>
    public void AdvanceTo(double time)
    {
        now = time;
        while (coming.TryPeek(out var restriction, out var begins) && begins <= time)
        {
            begun[restriction.Slot].Add(coming.Dequeue());
        }
    }

    /// <summary>Whether a speed breaks no limit anywhere on a track.</summary>
    public bool IsWithinAll(RunningTrack track, double speed)
    {
        var slot = Slot(track);
        return speed <= lowestLasting[slot] && begun[slot].Count == 0;
    }

    /// <summary>The lowest lasting limit on a stretch of a track, m/s.</summary>
    public double LastingOn(RunningTrack track, double from, double to) => lasting[Slot(track)].MinBetween(from, to);

    /// <summary>The lowest temporary one, m/s; infinite if there is none.</summary>
    public double TemporaryOn(RunningTrack track, double from, double to)
    {
        var lowest = double.PositiveInfinity;
        var restrictions = begun[Slot(track)];
        for (var i = restrictions.Count - 1; i >= 0; i--)
        {
            var restriction = restrictions[i];
            if (restriction.Until <= now)
            {
                restrictions.RemoveAt(i);
            }
            else if (to > restriction.Start && from < restriction.End)
            {
                lowest = Math.Min(lowest, restriction.Speed);
            }
        }

        return lowest;
    }

    /// <summary>A train may be on an edge either way round, even where none should be.</summary>
    private static RunningTrack[] BothWays(TrackEdge edge) =>
        [new(edge, Direction.Up, edge.Index), new(edge, Direction.Down, edge.Index)];

    private static int Slot(RunningTrack track) => (2 * track.Edge.Index) + (track.Direction == Direction.Up ? 0 : 1);

    private sealed record Restriction(int Slot, double Start, double End, double Speed, double Until);
}
