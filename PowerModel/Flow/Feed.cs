using System.Runtime.CompilerServices;

namespace TrainSim.PowerModel.Flow;

/// <summary>A substation as the load flow has it: a voltage behind a conductance, with a diode unless it is reversible.</summary>
internal readonly record struct Feed(
    int Bus,
    double NoLoadVoltage,
    double Conductance,
    bool IsReversible,
    bool IsOut = false
)
{
    /// <summary>The current drawn from the line, which is negative while it feeds, and its derivative.</summary>
    public (double Current, double Slope) At(double voltage)
    {
        var slope = Conducts(voltage) ? Conductance : 0;
        return ((voltage - NoLoadVoltage) * slope, slope);
    }

    /// <summary>How far its tangent at a node's voltage is from its current at the target, A. Only its diode bends it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Mismatch(in Node node) =>
        Conducts(node.Voltage) == Conducts(node.Target) ? 0 : Math.Abs(node.Target - NoLoadVoltage) * Conductance;

    /// <summary>How far a voltage can go toward another before the diode switches.</summary>
    public double Toward(double voltage, double target) =>
        IsOut || IsReversible ? target : Corner.Stop(voltage, target, NoLoadVoltage);

    private bool Conducts(double voltage) => !IsOut && (voltage <= NoLoadVoltage || IsReversible);
}
