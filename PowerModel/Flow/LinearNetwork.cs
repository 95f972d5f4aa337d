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

    /// <summary>S. Stands for none, in a section that nothing ties to earth. Across a kilovolt it passes a tenth of the load flow's tolerance.</summary>
    private const double LeastPivot = 1e-8;

    private readonly Circuit circuit;
    private readonly BusElimination order;
    private readonly double[] links;

    /// <summary>For each conductor, its first load or −1, and the conductance from its start to that load or to its end.</summary>
    private readonly (int Load, double Conductance)[] firsts;

    private Chained[] chain = [];

    public LinearNetwork(Circuit circuit)
    {
        (this.circuit, order) = (circuit, new(circuit));
        links = new double[order.LinkCount];
        firsts = new (int, double)[circuit.Conductors.Length];
        Nodes = new Node[circuit.BusCount];
    }

    /// <summary>It may be longer than is in use.</summary>
    public Node[] Nodes { get; private set; }

    /// <summary>Threads the loads onto their conductors, and gives each node its section.</summary>
    public void Place(ReadOnlySpan<Load> loads)
    {
        Reserve(loads.Length);
        Array.Fill(firsts, (-1, 0));
        for (var i = 0; i < loads.Length; i++)
        {
            // Trains come in the order in which they entered, so each is most often the rearmost yet.
            var conductor = circuit.ConductorAt(loads[i].Track, loads[i].Along);
            ref var next = ref firsts[conductor].Load;
            while (next >= 0 && loads[next].Along < loads[i].Along)
            {
                next = ref chain[next].Next;
            }

            (chain[i].Next, next) = (next, i);
            Nodes[circuit.BusCount + i].Section = circuit.Sections[circuit.Conductors[conductor].From];
        }

        for (var i = 0; i < firsts.Length; i++)
        {
            MeasureChain(i, loads);
        }

        for (var bus = 0; bus < circuit.BusCount; bus++)
        {
            Nodes[bus].Section = circuit.Sections[bus];
        }
    }

    /// <summary>
    /// Sets each node's <see cref="Node.Target"/>. Returns false if the tangents make the network unstable, as they do
    /// past the nose of the power curve; the targets then only point the way that the voltages would run.
    /// </summary>
    public bool Solve(int loadCount)
    {
        Array.Clear(links);
        var isStable = true;
        for (var conductor = 0; conductor < firsts.Length; conductor++)
        {
            isStable &= EliminateLoads(conductor);
        }

        isStable &= EliminateBuses();
        SubstituteBuses();
        for (var conductor = 0; loadCount > 0 && conductor < firsts.Length; conductor++)
        {
            SubstituteLoads(conductor);
        }

        return isStable;
    }

    /// <summary>The heat in the conductors at the nodes' voltages, W.</summary>
    public double Loss()
    {
        var loss = 0.0;
        for (var i = 0; i < firsts.Length; i++)
        {
            var ((load, conductance), conductor) = (firsts[i], circuit.Conductors[i]);
            for (var before = Nodes[conductor.From].Voltage; ; (load, conductance) = (chain[load].Next, chain[load].ToNext))
            {
                var after = Nodes[load < 0 ? conductor.To : circuit.BusCount + load].Voltage;
                (loss, before) = (loss + (conductance * (after - before) * (after - before)), after);
                if (load < 0)
                {
                    break;
                }
            }
        }

        return loss;
    }

    /// <summary>
    /// Makes a node's pivot positive, if need be by tying the node to its present voltage. With positive pivots an
    /// excess of load always moves every voltage down, which is what keeps the search on the upper branch.
    /// </summary>
    private static bool Pivot(ref Node node, double links)
    {
        var pivot = node.Earth + links;
        var isStable = pivot > -LeastPivot;
        if (pivot < LeastPivot)
        {
            var added = Math.Max(-pivot, LeastPivot) - pivot;
            (node.Earth, node.Injected, pivot) = (node.Earth + added, node.Injected + (added * node.Voltage), pivot + added);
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
        if (loads > chain.Length)
        {
            var nodes = Nodes;
            chain = new Chained[Math.Max(64, 2 * loads)];
            Array.Resize(ref nodes, circuit.BusCount + chain.Length);
            Nodes = nodes;
        }
    }

    private void MeasureChain(int index, ReadOnlySpan<Load> loads)
    {
        var conductor = circuit.Conductors[index];
        double Conductance(double length) => 1 / Math.Max(LeastResistance, length * conductor.Resistance);
        var first = firsts[index].Load;
        firsts[index].Conductance = Conductance((first < 0 ? conductor.End : loads[first].Along) - conductor.Start);
        for (int load = first, before = -1; load >= 0; (before, load) = (load, chain[load].Next))
        {
            ref var own = ref chain[load];
            (own.Before, own.ToNext) = (before, Conductance((own.Next < 0 ? conductor.End : loads[own.Next].Along) - loads[load].Along));
        }
    }

    private bool EliminateLoads(int index)
    {
        var ((load, toStart), isStable) = (firsts[index], true);
        for (ref readonly var conductor = ref circuit.Conductors[index]; load >= 0; load = chain[load].Next)
        {
            ref var own = ref chain[load];
            ref var node = ref Nodes[circuit.BusCount + load];
            isStable &= Pivot(ref node, toStart + own.ToNext);
            Share(node, toStart, ref Nodes[conductor.From]);
            Share(node, own.ToNext, ref Nodes[own.Next < 0 ? conductor.To : circuit.BusCount + own.Next]);
            (own.ToStart, toStart) = (toStart, toStart * own.ToNext * node.PerPivot);
        }

        links[order.ConductorLinks[index]] += toStart;
        return isStable;
    }

    private bool EliminateBuses()
    {
        var (fill, isStable) = (0, true);
        foreach (var (bus, first, count) in order.Steps)
        {
            var (neighbours, total) = (order.Neighbours.AsMemory(first, count), 0.0);
            foreach (var neighbour in neighbours.Span)
            {
                total += links[neighbour.Link];
            }

            ref var node = ref Nodes[bus];
            isStable &= Pivot(ref node, total);
            for (var i = first; i < first + count; i++)
            {
                var link = links[order.Neighbours[i].Link];
                Share(node, link, ref Nodes[order.Neighbours[i].Bus]);
                for (var other = first; other < i; other++)
                {
                    links[order.Fills[fill++]] += link * links[order.Neighbours[other].Link] * node.PerPivot;
                }
            }
        }

        return isStable;
    }

    private void SubstituteBuses()
    {
        for (var step = order.Steps.Length - 1; step >= 0; step--)
        {
            var (bus, first, count) = order.Steps[step];
            var current = Nodes[bus].Injected;
            foreach (var neighbour in order.Neighbours.AsSpan(first, count))
            {
                current += links[neighbour.Link] * Nodes[neighbour.Bus].Target;
            }

            Nodes[bus].Target = current * Nodes[bus].PerPivot;
        }
    }

    private void SubstituteLoads(int index)
    {
        var load = firsts[index].Load;
        while (load >= 0 && chain[load].Next >= 0)
        {
            load = chain[load].Next;
        }

        ref readonly var conductor = ref circuit.Conductors[index];
        for (var next = Nodes[conductor.To].Target; load >= 0; load = chain[load].Before)
        {
            ref var node = ref Nodes[circuit.BusCount + load];
            next = node.Target = (node.Injected + (chain[load].ToStart * Nodes[conductor.From].Target) + (chain[load].ToNext * next)) * node.PerPivot;
        }
    }

    /// <summary>SI units. Solving uses up <see cref="Earth"/> and <see cref="Injected"/>.</summary>
    internal struct Node
    {
        public int Section;
        public double Voltage;

        /// <summary>The voltage at which the tangents balance.</summary>
        public double Target;

        /// <summary>For a load, the line that stands for its curve: the current at <see cref="Voltage"/>, and the slope.</summary>
        public (double Current, double Slope) Line;

        public double Earth;
        public double Injected;
        public double PerPivot;
    }

    /// <summary>A load's place on its conductor: its neighbours (−1 for a bus), and its conductances to the next and, once those before are gone, to the start.</summary>
    private struct Chained
    {
        public int Before;
        public int Next;
        public double ToNext;
        public double ToStart;
    }
}
