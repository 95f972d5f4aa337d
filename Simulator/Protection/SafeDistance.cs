using TrainSim.Simulator.Driving;
using TrainSim.Simulator.RollingStock;
using TrainSim.Simulator.Track;
using static System.Double;

namespace TrainSim.Simulator.Protection;

/// <summary>
/// The distance that protection keeps clear ahead of one kind of train on one path (docs/signalling.md).
/// </summary>
internal sealed class SafeDistance
{
    /// <summary>Covers the stopping tolerance and the searches' resolution, m.</summary>
    private const double StandoffSpare = 0.5;

    /// <summary>One is the least that lets a train ride smoothly, and each more costs headway.</summary>
    private const double RoundTripsToSpare = 1.25;

    private readonly TrainType train;
    private readonly SignallingSettings settings;
    private readonly StepProfile gradients;
    private readonly Handling handling;
    private readonly bool hasDowngrade;
    private readonly double steepestDowngrade;

    /// <summary>
    /// How long a train can run on after its last good command before it brakes in earnest, s; 0 under moving block, if
    /// no command is ever lost.
    /// </summary>
    private readonly double blindTime;

    /// <summary>
    /// The most speed that a train gains on one command, if those after it are lost, m/s; 0 if none ever is.
    /// </summary>
    private readonly double blindGain;

    /// <summary>
    /// With latency a train may be slower than predicted but still accelerating, and so take longer to begin
    /// braking than the prediction does. At most this much longer, s.
    /// </summary>
    private readonly double predictionAllowance;

    public SafeDistance(TrainType train, SignallingSettings settings, StepProfile gradients, bool radioCanFail)
        : this(train, settings, gradients, radioCanFail, cushion: 0)
    {
        if (radioCanFail && settings is { LatencyTicks: > 0, IsFixedBlock: false })
        {
            var roundTrip = 2 * settings.LatencyTicks * settings.CommandInterval;
            Cushioned = new(train, settings, gradients, radioCanFail, RoundTripsToSpare * roundTrip);
            Horizon = Cushioned.Horizon;
        }
    }

    private SafeDistance(
        TrainType train,
        SignallingSettings settings,
        StepProfile gradients,
        bool radioCanFail,
        double cushion
    )
    {
        this.train = train;
        this.settings = settings;
        this.gradients = gradients;
        var interval = settings.CommandInterval;
        var easingTime = train.MaxAcceleration / train.MaxJerk;
        handling = new(train, interval);
        hasDowngrade = gradients.Min < 0;
        steepestDowngrade = MaxNative(0, -gradients.Min);
        blindTime = radioCanFail
            ? ((settings.TimeoutTicks + 1) * interval) + easingTime + (train.ServiceBraking / train.MaxJerk / 2)
            : 0;

        // Fixed block does not anticipate: the brake is first called for as the train enters a block.
        blindTime += settings.IsFixedBlock ? handling.ReversalTime + interval : 0;
        blindGain = radioCanFail
            ? (train.MaxAcceleration * (settings.TimeoutTicks - 1) * interval)
                + handling.SettlingChange(train.MaxAcceleration)
            : 0;
        predictionAllowance = settings.LatencyTicks > 0 ? easingTime + cushion : 0;
        Horizon = HorizonAt(train.MaxSpeed + (train.MaxAcceleration * interval));
    }

    /// <summary>Nothing further ahead than this can affect the train's next command, m.</summary>
    public double Horizon { get; }

    /// <summary>
    /// A longer one to steer by, where commands can be both late and lost under moving block; else null. It allows for a
    /// message's way there and back.
    /// </summary>
    public SafeDistance? Cushioned { get; }

    /// <summary>
    /// S(v): both position errors, a runaway at full acceleration, a coast, and guaranteed braking, all on a downgrade
    /// (positive).
    /// </summary>
    public static double Formula(TrainType train, SignallingSettings settings, double speed, double downgrade)
    {
        var pull = Dynamics.Gravity * downgrade;
        var afterRunaway = speed + ((train.MaxAcceleration + pull) * settings.RunawayTime);
        var afterCoast = afterRunaway + (pull * settings.CoastTime);
        return (2 * settings.PositionError)
            + ((speed + afterRunaway) * settings.RunawayTime / 2)
            + ((afterRunaway + afterCoast) * settings.CoastTime / 2)
            + (afterCoast * afterCoast / (2 * SureBraking(train, settings, downgrade)));
    }

    /// <summary>The <see cref="Horizon"/> of a train that stays below a speed until its brake is full on, m.</summary>
    public double HorizonAt(double peak) =>
        WithAllowances(peak, steepestDowngrade)
        + (peak * (handling.ReversalTime + handling.Interval))
        + settings.BlockAllowance;

    /// <summary>
    /// The distance for a head at a place. It and the steepest downgrade within it depend on each other, so both grow
    /// until they agree.
    /// </summary>
    public double At(double head, double speed) => Anywhere(head, head, speed);

    /// <summary>
    /// How far short of the end of its authority protection may bring a train to a stand, m: any further back, and it
    /// has room for the lowest speed that can be commanded. Fixed block adds the rest of the train's own block.
    /// </summary>
    public double Standoff(double end)
    {
        if (Cushioned is not null)
        {
            return Cushioned.Standoff(end);
        }

        var speed = Math.Min(train.MaxSpeed, settings.LowestSpeed);
        var longest = WithAllowances(speed, steepestDowngrade);
        var rearmost = end - longest - settings.PositionError - settings.BlockAllowance;
        return Anywhere(rearmost, end, speed) + (speed * handling.Interval) + StandoffSpare;
    }

    /// <summary>The same as <see cref="At"/>, for the worst place in a stretch.</summary>
    public double Anywhere(double from, double to, double speed)
    {
        var downgrade = 0.0;
        var distance = WithAllowances(speed, 0);
        while (hasDowngrade && -gradients.MinBetween(from, to + distance) is var steepest && steepest > downgrade)
        {
            downgrade = steepest;
            distance = WithAllowances(speed, steepest);
        }

        return distance;
    }

    /// <summary>
    /// The same for a head that may truly be as far back as <paramref name="rearmost"/>. Further back is not always
    /// safer: a train that lacks traction, or is behind its report, can still be on a downgrade that it seems to have
    /// left.
    /// </summary>
    public double AllowingForLag(double rearmost, double from, double to, double speed)
    {
        var distance = Anywhere(from, to, speed);
        if (!hasDowngrade || gradients.MinBetween(rearmost, from) >= MinNative(0, gradients.At(from)))
        {
            return distance;
        }

        var downgrade = 0.0;
        var stopping = Stopping(speed, downgrade);
        while (-gradients.MinBetween(rearmost, to + stopping) is var steepest && steepest > downgrade)
        {
            downgrade = steepest;
            stopping = Stopping(speed, steepest) + (speed * predictionAllowance);
        }

        return MaxNative(distance, stopping);
    }

    /// <summary>
    /// The furthest that the safe distance ever reaches if the train takes an acceleration for one interval, and then
    /// the service brake.
    /// </summary>
    public double Reach(Motion motion, double acceleration, double rearmost)
    {
        // Braking at b or harder, the distance shrinks faster than the head advances; so only the jerk ramp needs
        // following.
        var sure = SureBraking(train, settings, 0);
        var reach = double.NegativeInfinity;
        do
        {
            motion = motion.After(acceleration, handling.Interval);
            reach = MaxNative(
                reach,
                motion.Distance + AllowingForLag(rearmost, motion.Distance, motion.Distance, motion.Speed)
            );
            acceleration = handling.Lowest(motion);
        } while (acceleration > -sure);
        return reach;
    }

    /// <summary>How far the safe distance reaches after one interval at a steady speed.</summary>
    public double SteadyReach(in Motion motion, double speed, double rearmost)
    {
        var next = motion.Distance + (speed * handling.Interval);
        var reach = next + At(next, speed);
        if (blindGain == 0 || !hasDowngrade)
        {
            return reach;
        }

        // A slower train that is sent this speed, and then hears nothing, gains speed on track that it seems to have
        // left.
        var gained = MinNative(speed, motion.Speed + blindGain);
        return MaxNative(reach, next + AllowingForLag(rearmost, next, next, gained));
    }

    /// <summary>
    /// Whether <see cref="SteadyReach"/> surely rises with speed. Near the end of a downgrade it need not, since a faster
    /// train is off that sooner.
    /// </summary>
    public bool ReachRisesWithSpeed(double head) =>
        !hasDowngrade || gradients.IndexAt(head) == gradients.IndexAt(head + (train.MaxSpeed * handling.Interval));

    private static double SureBraking(TrainType train, SignallingSettings settings, double downgrade) =>
        MinNative(settings.GuaranteedBraking - (Dynamics.Gravity * downgrade), train.ServiceBraking);

    /// <summary>Both position errors, the blind time and guaranteed braking, with no runaway and no coast.</summary>
    private double Stopping(double speed, double downgrade) =>
        (2 * settings.PositionError) + (speed * (blindTime + (speed / (2 * SureBraking(train, settings, downgrade)))));

    /// <summary>
    /// With the default settings S(v) already covers the blind time; with a long time-out or no runaway it does not.
    /// </summary>
    private double WithAllowances(double speed, double downgrade)
    {
        var distance = Formula(train, settings, speed, downgrade);
        if (blindTime > 0)
        {
            distance = MaxNative(distance, Stopping(speed, downgrade));
        }

        return distance + (speed * predictionAllowance);
    }
}
