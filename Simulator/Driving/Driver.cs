using System.Runtime.CompilerServices;
using TrainSim.Simulator.RollingStock;
using static System.Double;

namespace TrainSim.Simulator.Driving;

/// <summary>The acceleration chosen for an interval, m/s², and what kept it from being higher.</summary>
internal readonly record struct Effort(double Acceleration, LimitedBy LimitedBy);

/// <summary>A place at which a train must come to rest, m along its path; why; and any speed to keep below on the way.</summary>
internal readonly record struct StopTarget(double Distance, LimitedBy Reason, double? Pace = null);

/// <summary>
/// The automatic driver on board. Each interval it takes the highest acceleration after which the service brake
/// can still keep every limit and stop on the mark. A zone's command can only lower that.
/// </summary>
/// <param name="course">The train and its track.</param>
/// <param name="temporaryLimits">Those on its way.</param>
/// <param name="resolution">To which it finds an acceleration, m/s².</param>
internal sealed class Driver(Course course, TemporaryLimits temporaryLimits, double resolution = Driver.Fine)
{
    /// <summary>A train at rest this close to its mark has arrived, m.</summary>
    public const double StopTolerance = 0.25;

    /// <summary>m/s². Fine enough to put a head within a millimetre of its mark.</summary>
    public const double Fine = 1e-6;

    /// <summary>m/s². Enough to foresee a few seconds' power, and found in less than half the trials.</summary>
    public const double Rough = 2e-3;

    /// <summary>Rounding allowed on a braking curve, m.</summary>
    private const double Slack = 1e-7;

    private readonly Handling handling = course.Handling;
    private readonly LimitsInSight? inSight = temporaryLimits.Count > 0 ? new(temporaryLimits, course) : null;
    private int limitCursor;
    private int headCursor;
    private int tailCursor;
    private LimitedBy lastReason;
    private (double Place, double Gradient) known = (double.NaN, 0);

    /// <summary>
    /// Whether a train is all but at rest, with too little traction to get away. It would otherwise creep for ever.
    /// </summary>
    public static bool HasStalled(in Motion motion, in Effort effort) =>
        motion.Speed < 1e-3 && effort is { LimitedBy: LimitedBy.Traction, Acceleration: < 1e-5 };

    public Effort Decide(
        in Motion motion,
        in StopTarget stop,
        in Command command,
        double time,
        double performanceLevel = 1
    )
    {
        // While the brake is being released, whatever called for it is still the reason.
        var highest = MinNative(handling.Highest(motion), course.MaxAcceleration);
        Effort effort = new(highest, highest < 0 ? lastReason : LimitedBy.Traction);
        var limit = course.Limits.Values[course.Limits.IndexAt(motion.Distance, ref limitCursor)];
        var limited = handling.Follow(motion, stop.Pace < limit ? stop.Pace.Value : limit, double.PositiveInfinity);
        KeepWithinTraction(ref effort, motion, limited);
        Lower(ref effort, limited, LimitedBy.SpeedLimit);

        var horizon = motion.Distance + handling.BrakingHorizon(motion);
        KeepLimitsAhead(ref effort, motion, horizon);
        if (inSight is not null)
        {
            KeepTemporaryLimits(ref effort, motion, horizon, time);
        }

        if (
            stop.Distance <= horizon
            && stop.Distance <= motion.Distance + handling.StoppingBound(motion, effort.Acceleration)
        )
        {
            Lower(ref effort, BrakeForStop(motion, effort.Acceleration, stop.Distance), stop.Reason);
        }

        if (performanceLevel < 1)
        {
            var speed = performanceLevel * course.Train.MaxSpeed;
            var rate = performanceLevel * course.Train.MaxAcceleration;
            Lower(
                ref effort,
                handling.Obey(motion, speed, motion.Speed > speed ? double.PositiveInfinity : rate),
                LimitedBy.Policy
            );
        }

        Lower(ref effort, handling.Obey(motion, command.Speed, command.Rate), command.Reason);
        lastReason = effort.LimitedBy;
        return effort;
    }

    /// <summary>The gradient at the middle of the coming interval.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GradientAhead(in Motion motion)
    {
        // It is asked for again once the effort is chosen.
        var place = motion.Distance + (motion.Speed * handling.Interval / 2);
        if (place != known.Place && !course.IsLevel)
        {
            known = (place, course.GradientAt(place, ref headCursor, ref tailCursor));
        }

        return known.Gradient;
    }

    /// <summary>The reason changes only for a real difference, not for one of rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Lower(ref Effort effort, double acceleration, LimitedBy reason)
    {
        if (acceleration < effort.Acceleration)
        {
            effort = new(acceleration, acceleration < effort.Acceleration - 1e-9 ? reason : effort.LimitedBy);
        }
    }

    /// <summary>
    /// A train that brakes, or cruises at its limit, seldom needs all its traction, and then how much it has need not
    /// be worked out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void KeepWithinTraction(ref Effort effort, in Motion motion, double limited)
    {
        var train = course.Train;
        var fastest = motion.Speed + (course.MaxAcceleration * handling.Interval);
        if (course.TractionCanOutrunJerk)
        {
            Lower(
                ref effort,
                EaseOff(motion, MinNative(FullTraction(motion), effort.Acceleration)),
                LimitedBy.Traction
            );
        }
        else if (
            !train.Traction.SurelyGives(
                Dynamics.Force(
                    train,
                    fastest,
                    GradientAhead(motion),
                    MinNative(limited, effort.Acceleration) + resolution
                ),
                fastest
            )
        )
        {
            Lower(ref effort, FullTraction(motion), LimitedBy.Traction);
        }
    }

    /// <summary>By the midpoint rule: force is taken at the mean speed of the interval.</summary>
    private double FullTraction(in Motion motion)
    {
        var gradient = GradientAhead(motion);
        var first = MinNative(course.MaxAcceleration, Dynamics.FullTraction(course.Train, motion.Speed, gradient));
        return Dynamics.FullTraction(
            course.Train,
            MaxNative(0, motion.Speed + (first * handling.Interval / 2)),
            gradient
        );
    }

    private double EaseOff(in Motion motion, double acceleration) =>
        Bisection.Highest(new TractionLasts(this, motion), handling.Lowest(motion), acceleration, resolution);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void KeepLimitsAhead(ref Effort effort, in Motion motion, double horizon)
    {
        var limits = course.Limits;
        for (var step = limitCursor + 1; step < limits.Count && limits.Starts[step] <= horizon; step++)
        {
            var speed = limits.Values[step];
            var start = limits.Starts[step];
            var mayBind =
                speed < limits.Values[step - 1]
                && speed < motion.Speed + handling.SettlingBound(effort.Acceleration) + resolution
                && start <= motion.Distance + handling.SlowingBound(motion, effort.Acceleration, speed);
            if (mayBind)
            {
                Lower(
                    ref effort,
                    BrakeFor(new(handling, motion, speed, start), effort.Acceleration),
                    LimitedBy.SpeedLimit
                );
            }
        }
    }

    private void KeepTemporaryLimits(ref Effort effort, in Motion motion, double horizon, double time)
    {
        foreach (var index in inSight!.At(time, motion.Distance, horizon))
        {
            ref readonly var limit = ref temporaryLimits[index];
            if (time < limit.Until && motion.Distance < limit.End && limit.Start <= horizon)
            {
                BrakingCurve curve = new(
                    handling,
                    motion,
                    limit.Speed,
                    limit.Start,
                    limit.From - time,
                    limit.Until - time
                );
                Lower(ref effort, BrakeFor(curve, effort.Acceleration), LimitedBy.SpeedLimit);
            }
        }
    }

    /// <summary>The full brake stands for as long as the least easing of it would overrun the mark.</summary>
    private double BrakeForStop(in Motion motion, double highest, double mark)
    {
        var eased = resolution - handling.Braking;
        if (motion.Acceleration <= -handling.Braking && highest > eased)
        {
            var next = motion.After(eased, handling.Interval);
            if (next.Distance + handling.DistanceAtFullBrake(next.Speed) > mark + Slack)
            {
                return -handling.Braking;
            }
        }

        return BrakeFor(new(handling, motion, 0, mark), highest);
    }

    private double BrakeFor(in BrakingCurve curve, double highest) =>
        Bisection.Highest(curve, handling.Follow(curve.Now, curve.Speed, double.PositiveInfinity), highest, resolution);

    /// <summary>
    /// Allows an acceleration after which the train can be down to a speed by a place, or before the limit begins, or
    /// cannot get there before it ends.
    /// </summary>
    private readonly record struct BrakingCurve(
        Handling Handling,
        Motion Now,
        double Speed,
        double Place,
        double BeginsIn = double.NegativeInfinity,
        double EndsIn = double.PositiveInfinity
    ) : ICeiling
    {
        public bool Allows(double value)
        {
            var next = Now.After(value, Handling.Interval);
            var (distance, time) = Handling.BrakeTo(next, Speed);
            return distance <= Place + Slack
                || (time == 0 && Speed > 0)
                || time + Handling.Interval <= BeginsIn
                || Now.Distance + ((Now.Speed + Handling.SettlingChange(value)) * EndsIn) < Place;
        }
    }

    /// <summary>
    /// Allows an acceleration from which the train can ease off at its jerk limit without running out of traction.
    /// </summary>
    private readonly struct TractionLasts(Driver driver, Motion now) : ICeiling
    {
        public bool Allows(double value)
        {
            var handling = driver.handling;
            var motion = now.After(value, handling.Interval);
            for (var next = handling.Lowest(motion); next > -handling.Braking; next = handling.Lowest(motion))
            {
                if (driver.FullTraction(motion) < next)
                {
                    return false;
                }

                motion = motion.After(next, handling.Interval);
            }

            return true;
        }
    }
}
