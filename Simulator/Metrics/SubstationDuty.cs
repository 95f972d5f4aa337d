using TrainSim.PowerModel.Feeding;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Simulator.Metrics;

/// <summary>How hard one substation has worked, at its terminals. SI units, but for the energy.</summary>
internal sealed class SubstationDuty(Substation substation, CommandGrid grid)
{
    /// <summary>The squares of current and power over the last minute, as a ring by tick.</summary>
    private readonly (double Current, double Power)[] minute = new (double, double)[grid.Ticks(60)];

    private (double Current, double Power) sum;
    private (double Current, double Power) highestSum;
    private long nextTick;

    public Substation Substation { get; } = substation;

    public double PeakCurrent { get; private set; }

    public double PeakPower { get; private set; }

    /// <summary>Over the worst 60 s, wherever they begin. This is what heats a rectifier.</summary>
    public double RmsCurrent => Math.Sqrt(highestSum.Current / minute.Length);

    public double RmsPower => Math.Sqrt(highestSum.Power / minute.Length);

    /// <summary>Net of what a reversible one takes back.</summary>
    public double EnergyKwh { get; private set; }

    /// <summary>Seconds with more power, either way, than the rating; null if it has none.</summary>
    public double? TimeOverRating { get; private set; } = substation.Rating is null ? null : 0;

    public void Add(long tick, double voltage, double current)
    {
        // While no train is out the clock jumps, and the substation idles.
        for (var idle = Math.Max(nextTick, tick - minute.Length); idle < tick; idle++)
        {
            Remember(idle, 0, 0);
        }

        var power = voltage * current;
        Remember(tick, current * current, power * power);
        nextTick = tick + 1;
        highestSum = (Math.Max(highestSum.Current, sum.Current), Math.Max(highestSum.Power, sum.Power));
        (PeakCurrent, PeakPower) = (Math.Max(PeakCurrent, current), Math.Max(PeakPower, power));
        EnergyKwh += power * grid.Interval / RunMetrics.JoulesAKwh;
        TimeOverRating += Math.Abs(power) > Substation.Rating ? grid.Interval : 0;
    }

    private void Remember(long tick, double current, double power)
    {
        ref var oldest = ref minute[tick % minute.Length];
        sum = (sum.Current + current - oldest.Current, sum.Power + power - oldest.Power);
        oldest = (current, power);
    }
}
