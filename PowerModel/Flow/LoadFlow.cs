using System.Runtime.CompilerServices;
using TrainSim.PowerModel.Feeding;
using static System.Double;

namespace TrainSim.PowerModel.Flow;

/// <summary>
/// Finds the voltages of a DC supply under constant-power loads, by Newton's method (docs/supply.md). It starts from
/// the last solution; where that does not settle, or settles suspiciously low, it comes down from above instead, which
/// is slower but cannot pass the highest solution. Once it has met its largest number of loads it allocates nothing.
/// </summary>
internal sealed class LoadFlow
{
    /// <summary>
    /// A power curve's nose is near half the no-load voltage. A solution with every load above this share of it is the
    /// upper one.
    /// </summary>
    private const double SurelyUpper = 0.6;

    private readonly Circuit circuit;
    private readonly LinearNetwork network;
    private readonly Feed[] feeds;
    private readonly QuickSearch quick;
    private readonly Descent descent;

    /// <summary>
    /// For each section, the highest no-load voltage of its live substations, or 0; and the highest that any voltage in
    /// it can be.
    /// </summary>
    private readonly (double NoLoad, double Top)[] sections;

    public LoadFlow(Circuit circuit)
    {
        this.circuit = circuit;
        network = new(circuit);
        Converters = new(circuit.Layout);
        feeds =
        [
            .. circuit.Layout.Substations.Select(
                (substation, i) =>
                    new Feed(
                        circuit.SubstationBuses[i],
                        substation.NoLoadVoltage,
                        1 / substation.Resistance,
                        substation.IsReversible
                    )
            ),
        ];
        quick = new(network, feeds);
        descent = new(network, feeds);
        sections = new (double, double)[circuit.SectionCount];
        FindNoLoadVoltages();
        MostIterations = 100 + (10 * feeds.Length);
    }

    /// <summary>For the slow descent, besides 30 for each load.</summary>
    public int MostIterations { get; init; }

    public Converters Converters { get; }

    /// <summary>The heat in the conductors at the last solution, W.</summary>
    public double Loss => network.Loss();

    /// <summary>A substation that is out feeds nothing, but its busbar still joins the tracks.</summary>
    public void SetLive(int substation, bool isLive)
    {
        feeds[substation] = feeds[substation] with { IsOut = !isLive };
        Converters.SetLive(substation, isLive);
        FindNoLoadVoltages();
    }

    /// <summary>
    /// Whether a section has a live substation. Loads in one that has none get no voltage and no power.
    /// </summary>
    public bool IsLive(int section) => sections[section].NoLoad > 0;

    /// <summary>At its terminals, at the last solution.</summary>
    public double VoltageOf(int substation) => network.Nodes[feeds[substation].Bus].Voltage;

    /// <summary>Positive when it feeds the line. It includes what its inverter takes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CurrentOf(int substation)
    {
        var rectified = -feeds[substation].At(VoltageOf(substation)).Current;
        return Converters.Count == 0 ? rectified : rectified - Converters.InverterCurrent(substation);
    }

    /// <summary>Sets each train's voltage and power.</summary>
    public FlowResult Solve(Span<Load> trains)
    {
        if (Converters.Count == 0)
        {
            return SolveFor(trains);
        }

        var all = Converters.With(trains);
        var result = SolveFor(all);
        all[Converters.Count..].CopyTo(trains);
        return result;
    }

    private FlowResult SolveFor(Span<Load> loads)
    {
        network.Place(loads);
        FindTops(loads);
        StartFromGuesses(loads);
        var result = quick.Solve(loads);
        if (result.Status == FlowStatus.NotConverged || !IsSurelyUpper(loads))
        {
            var slow = descent.Solve(loads, MostIterations + (30 * loads.Length));
            result = slow with { Iterations = result.Iterations + slow.Iterations };
        }

        return Publish(loads, result);
    }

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

        var nodes = network.NodesOf(loads);
        for (var i = 0; i < loads.Length; i++)
        {
            ref var section = ref sections[nodes[i].Section];
            section.Top =
                loads[i].Demand < 0 && section.NoLoad > 0
                    ? MaxNative(section.Top, loads[i].Limits.MaxVoltage)
                    : section.Top;
        }
    }

    private void StartFromGuesses(ReadOnlySpan<Load> loads)
    {
        var nodes = network.NodesOf(loads);
        for (var i = 0; i < loads.Length; i++)
        {
            nodes[i].Voltage = loads[i].Voltage;
        }

        foreach (ref var node in network.NodesWith(loads))
        {
            (var noLoad, node.Top) = sections[node.Section];
            node.Voltage = node.Voltage > SurelyUpper * noLoad ? MinNative(node.Voltage, node.Top) : noLoad;
        }
    }

    private bool IsSurelyUpper(ReadOnlySpan<Load> loads)
    {
        var nodes = network.NodesOf(loads);
        for (var i = 0; i < loads.Length; i++)
        {
            if (
                nodes[i].Voltage < MaxNative(loads[i].Limits.Floor, SurelyUpper * sections[nodes[i].Section].NoLoad)
                && nodes[i].IsLive
            )
            {
                return false;
            }
        }

        return true;
    }

    private FlowResult Publish(Span<Load> loads, FlowResult result)
    {
        var hasCollapsed = false;
        var nodes = network.NodesOf(loads);
        for (var i = 0; i < loads.Length; i++)
        {
            ref var load = ref loads[i];
            var isLive = nodes[i].IsLive;
            load.Voltage = nodes[i].Voltage;
            load.Power = isLive ? load.Voltage * load.At(load.Voltage).Current : 0;
            hasCollapsed |= isLive && load.Demand > 0 && load.Voltage < load.Limits.Floor;
        }

        return hasCollapsed && result.Status == FlowStatus.Solved
            ? result with
            {
                Status = FlowStatus.Collapsed,
            }
            : result;
    }
}
