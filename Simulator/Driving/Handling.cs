using System.Runtime.CompilerServices;
using TrainSim.Simulator.RollingStock;
using static System.Double;

namespace TrainSim.Simulator.Driving;

/// <summary>
/// How a train's acceleration may change from one command interval to the next, whatever its traction. The train
/// drives by this, and the vital layer predicts it by the same arithmetic, so a braking curve is met exactly.
/// </summary>
internal sealed class Handling(TrainType train, double interval)
{
    /// <summary>
    /// Below this speed jerk is not limited, m/s. A hair under 1, so that no exempt speed is written as 1.
    /// </summary>
    public const double JerkFreeSpeed = 0.999;

    /// <summary>
    /// Reciprocals for the bounds, which every train works out at every command: a division takes several times as long
    /// as a product.
    /// </summary>
    private readonly double overTwiceBraking = 1 / (2 * train.ServiceBraking),
        overJerkStep = 1 / (train.MaxJerk * interval);

    /// <summary>The command interval, s.</summary>
    public double Interval { get; } = interval;

    public double MaxAcceleration { get; } = train.MaxAcceleration;

    public double Braking { get; } = train.ServiceBraking;

    /// <summary>The most that acceleration changes between intervals, m/s².</summary>
    public double JerkStep { get; } = train.MaxJerk * interval;

    /// <summary>An upper bound on the time from full acceleration to full braking, s.</summary>
    public double ReversalTime { get; } = ((train.MaxAcceleration + train.ServiceBraking) / train.MaxJerk) + interval;

    /// <summary>The hardest service braking open to the next interval.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Lowest(in Motion motion) =>
        motion.Speed < JerkFreeSpeed ? -Braking : MaxNative(-Braking, motion.Acceleration - JerkStep);

    /// <summary>The highest acceleration open to the next interval.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Highest(in Motion motion) =>
        motion.Speed < JerkFreeSpeed
            ? MaxAcceleration
            : MinNative(MaxAcceleration, MaxNative(-Braking, motion.Acceleration + JerkStep));

    /// <summary>
    /// The change of speed from one interval at a rate, and then easing off as fast as jerk allows, m/s.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SettlingChange(double rate)
    {
        if (rate <= JerkStep)
        {
            return MaxNative(0, rate) * Interval;
        }

        var intervals = Math.Ceiling(rate / JerkStep);
        return intervals * (rate - (JerkStep * (intervals - 1) / 2)) * Interval;
    }

    /// <summary>
    /// The acceleration, at most <paramref name="rate"/> either way, that settles on a speed soonest without passing
    /// it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Approach(in Motion motion, double target, double rate)
    {
        if (target <= 0)
        {
            return -MinNative(rate, Braking);
        }

        return target >= motion.Speed
            ? RateFor(target - motion.Speed, MinNative(rate, MaxAcceleration))
            : -RateFor(motion.Speed - target, MinNative(rate, Braking));
    }

    /// <summary><see cref="Approach"/>, as far as jerk allows in the next interval.</summary>
    public double Follow(in Motion motion, double target, double rate) =>
        ClampNative(Approach(motion, target, rate), Lowest(motion), Highest(motion));

    /// <summary>
    /// The most that a command leaves a train: its <see cref="Approach"/>, with the brake coming on no faster than jerk
    /// allows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Obey(in Motion motion, double target, double rate) =>
        MaxNative(Approach(motion, target, rate), Lowest(motion));

    /// <summary>Where and after how long a train that brakes from now on has settled at or below a speed.</summary>
    public (double Distance, double Time) BrakeTo(Motion motion, double target)
    {
        var time = 0.0;
        while (motion.Speed + SettlingChange(Lowest(motion)) > target + Motion.SpeedTolerance)
        {
            var acceleration = Follow(motion, target, Braking);
            var duration = acceleration > -Braking ? Interval : Interval * IntervalsAtFullBrake(motion.Speed, target);
            motion = motion.After(acceleration, duration);
            time += duration;
        }

        return (motion.Distance, time);
    }

    /// <summary>The distance to rest of a train whose brake is already full on, m.</summary>
    public double DistanceAtFullBrake(double speed) => speed * speed * overTwiceBraking;

    /// <summary>
    /// A quick upper bound on the distance that <see cref="BrakeTo"/> takes after any next interval, m.
    /// </summary>
    public double BrakingHorizon(in Motion motion)
    {
        var peak = motion.Speed + SettlingBound(Highest(motion));
        return peak * ((peak * overTwiceBraking) + (2 * ReversalTime) + Interval);
    }

    /// <summary>
    /// A closer bound on the distance to rest, once the next interval's acceleration is known: the peak speed until the
    /// brake is full on, m.
    /// </summary>
    public double StoppingBound(in Motion motion, double acceleration)
    {
        var peak = motion.Speed + SettlingBound(acceleration);
        return peak
            * ((peak * overTwiceBraking) + (Interval * (1 + (MaxNative(acceleration + Braking, 0) * overJerkStep))));
    }

    /// <summary>
    /// The same for the distance to a lower speed, m: that to rest, less the braking from that speed on, plus the easing
    /// off at the end, which takes less than a reversal.
    /// </summary>
    public double SlowingBound(in Motion motion, double acceleration, double target)
    {
        var peak = motion.Speed + SettlingBound(acceleration);
        return StoppingBound(motion, acceleration)
            - DistanceAtFullBrake(MinNative(target, peak))
            + (peak * ReversalTime);
    }

    /// <summary>
    /// No <see cref="SettlingChange"/> at this rate or a lower one is greater, and this needs no division.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SettlingBound(double rate) =>
        MaxNative(0, rate) * Interval * (1 + (MaxNative(0, rate) * overJerkStep / 2));

    /// <summary>A train that is to run on eases off beforehand, and one that is to stop does not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double IntervalsAtFullBrake(double speed, double target) =>
        target <= 0
            ? Math.Ceiling(speed / (Braking * Interval))
            : MaxNative(1, Math.Floor((speed - target - SettlingChange(Braking)) / (Braking * Interval)));

    /// <summary>
    /// The inverse of <see cref="SettlingChange"/>: n intervals at r, r − j, r − 2j, … add up to n r − j n (n − 1) / 2.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double RateFor(double change, double maxRate)
    {
        if (change > SettlingBound(maxRate))
        {
            return maxRate;
        }

        var sum = change / Interval;
        if (sum <= JerkStep)
        {
            return MinNative(sum, maxRate);
        }

        var intervals = Math.Ceiling((Math.Sqrt(1 + (8 * sum / JerkStep)) - 1) / 2);
        return MinNative(maxRate, (sum / intervals) + (JerkStep * (intervals - 1) / 2));
    }
}
