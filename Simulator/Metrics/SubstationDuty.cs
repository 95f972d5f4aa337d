using System.Runtime.CompilerServices;
using TrainSim.PowerModel.Feeding;
using TrainSim.Simulator.Protection;
using static System.Double;

namespace TrainSim.Simulator.Metrics;

/// <summary>
/// How hard one substation has worked, at its terminals. Only the energies count its inverter. SI units, but for those.
/// </summary>
internal sealed class SubstationDuty(Substation substation, double nominalVoltage, CommandGrid grid)
{
    private readonly double rating = substation.Rating ?? PositiveInfinity;
    private double powerSum;
    private double exportedSum;
    private long ticksOverRating;

    public Substation Substation { get; } = substation;

    public DutyCycle Cycle { get; } = new(substation.DutyClass, nominalVoltage, grid);

    public double PeakCurrent { get; private set; }

    public double PeakPower { get; private set; }

    /// <summary>Over the worst 60 s, wherever they begin.</summary>
    public double RmsCurrent => Cycle.Minute.Current;

    public double RmsPower => Cycle.Minute.Power;

    /// <summary>Net of what it takes back.</summary>
    public double EnergyKwh => powerSum * grid.Interval / RunMetrics.JoulesAKwh;

    public double ExportedKwh => exportedSum * grid.Interval / RunMetrics.JoulesAKwh;

    public double ImportedKwh => EnergyKwh + ExportedKwh;

    /// <summary>What is exported, less an inverter's losses.</summary>
    public double ToGridKwh => ExportedKwh * (Substation.Inverter?.Efficiency ?? 1);

    /// <summary>Seconds with more power, either way, than the rating; null if it has none.</summary>
    public double? TimeOverRating => Substation.Rating is null ? null : grid.Seconds(ticksOverRating);

    /// <summary>Null if it has no rating.</summary>
    public bool? IsWithinClass => Substation.Rating is null ? null : Cycle.Hardest.NeededRating <= rating;

    /// <summary>Only steady running counts against the continuous rating.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long tick, double voltage, double current, bool isSteady)
    {
        powerSum += voltage * current;
        exportedSum += MaxNative(-voltage * current, 0);

        var rectified = Substation.Rectified(current);
        var power = voltage * rectified;
        Cycle.Add(tick, rectified, power, isSteady);
        PeakCurrent = MaxNative(rectified, PeakCurrent);
        PeakPower = MaxNative(power, PeakPower);
        ticksOverRating += Math.Abs(power) > rating ? 1 : 0;
    }
}
