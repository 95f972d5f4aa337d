using System.Runtime.CompilerServices;
using TrainSim.PowerModel.Feeding;

namespace TrainSim.PowerModel.Flow;

/// <summary>
/// Solves the circuit with every source and load replaced by its tangent: at each node a conductance to earth and a
/// current injected. Nodes are the buses and then the loads. Loads lie in chains along conductors and are eliminated
/// first, so the buses' pattern never changes and the cost is linear in loads plus buses.
/// </summary>
/// <remarks>
/// Each elimination is a star-mesh transform. Keeping a node's conductance to earth apart from its links means that
/// nothing is ever subtracted, so two loads at one place lose no digits.
/// </remarks>
internal sealed class LinearNetwork
{
    /// <summary>Ω. Stands for none, between two things at one place.</summary>
    private const double LeastResistance = 1e-8;

    /// <summary>
    /// S. Stands for none, in a section that nothing ties to earth. Across a kilovolt it passes a tenth of the load
    /// flow's tolerance.
    /// </summary>
    private const double LeastPivot = 1e-8;

    private readonly Circuit circuit;
    private readonly BusElimination order;
    private readonly double[] links;

    /// <summary>
    /// The links as the conductors with no load on them make them, which lasts for all the iterations of a load flow.
    /// </summary>
    private readonly double[] bareLinks;

    private readonly Chain[] chains;

    /// <summary>The first <see cref="loadedCount"/> are the conductors with loads on them.</summary>
    private readonly int[] loaded;

    private int loadedCount;
    private Chained[] chained = [];

    /// <param name="circuit">The buses and conductors.</param>
    /// <param name="resistances">Of each conductor from end to end, Ω, in place of its own. Then no load may be placed.</param>
    public LinearNetwork(Circuit circuit, IReadOnlyList<double>? resistances = null)
    {
        (this.circuit, order) = (circuit, new(circuit));
        (links, bareLinks, loaded) = (
            new double[order.LinkCount],
            new double[order.LinkCount],
            new int[circuit.Conductors.Length]
        );
        (chains, Nodes) = (new Chain[loaded.Length], new Node[circuit.BusCount]);
        for (var i = 0; i < chains.Length; i++)
        {
            var conductor = circuit.Conductors[i];
            chains[i] = new()
            {
                From = conductor.From,
                To = conductor.To,
                Link = order.ConductorLinks[i],
                First = -1,
                Bare = resistances is null
                    ? Conductance(conductor, conductor.End - conductor.Start)
                    : 1 / Math.Max(LeastResistance, resistances[i]),
            };
        }

        for (var bus = 0; bus < circuit.BusCount; bus++)
        {
            Nodes[bus].Section = circuit.Sections[bus];
        }
    }

    /// <summary>It may be longer than is in use.</summary>
    public Node[] Nodes { get; private set; }

    public Span<Node> Buses => Nodes.AsSpan(0, circuit.BusCount);

    private ReadOnlySpan<int> Loaded => loaded.AsSpan(0, loadedCount);

    public Span<Node> NodesOf(ReadOnlySpan<Load> loads) => Nodes.AsSpan(circuit.BusCount, loads.Length);

    /// <summary>The buses, and then the loads' nodes.</summary>
    public Span<Node> NodesWith(ReadOnlySpan<Load> loads) => Nodes.AsSpan(0, circuit.BusCount + loads.Length);

    /// <summary>Takes the last targets as the solution.</summary>
    public void TakeTargets(ReadOnlySpan<Load> loads)
    {
        foreach (ref var node in NodesWith(loads))
        {
            node.Voltage = node.Target;
        }
    }

    /// <summary>Threads the loads onto their conductors, and gives each node its section.</summary>
    public void Place(ReadOnlySpan<Load> loads)
    {
        Reserve(loads.Length);
        foreach (var conductor in Loaded)
        {
            chains[conductor].First = -1;
        }

        for (var i = 0; i < loads.Length; i++)
        {
            Thread(loads, i);
        }

        bareLinks.AsSpan().Clear();
        loadedCount = 0;
        for (var i = 0; i < chains.Length; i++)
        {
            ref var chain = ref chains[i];
            if (chain.First < 0)
            {
                bareLinks[chain.Link] += chain.ToFirst = chain.Bare;
            }
            else
            {
                loaded[loadedCount++] = i;
                Measure(ref chain, circuit.Conductors[i], loads);
            }
        }
    }

    /// <summary>
    /// Sets each node's <see cref="Node.Target"/>. Returns false if the tangents make the network unstable, as they do
    /// past the nose of the power curve; the targets then only point the way that the voltages would run.
    /// </summary>
    public bool Solve()
    {
        bareLinks.AsSpan().CopyTo(links);
        var isStable = EliminateLoads() & EliminateBuses();
        SubstituteBuses();
        SubstituteLoads();
        return isStable;
    }

    /// <summary>The heat in the conductors at the nodes' voltages, W.</summary>
    public double Loss()
    {
        var (loss, nodes, buses) = (0.0, Nodes, circuit.BusCount);
        foreach (ref readonly var chain in chains.AsSpan())
        {
            var (before, conductance) = (nodes[chain.From].Voltage, chain.ToFirst);
            for (var load = chain.First; load >= 0; load = chained[load].Next)
            {
                var after = nodes[buses + load].Voltage;
                (loss, before, conductance) = (
                    loss + (conductance * (after - before) * (after - before)),
                    after,
                    chained[load].ToNext
                );
            }

            var drop = nodes[chain.To].Voltage - before;
            loss += conductance * drop * drop;
        }

        return loss;
    }

    private static double Conductance(in Conductor conductor, double length) =>
        1 / double.MaxNative(LeastResistance, length * conductor.Resistance);

    /// <summary>
    /// Makes a node's pivot positive, if need be by tying the node to its present voltage. With positive pivots an
    /// excess of load always moves every voltage down, which is what keeps the search on the upper branch.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Pivot(ref Node node, double links)
    {
        var pivot = node.Earth + links;
        var isStable = pivot > -LeastPivot;
        if (pivot < LeastPivot)
        {
            var added = Math.Max(-pivot, LeastPivot) - pivot;
            (node.Earth, node.Injected, pivot) = (
                node.Earth + added,
                node.Injected + (added * node.Voltage),
                pivot + added
            );
        }

        node.PerPivot = 1 / pivot;
        return isStable;
    }

    private static void Share(in Node eliminated, double link, ref Node neighbour)
    {
        var share = link * eliminated.PerPivot;
        neighbour.Earth += share * eliminated.Earth;
        neighbour.Injected += share * eliminated.Injected;
    }

    private void Reserve(int loads)
    {
        if (loads > chained.Length)
        {
            var nodes = Nodes;
            chained = new Chained[Math.Max(64, 2 * loads)];
            Array.Resize(ref nodes, circuit.BusCount + chained.Length);
            Nodes = nodes;
        }
    }

    /// <summary>Trains come in the order in which they entered, so each is most often the rearmost yet.</summary>
    private void Thread(ReadOnlySpan<Load> loads, int load)
    {
        ref var own = ref chained[load];
        ref var chain = ref chains[
            own.Conductor = circuit.ConductorAt(loads[load].Track, loads[load].Along, own.Conductor)
        ];
        ref var next = ref chain.First;
        while (next >= 0 && loads[next].Along < loads[load].Along)
        {
            next = ref chained[next].Next;
        }

        (own.Next, next) = (next, load);
        Nodes[circuit.BusCount + load].Section = Nodes[chain.From].Section;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Measure(ref Chain chain, in Conductor conductor, ReadOnlySpan<Load> loads)
    {
        (chain.ToFirst, chain.Last) = (Conductance(conductor, loads[chain.First].Along - conductor.Start), -1);
        for (var load = chain.First; load >= 0; load = chained[load].Next)
        {
            ref var own = ref chained[load];
            (own.Before, chain.Last) = (chain.Last, load);
            own.ToNext = Conductance(
                conductor,
                (own.Next < 0 ? conductor.End : loads[own.Next].Along) - loads[load].Along
            );
        }
    }

    private bool EliminateLoads()
    {
        var (nodes, buses, isStable) = (Nodes, circuit.BusCount, true);
        foreach (var conductor in Loaded)
        {
            ref readonly var chain = ref chains[conductor];
            var toStart = chain.ToFirst;
            for (var load = chain.First; load >= 0; )
            {
                ref var own = ref chained[load];
                ref var node = ref nodes[buses + load];
                isStable &= Pivot(ref node, toStart + own.ToNext);
                Share(node, toStart, ref nodes[chain.From]);
                Share(node, own.ToNext, ref nodes[own.Next < 0 ? chain.To : buses + own.Next]);
                (own.ToStart, toStart, load) = (toStart, toStart * own.ToNext * node.PerPivot, own.Next);
            }

            links[chain.Link] += toStart;
        }

        return isStable;
    }

    private bool EliminateBuses()
    {
        var (nodes, fill, isStable) = (Nodes, 0, true);
        foreach (var step in order.Steps)
        {
            var neighbours = order.Neighbours.AsSpan(step.First, step.Count);
            var total = 0.0;
            foreach (var neighbour in neighbours)
            {
                total += links[neighbour.Link];
            }

            ref var node = ref nodes[step.Bus];
            isStable &= Pivot(ref node, total);
            for (var i = 0; i < neighbours.Length; i++)
            {
                var link = links[neighbours[i].Link];
                Share(node, link, ref nodes[neighbours[i].Bus]);
                for (var other = 0; other < i; other++)
                {
                    links[order.Fills[fill++]] += link * links[neighbours[other].Link] * node.PerPivot;
                }
            }
        }

        return isStable;
    }

    private void SubstituteBuses()
    {
        var (nodes, steps, neighbours) = (Nodes, order.Steps, order.Neighbours);
        for (var i = steps.Length - 1; i >= 0; i--)
        {
            var step = steps[i];
            ref var node = ref nodes[step.Bus];
            var current = node.Injected;
            foreach (var neighbour in neighbours.AsSpan(step.First, step.Count))
            {
                current += links[neighbour.Link] * nodes[neighbour.Bus].Target;
            }

            node.Target = current * node.PerPivot;
        }
    }

    private void SubstituteLoads()
    {
        var (nodes, buses) = (Nodes, circuit.BusCount);
        foreach (var conductor in Loaded)
        {
            ref readonly var chain = ref chains[conductor];
            var (start, next) = (nodes[chain.From].Target, nodes[chain.To].Target);
            for (var load = chain.Last; load >= 0; )
            {
                ref readonly var own = ref chained[load];
                ref var node = ref nodes[buses + load];
                next = node.Target = (node.Injected + (own.ToStart * start) + (own.ToNext * next)) * node.PerPivot;
                load = own.Before;
            }
        }
    }

    /// <summary>
    /// A conductor: its buses and their link, its first and last loads (−1 for none), its conductance from end to end,
    /// and that from its start to its first load.
    /// </summary>
    private struct Chain
    {
        public int From;
        public int To;
        public int Link;
        public int First;
        public int Last;
        public double Bare;
        public double ToFirst;
    }

    /// <summary>
    /// A load's place on its conductor: its neighbours (−1 for a bus), and its conductances to the next and, once those
    /// before are gone, to the start.
    /// </summary>
    private struct Chained
    {
        public int Conductor;
        public int Before;
        public int Next;
        public double ToNext;
        public double ToStart;
    }
}
