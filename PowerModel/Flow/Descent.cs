using static System.Double;

namespace TrainSim.PowerModel.Flow;

/// <summary>
/// Comes down on a load flow's solution from the highest voltages that there can be. It is slow, but cannot pass the
/// highest solution.
/// </summary>
internal sealed class Descent(LinearNetwork network, Feed[] feeds)
{
    private const int UsualIterations = 60;

    public FlowResult Solve(ReadOnlySpan<Load> loads, int mostIterations)
    {
        foreach (ref var node in network.NodesWith(loads))
        {
            node.Voltage = node.Top;
        }

        var residual = PositiveInfinity;
        var fall = Tangents.LongestFall;
        for (var iteration = 1; iteration <= mostIterations; iteration++)
        {
            Linearise(loads, fall);
            var isStable = network.Solve();
            residual = Mismatch(loads);
            if (isStable && residual <= Tangents.Tolerance)
            {
                network.TakeTargets(loads);
                return new(FlowStatus.Solved, iteration, residual);
            }

            var wanted = FallWanted(loads);
            Step(loads, fall);
            fall = NextFall(fall, wanted, iteration);
        }

        return new(FlowStatus.NotConverged, mostIterations, residual);
    }

    /// <summary>
    /// Where what is fed all but equals what is taken, a long fall steepens the lines so that the step is short, and a
    /// short one cuts it short. A descent that drags on is swinging between the two, and takes their geometric mean.
    /// </summary>
    private static double NextFall(double fall, double wanted, int iteration)
    {
        var next = Math.Clamp(2 * wanted, 1e-6, Tangents.LongestFall);
        return iteration > UsualIterations ? Math.Sqrt(fall * next) : next;
    }

    /// <summary>Of the way down to a node's target.</summary>
    private static double ShareOpen(in Node node, double reachable) =>
        reachable > node.Target ? (reachable - node.Voltage) / (node.Target - node.Voltage) : 1;

    /// <summary>
    /// Replaces each curve by a line through its present point: its tangent, made steeper if the curve dips below that
    /// within a given fall.
    /// </summary>
    private void Linearise(ReadOnlySpan<Load> loads, double fall)
    {
        Tangents.Connect(feeds, network.Buses);
        var nodes = network.NodesOf(loads);
        for (var i = 0; i < loads.Length; i++)
        {
            ref var node = ref nodes[i];
            node.Draw(loads[i].LineBelow(node.Voltage, node.Voltage * (1 - fall)));
        }
    }

    private double Mismatch(ReadOnlySpan<Load> loads)
    {
        var worst = Tangents.Mismatch(feeds, network.Buses);
        var nodes = network.NodesOf(loads);
        for (var i = 0; i < loads.Length; i++)
        {
            worst = MaxNative(worst, nodes[i].Mismatch(loads[i].At(nodes[i].Target).Current));
        }

        return worst;
    }

    /// <summary>The largest that any load wants, as a share of its voltage.</summary>
    private double FallWanted(ReadOnlySpan<Load> loads)
    {
        var wanted = 0.0;
        var nodes = network.NodesOf(loads);
        for (var i = 0; i < loads.Length; i++)
        {
            if (!loads[i].IsResistorAt(nodes[i]))
            {
                wanted = Math.Max(wanted, 1 - (nodes[i].Target / nodes[i].Voltage));
            }
        }

        return wanted;
    }

    /// <summary>
    /// Moves all voltages toward their targets by the share that the most hindered can. Every node then still draws at
    /// least what reaches it, and none is below the highest solution.
    /// </summary>
    private void Step(ReadOnlySpan<Load> loads, double fall)
    {
        var share = 1.0;
        foreach (var feed in feeds)
        {
            ref var bus = ref network.Buses[feed.Bus];
            share = MinNative(share, ShareOpen(bus, feed.Toward(bus.Voltage, bus.Target)));
        }

        var nodes = network.NodesOf(loads);
        for (var i = 0; i < loads.Length; i++)
        {
            share = MinNative(share, ShareOpen(nodes[i], loads[i].Reachable(nodes[i], fall)));
        }

        foreach (ref var node in network.NodesWith(loads))
        {
            node.Voltage = MinNative(MaxNative(node.Voltage + (share * (node.Target - node.Voltage)), 0), node.Voltage);
        }
    }
}
