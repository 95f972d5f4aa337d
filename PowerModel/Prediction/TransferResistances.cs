using System.Runtime.CompilerServices;
using TrainSim.PowerModel.Feeding;
using TrainSim.PowerModel.Flow;

namespace TrainSim.PowerModel.Prediction;

/// <summary>
/// A place on a conductor: <paramref name="Share"/> of the way from one bus to another, which are
/// <paramref name="Resistance"/> Ω apart.
/// </summary>
internal readonly record struct Tap(int Conductor, int From, int To, double Share, double Resistance)
{
    public static Tap At(Circuit circuit, int track, double along)
    {
        var index = circuit.ConductorAt(track, along);
        var (from, to, start, end, resistance) = circuit.Conductors[index];
        return new(
            index,
            from,
            to,
            end > start ? Math.Clamp((along - start) / (end - start), 0, 1) : 0,
            (end - start) * resistance
        );
    }
}

/// <summary>
/// The volts lost at one place for each ampere drawn at another, were every live substation to conduct both ways.
/// These are the entries of the inverse conductance matrix; a bus's column is solved for when it is first needed.
/// </summary>
internal sealed class TransferResistances(Circuit circuit)
{
    private readonly LinearNetwork network = new(circuit);
    private readonly double[]?[] columns = new double[circuit.BusCount][];
    private readonly bool[] isSolved = new bool[circuit.BusCount];
    private readonly double[] earths = new double[circuit.BusCount];
    private readonly double[] unloaded = new double[circuit.BusCount];

    /// <summary>Says which substations are on. It must be called before the first question.</summary>
    public void Switch(ReadOnlySpan<bool> isOn)
    {
        Array.Clear(isSolved);
        Array.Clear(earths);
        Array.Clear(unloaded);
        Span<bool> isLive = new bool[circuit.SectionCount];
        for (var i = 0; i < isOn.Length; i++)
        {
            var (substation, bus) = (circuit.Layout.Substations[i], circuit.SubstationBuses[i]);
            var conductance = isOn[i] ? 1 / substation.Resistance : 0;
            earths[bus] += conductance;
            unloaded[bus] += conductance * substation.NoLoadVoltage;
            isLive[circuit.Sections[bus]] |= isOn[i];
        }

        // A dead section is earthed, which pins it at zero.
        for (var bus = 0; bus < earths.Length; bus++)
        {
            earths[bus] = isLive[circuit.Sections[bus]] ? earths[bus] : 1;
        }

        network.Place([]);
        Solve(unloaded);
    }

    /// <summary>The voltage with no load anywhere; 0 in a dead section.</summary>
    public double Unloaded(in Tap tap) => Interpolate(unloaded, tap);

    /// <summary>
    /// Ω. A current drawn on a conductor divides between its ends by the lever rule, and also drops along the conductor
    /// itself.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Between(in Tap one, in Tap other) =>
        double.Lerp(Interpolate(Column(one.From), other), Interpolate(Column(one.To), other), one.Share)
        + (
            one.Conductor == other.Conductor
                ? one.Resistance * Math.Min(one.Share, other.Share) * (1 - Math.Max(one.Share, other.Share))
                : 0
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Interpolate(double[] atBuses, in Tap tap) =>
        atBuses[tap.From] + (tap.Share * (atBuses[tap.To] - atBuses[tap.From]));

    private double[] Column(int bus) => isSolved[bus] ? columns[bus]! : SolveColumn(bus);

    private double[] SolveColumn(int bus)
    {
        var column = columns[bus] ??= new double[circuit.BusCount];
        Array.Clear(column);
        column[bus] = 1;
        Solve(column);
        isSolved[bus] = true;
        return column;
    }

    /// <summary>Replaces the currents injected at the buses by their voltages.</summary>
    private void Solve(double[] values)
    {
        for (var bus = 0; bus < values.Length; bus++)
        {
            (network.Nodes[bus].Earth, network.Nodes[bus].Injected) = (earths[bus], values[bus]);
        }

        network.Solve();
        for (var bus = 0; bus < values.Length; bus++)
        {
            values[bus] = network.Nodes[bus].Target;
        }
    }
}
