namespace TrainSim.Simulator.Paths;

/// <summary>Dijkstra's search over path nodes, in which the nodes bear the costs. Ties go to the lower index.</summary>
internal sealed class NodeSearch
{
    private readonly Dictionary<PathNode, (double Cost, PathNode? Before)> reached = [];
    private readonly List<PathNode> order = [];

    /// <param name="sources">Where it starts.</param>
    /// <param name="onward">
    /// The nodes that one leads to. It is asked once for each, and may use what is found so far.
    /// </param>
    /// <param name="cost">Of passing a node.</param>
    public NodeSearch(
        IEnumerable<PathNode> sources,
        Func<PathNode, NodeSearch, IEnumerable<PathNode>> onward,
        Func<PathNode, double> cost
    )
    {
        PriorityQueue<(PathNode Node, PathNode? Before), (double Cost, int Index)> open = new();
        foreach (var source in sources)
        {
            open.Enqueue((source, null), (cost(source), source.Index));
        }

        while (open.TryDequeue(out var step, out var priority))
        {
            if (!reached.TryAdd(step.Node, (priority.Cost, step.Before)))
            {
                continue;
            }

            order.Add(step.Node);
            foreach (var next in onward(step.Node, this))
            {
                open.Enqueue((next, step.Node), (priority.Cost + cost(next), next.Index));
            }
        }
    }

    /// <summary>The cheapest first.</summary>
    public IReadOnlyList<PathNode> Reached => order;

    /// <summary>With the node's own; infinite for one that was not reached.</summary>
    public double CostTo(PathNode node) =>
        reached.TryGetValue(node, out var found) ? found.Cost : double.PositiveInfinity;

    /// <summary>From a node that was reached back to a source.</summary>
    public IEnumerable<PathNode> BackFrom(PathNode last)
    {
        for (var node = last; node is not null; node = reached[node].Before)
        {
            yield return node;
        }
    }
}
