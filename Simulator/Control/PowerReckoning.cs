using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Protection;
using TrainSim.Simulator.RollingStock;
using TrainSim.Simulator.Tracking;

namespace TrainSim.Simulator.Control;

/// <summary>
/// Works out, from a train's reports and its commands, what power it will ask for when the next command reaches it.
/// </summary>
internal sealed class PowerReckoning(ControlledTrain train)
{
    /// <summary>
    /// No allowance holds a train below this, m/s. It takes little power even on a climb, and the train gets away in
    /// the end.
    /// </summary>
    private const double WalkingPace = 1;

    private readonly TrackedTrain tracked = train.Tracked;
    private readonly TrainForecast forecast = train.Forecast;
    private readonly Driver driver = new(train.Forecast.Course, train.Tracked.Movement.TemporaryLimits, Driver.Rough);
    private readonly TrainType type = train.Type;
    private readonly CommandGrid grid = train.Schedule.Plan.Grid;

    /// <summary>
    /// Looking two intervals ahead gives other trains one to ease off in; and more, where that command may be lost.
    /// </summary>
    private readonly int intervals = train.Tracked.RadioCanFail ? 4 : 2;

    private (long Tick, Wish Proposal, PowerIntent Intent) known = (-1, default, default);

    /// <summary>Every zone that sees the train asks, so the answer is kept for the cycle.</summary>
    public PowerIntent Intent()
    {
        if (known.Tick != tracked.ReckonedAt || known.Proposal != train.Proposal)
        {
            known = (tracked.ReckonedAt, train.Proposal, Reckon());
        }

        return known.Intent;
    }

    /// <summary>The wish that keeps the train within a power over the same intervals.</summary>
    public Wish Within(double power)
    {
        var motion = forecast.Replay(0);
        var first = RateWithin(power, motion);
        var last = RateWithin(power, motion.After(Math.Max(first, 0), (intervals - 1) * grid.Interval));
        var toWalkingPace = (WalkingPace - motion.Speed) / (10 * Math.Max(1, grid.Interval));
        return Wish.AtRate(motion.Speed, Math.Max(Math.Min(first, last), toWalkingPace));
    }

    private double RateWithin(double power, in Motion from) =>
        Pull.AccelerationWithin(type, from, driver.GradientAhead(from), type.MaxAcceleration, grid.Interval, power);

    private double Demand(in Motion motion, double acceleration) =>
        Pull.For(type, motion, driver.GradientAhead(motion), acceleration, grid.Interval).Demand;

    private PowerIntent Reckon()
    {
        if (tracked.IsSilent)
        {
            var lastHeard = tracked.FeedAt(tracked.Head);
            return new(lastHeard.Edge, lastHeard.Along, type.AuxiliaryPower, type.AuxiliaryPower);
        }

        // Behind its report a train brakes later than it seems to have to, and ahead of it it clears a limit sooner.
        var command = train.CommandFor(train.Proposal);
        var behind = forecast.Replay(-tracked.PositionError);
        var ahead = forecast.Replay(tracked.PositionError);
        var wanted = Math.Max(Most(behind, command), Most(ahead, command));
        var ifLost = tracked.RadioCanFail ? Most(behind, tracked.Report.Command) : wanted;
        var easingOff = Demand(behind, tracked.Movement.Course.Handling.Lowest(behind));
        var place = tracked.FeedAt(ahead.Distance - tracked.PositionError);
        return new(place.Edge, place.Along, Math.Max(wanted, ifLost), Math.Min(wanted, easingOff));
    }

    private double Most(Motion motion, in Command command)
    {
        var most = double.NegativeInfinity;
        var stop = forecast.NextStop;
        for (var i = 0; i < intervals; i++)
        {
            var acceleration = driver.Decide(motion, stop, command, grid.Seconds(tracked.ReckonedAt + i)).Acceleration;
            most = Math.Max(most, Demand(motion, acceleration));
            motion = motion.After(acceleration, grid.Interval);
        }

        return most;
    }
}
