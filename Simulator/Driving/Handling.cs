using TrainSim.Simulator.RollingStock;

namespace TrainSim.Simulator.Driving;

/// <summary>
/// How a train's acceleration may change from one command interval to the next, whatever its traction. The train
/// drives by this, and the vital layer predicts it by the same arithmetic, so a braking curve is met exactly.
/// </summary>
internal sealed class Handling(TrainType train, double interval)
{
    /// <summary>Below this speed jerk is not limited, m/s. A hair under 1, so that no exempt speed is written as 1.</summary>
    public const double JerkFreeSpeed = 0.999;

    /// <summary>The command interval, s.</summary>
    public double Interval { get; } = interval;

    public double MaxAcceleration { get; } = train.MaxAcceleration;

    public double Braking { get; } = train.ServiceBraking;

    /// <summary>The most that acceleration changes between intervals, m/s².</summary>
    public double JerkStep { get; } = train.MaxJerk * interval;

    /// <summary>An upper bound on the time from full acceleration to full braking, s.</summary>
    public double ReversalTime { get; } = ((train.MaxAcceleration + train.ServiceBraking) / train.MaxJerk) + interval;

    /// <summary>The hardest service braking open to the next interval.</summary>
    public double Lowest(in Motion motion) => motion.Speed < JerkFreeSpeed ? -Braking : Math.Max(-Braking, motion.Acceleration - JerkStep);

    /// <summary>The highest acceleration open to the next interval.</summary>
    public double Highest(in Motion motion) => motion.Speed < JerkFreeSpeed
        ? MaxAcceleration
        : Math.Min(MaxAcceleration, Math.Max(-Braking, motion.Acceleration + JerkStep));

    /// <summary>The change of speed from one interval at a rate, and then easing off as fast as jerk allows, m/s.</summary>
    public double SettlingChange(double rate)
    {
        if (rate <= JerkStep)
        {
            return Math.Max(0, rate) * Interval;
        }

        var intervals = Math.Ceiling(rate / JerkStep);
        return intervals * (rate - (JerkStep * (intervals - 1) / 2)) * Interval;
    }

    /// <summary>The acceleration, at most <paramref name="rate"/> either way, that settles on a speed soonest without passing it.</summary>
    public double Approach(in Motion motion, double target, double rate) =>
        target <= 0 ? -Math.Min(rate, Braking)
        : target >= motion.Speed ? RateFor(target - motion.Speed, Math.Min(rate, MaxAcceleration))
        : -RateFor(motion.Speed - target, Math.Min(rate, Braking));

    /// <summary><see cref="Approach"/>, as far as jerk allows in the next interval.</summary>
    public double Follow(in Motion motion, double target, double rate) =>
        Math.Clamp(Approach(motion, target, rate), Lowest(motion), Highest(motion));

    /// <summary>Where and after how long a train that brakes from now on has settled at or below a speed.</summary>
    public (double Distance, double Time) BrakeTo(Motion motion, double target)
    {
        var time = 0.0;
        while (motion.Speed + SettlingChange(Lowest(motion)) > target + Motion.SpeedTolerance)
        {
            var acceleration = Follow(motion, target, Braking);
            var duration = acceleration > -Braking ? Interval : Interval * Math.Max(1, IntervalsAtFullBrake(motion.Speed, target));
            motion = motion.After(acceleration, duration);
            time += duration;
        }

        return (motion.Distance, time);
    }

    /// <summary>A quick upper bound on the distance that <see cref="BrakeTo"/> takes after any next interval, m.</summary>
    public double BrakingHorizon(in Motion motion)
    {
        var peak = motion.Speed + SettlingChange(Highest(motion));
        return peak * ((peak / (2 * Braking)) + (2 * ReversalTime) + Interval);
    }

    private double IntervalsAtFullBrake(double speed, double target) =>
        Math.Floor((speed - target - (target > 0 ? SettlingChange(Braking) : 0)) / (Braking * Interval));

    /// <summary>The inverse of <see cref="SettlingChange"/>: n intervals at r, r − j, r − 2j, … add up to n r − j n (n − 1) / 2.</summary>
    private double RateFor(double change, double maxRate)
    {
        var sum = change / Interval;
        if (sum <= JerkStep)
        {
            return Math.Min(sum, maxRate);
        }

        if (sum >= maxRate * (1 + (maxRate / (2 * JerkStep))))
        {
            return maxRate;
        }

        var intervals = Math.Ceiling((Math.Sqrt(1 + (8 * sum / JerkStep)) - 1) / 2);
        return Math.Min(maxRate, (sum / intervals) + (JerkStep * (intervals - 1) / 2));
    }
}
