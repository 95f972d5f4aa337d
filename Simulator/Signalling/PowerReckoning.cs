using TrainSim.Simulator.Control;
using TrainSim.Simulator.Driving;
using TrainSim.Simulator.RollingStock;

namespace TrainSim.Simulator.Signalling;

/// <summary>Works out, from a train's reports and the command that it is about to get, what power it will ask for.</summary>
internal sealed class PowerReckoning(TrackedTrain train)
{
    /// <summary>Looking two intervals ahead gives other trains one to ease off in.</summary>
    private const int Intervals = 2;

    private readonly Driver driver = new(train.Plan.Course, []);
    private (long Tick, Wish Proposal, PowerIntent Intent) known = (-1, default, default);

    private double Interval => train.Plan.Grid.Interval;

    /// <summary>The estimate is of a train that never lacks traction; this one does.</summary>
    private Motion Now => train.Estimate with
    {
        Acceleration = Math.Min(train.Estimate.Acceleration, Dynamics.FullTraction(train.Type, train.Estimate.Speed, driver.GradientAhead(train.Estimate))),
    };

    /// <summary>Every zone that sees the train asks, so the answer is kept for the cycle.</summary>
    public PowerIntent Intent(IVitalLayer vital)
    {
        if (known.Tick != train.ReckonedAt || known.Proposal != train.Proposal)
        {
            known = (train.ReckonedAt, train.Proposal, Reckon(vital));
        }

        return known.Intent;
    }

    /// <summary>The highest acceleration that keeps the train within a power over the same intervals, m/s².</summary>
    public double AccelerationWithin(double power)
    {
        var motion = Now;
        var rate = Within(motion, power);
        return Math.Min(rate, Within(motion.After(Math.Max(rate, 0), Interval), power));
    }

    private double Within(in Motion motion, double power) =>
        Pull.AccelerationWithin(train.Type, motion, driver.GradientAhead(motion), train.Type.MaxAcceleration, Interval, power);

    private double Demand(in Motion motion, double acceleration) => Pull.For(train.Type, motion, driver.GradientAhead(motion), acceleration, Interval).Demand;

    private PowerIntent Reckon(IVitalLayer vital)
    {
        var (motion, (track, along)) = (Now, train.Place);
        if (train.IsSilent)
        {
            return new(track, along, train.Type.AuxiliaryPower, train.Type.AuxiliaryPower);
        }

        // The train may be behind its report, and so brake for its stop later than it seems to have to.
        var (command, stops) = (vital.Decide(train, train.Proposal), train.Plan.Route.Path.Stops);
        StopTarget stop = new(stops[Math.Min(train.Report.Stop + 1, stops.Count - 1)].Distance + (2 * train.PositionError), LimitedBy.Station);
        var (wanted, unavoidable) = (double.NegativeInfinity, Demand(motion, train.Plan.Course.Handling.Lowest(motion)));
        for (var i = 0; i < Intervals; i++)
        {
            var acceleration = driver.Decide(motion, stop, command, 0).Acceleration;
            (wanted, motion) = (Math.Max(wanted, Demand(motion, acceleration)), motion.After(acceleration, Interval));
        }

        return new(track, along, wanted, Math.Min(wanted, unavoidable));
    }
}
