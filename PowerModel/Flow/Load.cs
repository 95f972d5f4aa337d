using System.Runtime.CompilerServices;

namespace TrainSim.PowerModel.Flow;

/// <summary>
/// How a load answers the voltage, V and A. Below <paramref name="FullPower"/> its variable part falls linearly, to
/// nothing at <paramref name="Cutout"/>.
/// </summary>
/// <param name="Cutout">Where the taper ends.</param>
/// <param name="FullPower">Where it begins; 0 for no taper.</param>
/// <param name="MaxVoltage">The load returns nothing that would lift it above this.</param>
/// <param name="MaxCurrent">It draws no more than this.</param>
/// <param name="Floor">
/// Below this it is taken as a resistor. A demand for constant power may have no solution; this gives it one, which
/// is then reported as a collapse, and which still shows where the voltage is lowest.
/// </param>
internal sealed record LoadLimits(double Cutout, double FullPower, double MaxVoltage, double MaxCurrent, double Floor)
{
    /// <summary>
    /// Above this, a load that draws is a plain constant power, V. The corner of a current limit moves with the demand,
    /// so no voltage is sure to be above that.
    /// </summary>
    public double HighestCorner =>
        double.IsFinite(MaxCurrent)
            ? double.PositiveInfinity
            : double.MaxNative(Floor, double.MaxNative(Cutout, FullPower));
}

/// <summary>A constant-power load on a track. SI units; power and current are positive when drawn.</summary>
internal struct Load
{
    /// <summary>
    /// Returned power falls to nothing over this much below the highest voltage, V. A hard stop would make the
    /// voltage a constraint and not a function; this is as near to one as the result files can show.
    /// </summary>
    public const double RegenerationBand = 0.005;

    /// <summary>V. A next to idle line rests at the foot of a converter's taper, on whichever side rounding puts it.</summary>
    private const double Rounding = 1e-11;

    public int Track;

    /// <summary>Metres along the track.</summary>
    public double Along;

    /// <summary>The part of the demand that no taper touches. Negative to return power.</summary>
    public double Fixed;

    /// <summary>The part that the taper scales.</summary>
    public double Variable;

    public LoadLimits Limits;

    /// <summary>The solution. Going in, a guess at it, or 0 for none.</summary>
    public double Voltage;

    /// <summary>What the load takes at that voltage.</summary>
    public double Power;

    public readonly double Demand => Fixed + Variable;

    /// <summary>At the solution.</summary>
    public readonly double Current => Voltage > 0 ? Power / Voltage : 0;

    /// <summary>The current at a voltage, and its derivative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly (double Current, double Slope) At(double voltage) =>
        Demand < 0 ? Returned(voltage)
        : voltage >= Limits.Floor ? Drawn(voltage)
        : AsResistor(voltage);

    /// <summary>
    /// A line through the current at a voltage that never overstates it, down to a lower voltage or the next corner.
    /// </summary>
    public readonly (double Current, double Slope) LineBelow(double voltage, double lowest)
    {
        // Between corners the curve bends one way only, so either its tangent or its chord will do.
        var ((current, slope), end) = (At(voltage), Toward(voltage, lowest));

        // A chord to just beyond the foot of a converter's steep taper would miss it by more than the tolerance.
        end = Variable > 0 && voltage > Limits.Cutout ? Math.Max(end, Limits.Cutout) : end;
        return (current, voltage - end > 1e-6 ? Math.Max(slope, (current - At(end).Current) / (voltage - end)) : slope);
    }

    /// <summary>Whether its curve is a straight line at a node's voltage.</summary>
    public readonly bool IsResistorAt(in Node node) => !node.IsLive || (node.Voltage < Limits.Floor && Demand >= 0);

    /// <summary>How far its node can go toward the target: to the next corner, and down by a share of its voltage.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Reachable(in Node node, double fall)
    {
        var target = IsResistorAt(node) ? node.Target : double.MaxNative(node.Target, node.Voltage * (1 - fall));
        var meetsNoCorner = Demand >= 0 && double.MinNative(node.Voltage, target) > Limits.HighestCorner;
        return meetsNoCorner ? target : Toward(node.Voltage, target);
    }

    /// <summary>
    /// How far a voltage can go toward another before <see cref="At"/> has a corner; at the corner itself it goes just
    /// beyond.
    /// </summary>
    public readonly double Toward(double voltage, double target)
    {
        if (Demand < 0)
        {
            return Corner.Stop(
                voltage,
                Corner.Stop(voltage, target, Limits.MaxVoltage),
                Limits.MaxVoltage - RegenerationBand
            );
        }

        target = Corner.Stop(voltage, target, Limits.Floor);
        if (Variable > 0)
        {
            target = Corner.Stop(voltage, Corner.Stop(voltage, target, Limits.FullPower), Limits.Cutout);
        }

        if (double.IsFinite(Limits.MaxCurrent))
        {
            // Where the current limit crosses the full demand, the fixed part, and the taper between them.
            var taper = Variable / (Limits.FullPower - Limits.Cutout);
            target = Corner.Stop(
                voltage,
                Corner.Stop(voltage, target, Demand / Limits.MaxCurrent),
                Fixed / Limits.MaxCurrent
            );
            target = Corner.Stop(voltage, target, ((taper * Limits.Cutout) - Fixed) / (taper - Limits.MaxCurrent));
        }

        return target;
    }

    private readonly (double Current, double Slope) AsResistor(double voltage)
    {
        var conductance = Drawn(Limits.Floor).Current / Limits.Floor;
        return (conductance * voltage, conductance);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly (double Current, double Slope) Drawn(double voltage)
    {
        var (power, perVolt) = (Demand, 0.0);
        if (voltage < Limits.FullPower)
        {
            perVolt = voltage >= Limits.Cutout - Rounding ? Variable / (Limits.FullPower - Limits.Cutout) : 0;
            power = Fixed + (perVolt * (voltage - Limits.Cutout));
        }

        var current = power / voltage;
        return current > Limits.MaxCurrent ? (Limits.MaxCurrent, 0) : (current, (perVolt - current) / voltage);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly (double Current, double Slope) Returned(double voltage)
    {
        var headroom = Limits.MaxVoltage - voltage;
        if (headroom >= RegenerationBand)
        {
            return (Demand / voltage, -Demand / (voltage * voltage));
        }

        var full = Demand / (Limits.MaxVoltage - RegenerationBand);
        return headroom < 0 ? (0, 0) : (full * headroom / RegenerationBand, -full / RegenerationBand);
    }
}
