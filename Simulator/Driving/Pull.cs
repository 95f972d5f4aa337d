using TrainSim.Simulator.RollingStock;

namespace TrainSim.Simulator.Driving;

/// <summary>
/// What an acceleration takes over one interval, as means: force at the wheel (N) and power from the line (W).
/// </summary>
internal readonly record struct Pull(double Force, double Demand)
{
    public static Pull For(TrainType train, in Motion motion, double gradient, double acceleration, double interval)
    {
        var reached = motion.After(acceleration, interval).Speed;
        var meanSpeed = (motion.Speed + reached) / 2;
        if (meanSpeed == 0)
        {
            return new(0, train.AuxiliaryPower);
        }

        var shareMoving = reached > 0 ? 1 : motion.TimeMoving(acceleration, interval) / interval;
        var force = Dynamics.Force(train, meanSpeed, gradient, acceleration);
        return new(
            force * shareMoving,
            train.AuxiliaryPower + (shareMoving * (Dynamics.Demand(train, meanSpeed, force) - train.AuxiliaryPower))
        );
    }

    /// <summary>
    /// The highest acceleration, up to the one wanted, that takes no more than a power from the line. With nothing left
    /// for traction the train coasts.
    /// </summary>
    public static double AccelerationWithin(
        TrainType train,
        in Motion motion,
        double gradient,
        double wanted,
        double interval,
        double power
    )
    {
        // Resistance only falls as the train slows, so braking by more than it gives now needs no traction at all.
        var surelyCoasting = Dynamics.Coasting(train, motion.Speed, gradient) - 0.1;
        return Bisection.Highest(
            new PowerCeiling(train, motion, gradient, interval, Math.Max(power, train.AuxiliaryPower)),
            surelyCoasting,
            wanted,
            1e-9
        );
    }

    private readonly record struct PowerCeiling(
        TrainType Train,
        Motion Now,
        double Gradient,
        double Interval,
        double Power
    ) : ICeiling
    {
        public bool Allows(double value) => For(Train, Now, Gradient, value, Interval).Demand <= Power;
    }
}
