using static System.Double;

namespace TrainSim.PowerModel.Flow;

/// <summary>
/// Newton's method from the nodes' present voltages. Each node goes its own way, as far as its next corner. It mostly
/// takes two or three iterations, but may not settle, or settle on a low solution.
/// </summary>
internal sealed class QuickSearch(LinearNetwork network, Feed[] feeds)
{
    private const int MostIterations = 20;

    public FlowResult Solve(ReadOnlySpan<Load> loads)
    {
        var nodes = network.NodesOf(loads);
        for (var i = 0; i < loads.Length; i++)
        {
            nodes[i].Draw(loads[i].At(nodes[i].Voltage));
        }

        var residual = PositiveInfinity;
        for (var iteration = 1; iteration <= MostIterations; iteration++)
        {
            Tangents.Connect(feeds, network.Buses);
            var isStable = network.Solve();
            residual = MaxNative(Tangents.Mismatch(feeds, network.Buses), StepLoads(loads));
            if (isStable && residual <= Tangents.Tolerance)
            {
                network.TakeTargets(loads);
                return new(FlowStatus.Solved, iteration, residual);
            }

            StepBuses();
        }

        return new(FlowStatus.NotConverged, MostIterations, residual);
    }

    /// <summary>
    /// Returns the loads' worst mismatch, A. The tangent that measures it at the target serves the next iteration too,
    /// unless the step is cut short.
    /// </summary>
    private double StepLoads(ReadOnlySpan<Load> loads)
    {
        var worst = 0.0;
        var nodes = network.NodesOf(loads);
        for (var i = 0; i < loads.Length; i++)
        {
            ref var node = ref nodes[i];
            ref readonly var load = ref loads[i];
            var tangent = load.At(node.Target);
            worst = MaxNative(worst, node.Mismatch(tangent.Current));
            node.Voltage = ClampNative(load.Reachable(node, Tangents.LongestFall), 0, node.Top);
            node.Draw(node.Voltage == node.Target ? tangent : load.At(node.Voltage));
        }

        return worst;
    }

    private void StepBuses()
    {
        var buses = network.Buses;
        foreach (ref readonly var feed in feeds.AsSpan())
        {
            ref var bus = ref buses[feed.Bus];
            bus.Target = feed.Toward(bus.Voltage, bus.Target);
        }

        foreach (ref var bus in buses)
        {
            bus.Voltage = ClampNative(bus.Target, 0, bus.Top);
        }
    }
}
