using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Safety;

/// <summary>
/// The trains that are foul of each switch and crossing at one instant. A train is foul of one from when it cannot stop
/// the fouling distance short of it, until its tail has passed.
/// </summary>
internal sealed class JunctionClaims
{
    /// <summary>By the edge's index.</summary>
    private readonly Arm[][] crossings;

    /// <summary>A number for each node at which a single line ends, counted on from the crossings.</summary>
    private readonly Dictionary<string, int> nodes;

    private readonly List<Fouling> foulings = new(64);

    public JunctionClaims(Network network)
    {
        var arms = network.Crossings.SelectMany(
            (crossing, i) => new Arm[] { new(i, 0, crossing.One), new(i, 1, crossing.Other) }
        );
        var byEdge = arms.ToLookup(arm => arm.Place.Edge);
        crossings = [.. network.Edges.Select(edge => byEdge[edge.Index].ToArray())];
        nodes = network
            .Lines.Where(line => line.IsSingle)
            .SelectMany(line => new[] { line.From, line.To })
            .OfType<string>()
            .Distinct()
            .Index()
            .ToDictionary(node => node.Item, node => network.Crossings.Count + node.Index);
    }

    public void Clear() => foulings.Clear();

    /// <summary>Notes the junctions on one segment of a train's way that lie between two of its distances.</summary>
    public void Add(int train, Segment[] segments, int index, double tail, double reach)
    {
        bool IsFoulOf(double distance) => tail + Claim.Tolerance < distance && distance < reach - Claim.Tolerance;
        var segment = segments[index];
        var track = segment.Track;
        if (index > 0 && IsFoulOf(segment.Start))
        {
            AddSwitches(train, segments[index - 1].Track, track);
        }

        foreach (var arm in crossings[track.Edge.Index])
        {
            if (IsFoulOf(segment.Start + track.OnEdge(arm.Place.Along)))
            {
                AddArm(train, arm);
            }
        }
    }

    public void FindHazards(List<Hazard> found)
    {
        foulings.Sort(
            static (one, other) =>
                one.Key != other.Key ? one.Key.CompareTo(other.Key) : one.Train.CompareTo(other.Train)
        );
        for (var i = 0; i < foulings.Count; i++)
        {
            var one = foulings[i];
            for (var j = i + 1; j < foulings.Count && foulings[j].Key == one.Key; j++)
            {
                if (foulings[j].Side != one.Side && foulings[j].Train != one.Train)
                {
                    found.Add(new(one.Train, foulings[j].Train, one.Kind));
                }
            }
        }
    }

    /// <summary>
    /// Each end of an edge is a switch of its own, and its sides are the edges that meet it. Only at a junction of
    /// plain double tracks do trains follow each other over the one at which they part.
    /// </summary>
    private void AddSwitches(int train, RunningTrack from, RunningTrack to)
    {
        foulings.Add(
            new(HazardKind.Converging, (2 * to.Edge.Index) + (to.IsAgainstEdge ? 1 : 0), from.Edge.Index, train)
        );
        var changesLine = from.ExitNode is not null && to.EntryNode is not null;
        if (!(changesLine && from.IsOwnSide && to.IsOwnSide))
        {
            foulings.Add(
                new(HazardKind.Converging, (2 * from.Edge.Index) + (from.IsAgainstEdge ? 0 : 1), to.Edge.Index, train)
            );
        }

        if (changesLine && (from.Line.IsSingle || to.Line.IsSingle))
        {
            var way = ((long)from.Edge.Index << 32) + to.Edge.Index;
            foulings.Add(new(HazardKind.Crossing, nodes[from.ExitNode!], way, train));
        }
    }

    /// <summary>
    /// A train that goes from one track of a crossing onto the other has a way of its own, on which others may follow.
    /// </summary>
    private void AddArm(int train, Arm arm)
    {
        Fouling other = new(HazardKind.Crossing, arm.Crossing, 1 - arm.Side, train);
        foulings.Add(other with { Side = foulings.Remove(other) ? 2 : arm.Side });
    }

    /// <summary>One of the two tracks of a crossing.</summary>
    private sealed record Arm(int Crossing, int Side, EdgePlace Place);

    private readonly record struct Fouling(HazardKind Kind, int Junction, long Side, int Train)
    {
        /// <summary>Tells apart all junctions of both kinds.</summary>
        public int Key => Kind == HazardKind.Crossing ? ~Junction : Junction;
    }
}
