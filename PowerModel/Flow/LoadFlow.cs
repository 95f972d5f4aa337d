using TrainSim.PowerModel.Feeding;

namespace TrainSim.PowerModel.Flow;

/// <summary>
/// Finds the voltages of a DC supply under constant-power loads, by Newton's method (docs/supply.md). It starts from
/// the last solution; where that does not settle, or settles suspiciously low, it comes down from above instead, which
/// is slower but cannot pass the highest solution. Once it has met its largest number of loads it allocates nothing.
/// </summary>
internal sealed class LoadFlow
{
    /// <summary>A. Across a tenth of an ohm that is 10 µV.</summary>
    private const double Tolerance = 1e-4;

    private const int MostQuickIterations = 20;

    /// <summary>The most of its voltage that a load loses in one step, since the tangent of P / V does not hold further.</summary>
    private const double LongestFall = 0.15;

    /// <summary>A power curve's nose is near half the no-load voltage. A solution with every load above this share of it is the upper one.</summary>
    private const double SurelyUpper = 0.6;

    private readonly Circuit circuit;
    private readonly LinearNetwork network;
    private readonly Feed[] feeds;

    /// <summary>For each section, the highest no-load voltage of its live substations, or 0; and the highest that any voltage in it can be.</summary>
    private readonly (double NoLoad, double Top)[] sections;

    public LoadFlow(Circuit circuit)
    {
        (this.circuit, network) = (circuit, new(circuit));
        feeds = [.. circuit.Layout.Substations.Select((substation, i) => new Feed(circuit.SubstationBuses[i], substation.NoLoadVoltage, 1 / substation.Resistance, substation.IsReversible))];
        sections = new (double, double)[circuit.SectionCount];
        FindNoLoadVoltages();
        MostIterations = 100 + (10 * feeds.Length);
    }

    /// <summary>For the slow descent, besides 30 for each load.</summary>
    public int MostIterations { get; init; }

    /// <summary>The heat in the conductors at the last solution, W.</summary>
    public double Loss => network.Loss();

    /// <summary>A substation that is out feeds nothing, but its busbar still joins the tracks.</summary>
    public void SetLive(int substation, bool isLive)
    {
        feeds[substation] = feeds[substation] with { IsOut = !isLive };
        FindNoLoadVoltages();
    }

    /// <summary>Whether a section has a live substation. Loads in one that has none get no voltage and no power.</summary>
    public bool IsLive(int section) => sections[section].NoLoad > 0;

    /// <summary>At its terminals, at the last solution.</summary>
    public double VoltageOf(int substation) => network.Nodes[feeds[substation].Bus].Voltage;

    /// <summary>Positive when it feeds the line.</summary>
    public double CurrentOf(int substation) => -feeds[substation].At(VoltageOf(substation)).Current;

    /// <summary>Sets each load's voltage and power.</summary>
    public FlowResult Solve(Span<Load> loads)
    {
        network.Place(loads);
        FindTops(loads);
        StartFromGuesses(loads);
        var result = Iterate(loads, MostQuickIterations, isDescent: false);
        if (result.Status == FlowStatus.NotConverged || !IsSurelyUpper(loads))
        {
            foreach (ref var node in NodesFor(loads))
            {
                node.Voltage = sections[node.Section].Top;
            }

            var descent = Iterate(loads, MostIterations + (30 * loads.Length), isDescent: true);
            result = descent with { Iterations = result.Iterations + descent.Iterations };
        }

        return Publish(loads, result);
    }

    private Span<LinearNetwork.Node> NodesFor(ReadOnlySpan<Load> loads) => network.Nodes.AsSpan(0, circuit.BusCount + loads.Length);

    private ref LinearNetwork.Node NodeOf(int load) => ref network.Nodes[circuit.BusCount + load];

    private void FindNoLoadVoltages()
    {
        Array.Clear(sections);
        foreach (var feed in feeds)
        {
            ref var noLoad = ref sections[circuit.Sections[feed.Bus]].NoLoad;
            noLoad = Math.Max(noLoad, feed.IsOut ? 0 : feed.NoLoadVoltage);
        }
    }

    private void FindTops(ReadOnlySpan<Load> loads)
    {
        foreach (ref var section in sections.AsSpan())
        {
            section.Top = section.NoLoad;
        }

        for (var i = 0; i < loads.Length; i++)
        {
            ref var section = ref sections[NodeOf(i).Section];
            section.Top = loads[i].Demand < 0 && section.NoLoad > 0 ? Math.Max(section.Top, loads[i].Limits.MaxVoltage) : section.Top;
        }
    }

    private void StartFromGuesses(ReadOnlySpan<Load> loads)
    {
        for (var i = 0; i < loads.Length; i++)
        {
            NodeOf(i).Voltage = loads[i].Voltage;
        }

        foreach (ref var node in NodesFor(loads))
        {
            var (noLoad, top) = sections[node.Section];
            node.Voltage = node.Voltage > SurelyUpper * noLoad ? Math.Min(node.Voltage, top) : noLoad;
        }
    }

    private bool IsSurelyUpper(ReadOnlySpan<Load> loads)
    {
        for (var i = 0; i < loads.Length; i++)
        {
            if (NodeOf(i).Voltage < Math.Max(loads[i].Limits.Floor, SurelyUpper * sections[NodeOf(i).Section].NoLoad) && IsLive(NodeOf(i).Section))
            {
                return false;
            }
        }

        return true;
    }

    private FlowResult Iterate(ReadOnlySpan<Load> loads, int most, bool isDescent)
    {
        var (residual, fall) = (double.PositiveInfinity, LongestFall);
        for (var iteration = 1; iteration <= most; iteration++)
        {
            Linearise(loads, isDescent ? fall : 0);
            var isStable = network.Solve(loads.Length);
            residual = Mismatch(loads);
            if (isStable && residual <= Tolerance)
            {
                foreach (ref var node in NodesFor(loads))
                {
                    node.Voltage = node.Target;
                }

                return new(FlowStatus.Solved, iteration, residual);
            }

            var wanted = Step(loads, fall, isDescent);
            fall = isDescent ? Math.Clamp(2 * wanted, 1e-6, LongestFall) : fall;
        }

        return new(FlowStatus.NotConverged, most, residual);
    }

    /// <summary>Replaces each curve by a line through its present point: its tangent, made steeper if the curve dips below that within a given fall.</summary>
    private void Linearise(ReadOnlySpan<Load> loads, double fall)
    {
        // A dead section is earthed, which pins it at zero.
        foreach (ref var node in NodesFor(loads))
        {
            (node.Earth, node.Injected) = (IsLive(node.Section) ? 0 : 1, 0);
        }

        foreach (ref readonly var feed in feeds.AsSpan())
        {
            Add(ref network.Nodes[feed.Bus], feed.At(network.Nodes[feed.Bus].Voltage));
        }

        for (var i = 0; i < loads.Length; i++)
        {
            if (IsLive(NodeOf(i).Section))
            {
                ref var node = ref NodeOf(i);
                node.Line = fall > 0 ? loads[i].LineBelow(node.Voltage, node.Voltage * (1 - fall)) : loads[i].At(node.Voltage);
                Add(ref node, node.Line);
            }
        }

        static void Add(ref LinearNetwork.Node node, (double Current, double Slope) tangent)
        {
            node.Earth += tangent.Slope;
            node.Injected += (tangent.Slope * node.Voltage) - tangent.Current;
        }
    }

    /// <summary>The tangents balance exactly at the targets, so all that is left of Kirchhoff's law is how far each curve is from its tangent there.</summary>
    private double Mismatch(ReadOnlySpan<Load> loads)
    {
        var worst = 0.0;
        foreach (ref readonly var feed in feeds.AsSpan())
        {
            ref var node = ref network.Nodes[feed.Bus];
            worst = Math.Max(worst, Off(node, feed.At(node.Voltage), feed.At(node.Target).Current));
        }

        for (var i = 0; i < loads.Length; i++)
        {
            ref var node = ref NodeOf(i);
            if (IsLive(node.Section))
            {
                // Above the top nothing flows, so any voltage there would balance; but nothing can have raised it so far.
                var isPossible = node.Target > 0 && node.Target <= sections[node.Section].Top + 1e-6;
                worst = Math.Max(worst, isPossible ? Off(node, node.Line, loads[i].At(node.Target).Current) : double.PositiveInfinity);
            }
        }

        return worst;

        static double Off(in LinearNetwork.Node node, (double Current, double Slope) tangent, double current) =>
            Math.Abs(tangent.Current + (tangent.Slope * (node.Target - node.Voltage)) - current);
    }

    /// <summary>
    /// Moves each voltage toward its target, as far as its next corner or the longest fall. In a descent all move by
    /// the share that the most hindered can, so that every node still draws at least what reaches it, and none is
    /// below the highest solution. Returns the largest fall that a load wanted, as a share of its voltage.
    /// </summary>
    private double Step(ReadOnlySpan<Load> loads, double fall, bool isDescent)
    {
        var (share, wanted) = (1.0, 0.0);
        foreach (ref readonly var feed in feeds.AsSpan())
        {
            ref var node = ref network.Nodes[feed.Bus];
            Limit(ref node, feed.IsOut || feed.IsReversible ? node.Target : Corner.Stop(node.Voltage, node.Target, feed.NoLoadVoltage));
        }

        for (var i = 0; i < loads.Length; i++)
        {
            ref var node = ref NodeOf(i);
            var isResistor = !IsLive(node.Section) || (loads[i].Demand >= 0 && node.Voltage < loads[i].Limits.Floor);
            wanted = isResistor ? wanted : Math.Max(wanted, 1 - (node.Target / node.Voltage));
            Limit(ref node, loads[i].Toward(node.Voltage, isResistor ? node.Target : Math.Max(node.Target, node.Voltage * (1 - fall))));
        }

        foreach (ref var node in NodesFor(loads))
        {
            node.Voltage = Math.Clamp(node.Voltage + (share * (node.Target - node.Voltage)), 0, isDescent ? node.Voltage : sections[node.Section].Top);
        }

        return wanted;

        void Limit(ref LinearNetwork.Node node, double reachable)
        {
            if (!isDescent)
            {
                node.Target = reachable;
            }
            else if (reachable > node.Target)
            {
                share = Math.Min(share, (reachable - node.Voltage) / (node.Target - node.Voltage));
            }
        }
    }

    private FlowResult Publish(Span<Load> loads, FlowResult result)
    {
        var hasCollapsed = false;
        for (var i = 0; i < loads.Length; i++)
        {
            ref var load = ref loads[i];
            var isLive = IsLive(NodeOf(i).Section);
            load.Voltage = NodeOf(i).Voltage;
            load.Power = isLive ? load.Voltage * load.At(load.Voltage).Current : 0;
            hasCollapsed |= isLive && load.Demand > 0 && load.Voltage < load.Limits.Floor;
        }

        return hasCollapsed && result.Status == FlowStatus.Solved ? result with { Status = FlowStatus.Collapsed } : result;
    }

    private readonly record struct Feed(int Bus, double NoLoadVoltage, double Conductance, bool IsReversible, bool IsOut = false)
    {
        /// <summary>The current drawn from the line, which is negative while it feeds, and its derivative.</summary>
        public (double Current, double Slope) At(double voltage) =>
            IsOut || (voltage > NoLoadVoltage && !IsReversible) ? (0, 0) : ((voltage - NoLoadVoltage) * Conductance, Conductance);
    }
}
