using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using TrainSim.PowerModel.Feeding;

namespace TrainSim.PowerModel.Prediction;

/// <summary>
/// All that a predictor is told: the trains in a zone's view, what they mean to draw, which substations are on,
/// and how full the stores are.
/// </summary>
internal sealed class Neighbourhood
{
    /// <summary>
    /// s. A store counts for the power that it can keep up for this long, so that one about to run empty is not relied
    /// on. It is longer than a policy looks ahead.
    /// </summary>
    public const double StoreHorizon = 5;

    private readonly TransferResistances network;
    private readonly List<Draw> draws = new(32);
    private readonly List<Tap> taps = new(32);
    private readonly bool[] isOn;
    private readonly double[] charges;

    /// <summary>The transfer resistances between the trains, row by row.</summary>
    private double[] resistances = new double[32 * 32];

    private bool isMeasured;

    public Neighbourhood(Circuit circuit)
    {
        (Circuit, Range) = (circuit, VoltageRange.Of(circuit.Layout));
        network = new(circuit);
        isOn = new bool[circuit.SubstationBuses.Length];
        charges = [.. circuit.Layout.Storage.Select(store => store.InitialCharge)];
        network.Switch(isOn);
    }

    public Circuit Circuit { get; }

    public VoltageRange Range { get; }

    public ReadOnlySpan<Draw> Draws => CollectionsMarshal.AsSpan(draws);

    public ReadOnlySpan<bool> IsOn => isOn;

    /// <summary>The share of its energy that each store holds.</summary>
    public ReadOnlySpan<double> Charges => charges;

    /// <summary>Starts over, with no train. Charges that are not given stay as they were.</summary>
    public void Reset(ReadOnlySpan<bool> substationsOn, ReadOnlySpan<double> storeCharges = default)
    {
        storeCharges.CopyTo(charges);
        draws.Clear();
        taps.Clear();
        if (!substationsOn.SequenceEqual(isOn))
        {
            substationsOn.CopyTo(isOn);
            network.Switch(isOn);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Draw draw)
    {
        draws.Add(draw);
        taps.Add(Tap.At(Circuit, draw.Track, draw.Along));
        isMeasured = false;
    }

    public void SetPower(int train, double power) => draws[train] = draws[train] with { Power = power };

    /// <summary>A train's voltage with no load anywhere; 0 if no substation feeds it.</summary>
    public double Unloaded(int train) => network.Unloaded(taps[train]);

    /// <summary>Whether a train takes power from a live section. Only such a train has a voltage to predict.</summary>
    public bool IsDrawing(int train) => draws[train].Power > 0 && Unloaded(train) > 0;

    /// <summary>The transfer resistances from every train to one, Ω.</summary>
    public ReadOnlySpan<double> ResistancesTo(int train)
    {
        if (!isMeasured)
        {
            Measure();
        }

        return resistances.AsSpan(train * draws.Count, draws.Count);
    }

    /// <summary>The transfer resistance from a place to a train, Ω.</summary>
    public double ResistanceBetween(int train, in Tap place) => network.Between(taps[train], place);

    private void Measure()
    {
        var placed = CollectionsMarshal.AsSpan(taps);
        var count = placed.Length;
        resistances = resistances.Length < count * count ? new double[4 * count * count] : resistances;
        for (var i = 0; i < count; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                resistances[(i * count) + j] = resistances[(j * count) + i] = network.Between(placed[i], placed[j]);
            }
        }

        isMeasured = true;
    }
}
