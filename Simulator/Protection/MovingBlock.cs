using TrainSim.Simulator.Driving;
using TrainSim.Simulator.RollingStock;
using static System.Double;

namespace TrainSim.Simulator.Protection;

/// <summary>
/// Keeps a train's safe distance inside its authority, early enough that the service brake always suffices.
/// </summary>
internal sealed class MovingBlock : SignallingSystem
{
    /// <summary>
    /// No lower speed is commanded, m/s. Without speed steps a train would otherwise creep up to an obstacle for ever.
    /// </summary>
    public const double CreepSpeed = 0.1;

    /// <summary>The rate at which a train that is in no danger comes down to its commanded speed, m/s².</summary>
    private const double GentleBraking = 0.1;

    /// <summary>m/s and m/s².</summary>
    private const double Resolution = 1e-3;

    /// <summary>In speed steps. Any further, and bisection is quicker.</summary>
    private const int LongestWalk = 4;

    private readonly Course course;
    private readonly TrainType train;
    private readonly SafeDistance safeDistance;
    private readonly double step;

    /// <summary>A command for top speed is rounded up, since the train keeps to that by itself.</summary>
    private readonly double topSpeedInSteps;

    /// <summary>The same system with a cushion, if it needs one.</summary>
    private readonly MovingBlock? steering;

    public MovingBlock(SignallingSettings settings, Course course, SafeDistance safeDistance)
    {
        this.course = course;
        this.safeDistance = safeDistance;
        train = course.Train;
        step = settings.SpeedStep;
        topSpeedInSteps = RoundUp(train.MaxSpeed);
        steering = safeDistance.Cushioned is { } cushioned ? new(settings, course, cushioned) : null;
    }

    /// <summary>Top speed need not be a whole number of steps, so the last half step is left to bisection, m/s.</summary>
    private double HighestWalked => train.MaxSpeed - (step / 2);

    public override Command Decide(in Situation situation, in SpeedRequest request)
    {
        var wished = AsCommand(request, situation.Motion.Speed);
        if (situation.Room >= safeDistance.Horizon)
        {
            return wished;
        }

        if (steering is null || situation.Likely is not { } likely)
        {
            return Restrict(situation, request, wished);
        }

        // The bound on a train's motion supposes that it has missed every command on its way to it. Steering by that
        // would order the same braking again and again, and then make up for it with power. So the train is steered by
        // its likely motion, a little further back, and the bound only has the last word.
        var steered = steering.Decide(situation with { Motion = likely, Likely = null }, request);
        return Restrict(situation, new(steered.Speed, steered.Rate, steered.Rate), steered);
    }

    public override double AuthorityWanted(in Motion motion, double acceleration, double rearmost)
    {
        if (steering is not null)
        {
            return steering.AuthorityWanted(motion, acceleration, rearmost);
        }

        var peak =
            MaxNative(CreepSpeed, motion.Speed + course.Handling.SettlingChange(acceleration)) + (2 * Resolution);
        var steady = safeDistance.SteadyReach(motion, MinNative(train.MaxSpeed, RoundUp(peak)), rearmost);
        return MaxNative(safeDistance.Reach(motion, acceleration, rearmost), steady);
    }

    public override double OccupiedFrom(double tail) => tail;

    public override double SureReach(double end) => end - safeDistance.Standoff(end);

    private Command AsCommand(in SpeedRequest request, double present)
    {
        var speed = InSteps(request.Speed);
        var mustSlow = present > speed + Motion.SpeedTolerance;
        var rate = mustSlow
            ? MinNative(request.Braking, train.ServiceBraking)
            : MinNative(request.Acceleration, train.MaxAcceleration);
        return new(speed, rate, LimitedBy.Policy);
    }

    /// <summary>The command for a train that is near enough to the end of its authority for that to matter.</summary>
    private Command Restrict(in Situation situation, in SpeedRequest request, in Command wished)
    {
        var command = Anticipate(situation, AtSteadySpeed(situation, request, wished));
        var wishesForAll = wished.Speed >= train.MaxSpeed && wished.Rate >= train.MaxAcceleration;
        var isHeldBack =
            wishesForAll || course.ResponseTo(command, situation.Motion) < course.ResponseTo(wished, situation.Motion);
        return isHeldBack ? command with { Reason = situation.Authority.Reason } : command;
    }

    /// <summary>The wish, lowered to a speed whose safe distance fits.</summary>
    private Command AtSteadySpeed(in Situation situation, in SpeedRequest request, in Command wished)
    {
        var speed = situation.Motion.Speed;
        var safe = SteadySpeedNearCommanded(situation, wished.Speed) ?? HighestSteadySpeed(situation);
        if (safe == 0)
        {
            return new(0, train.ServiceBraking, situation.Authority.Reason);
        }

        if (safe >= wished.Speed)
        {
            return wished;
        }

        if (safe + Motion.SpeedTolerance >= speed)
        {
            return wished with { Speed = safe, Rate = MinNative(request.Acceleration, train.MaxAcceleration) };
        }

        var wishedBraking = speed > wished.Speed + Motion.SpeedTolerance ? wished.Rate : 0;
        return wished with
        {
            Speed = safe,
            Rate = MinNative(train.ServiceBraking, MaxNative(GentleBraking, wishedBraking)),
        };
    }

    /// <summary>
    /// The safe speed seldom moves more than a step between commands, so it is first sought from the one in force. The
    /// search ends at the wished speed, above which the answer does not matter. Null leaves it to bisection.
    /// </summary>
    private double? SteadySpeedNearCommanded(in Situation situation, double wished)
    {
        // A walk needs steps to take, and finds what bisection would only if just one step parts fitting from not.
        var canWalk = step >= CreepSpeed && safeDistance.ReachRisesWithSpeed(situation.Motion.Distance);
        return canWalk && situation.Commanded is { } commanded && commanded <= HighestWalked
            ? WalkFrom(commanded, new(this, in situation), wished)
            : null;
    }

    private double? WalkFrom(double commanded, in SteadyFit fit, double wished)
    {
        var steps = Math.Round(commanded / step);
        var fits = fit.Allows(steps * step);
        for (var walked = 0; walked < LongestWalk; walked++)
        {
            if (fits && steps > 0 && steps * step >= wished)
            {
                return steps * step;
            }

            var next = fits ? steps + 1 : steps - 1;
            if (next < 0 || next * step > HighestWalked)
            {
                break;
            }

            if (fit.Allows(next * step) != fits)
            {
                return MinNative(steps, next) * step;
            }

            steps = next;
        }

        return null;
    }

    private double HighestSteadySpeed(in Situation situation)
    {
        SteadyFit fit = new(this, in situation);
        var found = InSteps(Bisection.Highest(fit, 0, train.MaxSpeed, MaxNative(step / 2, Resolution)));

        // The search can miss the step that is just under top speed. Where that is the only one, the train would never
        // start.
        return found == 0 && step >= CreepSpeed && step < train.MaxSpeed && fit.Allows(step) ? step : found;
    }

    /// <summary>
    /// A steady speed that fits says nothing of the jerk ramp or of the obstacle drawing nearer; this lowers the
    /// command until those fit too.
    /// </summary>
    private Command Anticipate(in Situation situation, in Command command)
    {
        var motion = situation.Motion;
        var handling = course.Handling;
        if (situation.Room >= safeDistance.HorizonAt(motion.Speed + handling.SettlingBound(handling.MaxAcceleration)))
        {
            return command;
        }

        var response = course.ResponseTo(command, motion);
        BrakingFit fit = new(safeDistance, in situation);
        if (fit.Allows(response))
        {
            return command;
        }

        var lowest = handling.Lowest(motion);
        if (!fit.Allows(lowest))
        {
            return command with { Speed = 0, Rate = handling.Braking };
        }

        var allowed = Bisection.Highest(fit, lowest, response, Resolution);
        if (allowed > 0)
        {
            return command with { Rate = allowed };
        }

        var settlesAt = RoundDown(motion.Speed - handling.SettlingChange(-allowed));
        return command with { Speed = MinNative(command.Speed, settlesAt), Rate = -allowed };
    }

    private double InSteps(double speed) => speed < train.MaxSpeed ? RoundDown(speed) : topSpeedInSteps;

    private double RoundUp(double speed) =>
        step == 0 ? speed : MaxNative(speed, Math.Ceiling((speed / step) - 1e-9) * step);

    private double RoundDown(double speed)
    {
        var rounded = step == 0 ? speed : Math.Floor((speed / step) + 1e-9) * step;
        return rounded >= CreepSpeed ? rounded : 0;
    }

    /// <summary>Allows a speed that the train can hold for an interval.</summary>
    private readonly ref struct SteadyFit(MovingBlock block, ref readonly Situation asked) : ICeiling
    {
        private readonly ref readonly Situation situation = ref asked;

        public bool Allows(double value)
        {
            var speed = value >= block.train.MaxSpeed ? value : block.RoundDown(value);
            return block.safeDistance.SteadyReach(situation.Motion, speed, situation.Rearmost)
                <= situation.Authority.End;
        }
    }

    /// <summary>Allows an acceleration after which the service brake suffices.</summary>
    private readonly ref struct BrakingFit(SafeDistance safeDistance, ref readonly Situation asked) : ICeiling
    {
        private readonly ref readonly Situation situation = ref asked;

        public bool Allows(double value) =>
            safeDistance.Reach(situation.Motion, value, situation.Rearmost) <= situation.Authority.End;
    }
}
