using System.Runtime.CompilerServices;
using TrainSim.Simulator.Disturbances;
using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Protection;
using TrainSim.Simulator.Radio;
using TrainSim.Simulator.Records;
using TrainSim.Simulator.RollingStock;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Simulator.Fleet;

/// <summary>
/// A train as it truly is: a body with motors and a radio, which works a trip along a movement. Only its reports reach
/// the wayside.
/// </summary>
internal sealed class Vehicle
{
    /// <summary>A vehicle is not getting anywhere until it has gone this far, m.</summary>
    public const double Progress = 100;

    private readonly SignallingSettings settings;
    private readonly long seed;
    private readonly RandomKey errorKey;
    private double positionError;

    /// <summary>Where the supply first cut the vehicle, until it has made progress from there.</summary>
    private double? supplyCutAt;

    /// <summary>Puts a vehicle at the first stop of a trip. Its random draws are keyed by the trip's id.</summary>
    public Vehicle(TripProgress trip, MovementProgress movement, SignallingSettings settings, long seed)
    {
        this.settings = settings;
        this.seed = seed;
        Type = trip.Schedule.Plan.Service.Train;
        Trip = trip;
        Movement = movement;
        Motors = new(Type, settings.CommandInterval);
        Radio = new(
            new(settings, seed, trip.Id),
            settings.TimeoutTicks,
            new(0, Type.ServiceBraking, LimitedBy.Emergency)
        );
        errorKey = RandomKey.Of(seed, "position error").With(trip.Id);
        DrawPositionError();
    }

    /// <summary>With no passengers.</summary>
    public TrainType Type { get; }

    /// <summary>How many passengers it had when it was last weighed.</summary>
    public int Load { get; private set; }

    public Motors Motors { get; private init; }

    public CabRadio Radio { get; }

    public TripProgress Trip { get; }

    public MovementProgress Movement { get; }

    /// <summary>The last tick at which it moved or was halted.</summary>
    public long LastActive { get; set; }

    /// <summary>
    /// The same body and motors at the start of its next movement, from where it now stands. That state takes over when
    /// the wayside lets it, and until then this one goes on reporting.
    /// </summary>
    public Vehicle Onward(TripSchedule next, bool reverses)
    {
        var overshoot = Movement.Motion.Distance - Movement.Alignment.Path.Length;
        MovementProgress movement = new(next.Plan.Movement, reverses ? -overshoot : overshoot);
        return new(new(next), movement, settings, seed) { Motors = Motors };
    }

    /// <summary>Takes on the mass of some passengers, each of so many kilograms.</summary>
    public void Weigh(int load, double each)
    {
        if (load != Load)
        {
            Load = load;
            Motors.Carry(Movement.Carry(load * each));
        }
    }

    public void AimFor(Halt halt) =>
        Movement.Target = new(halt.Distance, halt.Stop is null ? LimitedBy.Hold : LimitedBy.Station, halt.Pace);

    public void RunTo(Halt halt)
    {
        AimFor(halt);
        Trip.Release();
    }

    /// <summary>Notes the arrival at a stop. The platform's beacon resets the odometer, and so the error.</summary>
    public void ArriveAt(int stop, long tick)
    {
        Trip.Arrive(stop, tick, Movement.Motion.Distance);
        Movement.StandAt(Trip.Schedule.Stops[stop]);
        DrawPositionError();
    }

    /// <summary>Fills in a report where it lies, since every train sends one at every command.</summary>
    public void Report(long tick, ref TrainReport report)
    {
        ref readonly var motion = ref Movement.Motion;
        var isHeldByCentral = IsHeldByCentral(tick);
        report.Tick = tick;
        report.Distance = motion.Distance + positionError;
        report.Speed = motion.Speed;
        report.Acceleration = motion.Acceleration;
        report.Command = Radio.Command;
        report.Stop = Trip.Stop;
        report.Load = Load;
        report.IsAtStop = Trip.IsAtStop;
        report.IsHalted = Trip.HaltedFor is not null || isHeldByCentral;
        report.DueToLeave = Trip.DueToLeave;
        report.AnnouncedRelease = Trip.AnnouncedRelease;
        if (isHeldByCentral)
        {
            report.AnnouncedRelease ??= Radio.Link.Orders.HoldUntil;
        }

        report.Power = Motors.Power;
        report.Voltage = Motors.Voltage;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsHeldByCentral(long tick) => Trip.IsAtStop && tick < Radio.Link.Orders.HoldUntil;

    /// <summary>Takes the command that arrives now, if one does, and chooses the interval's effort.</summary>
    public void Drive(long tick)
    {
        Radio.Listen(tick);
        var effort = ChooseEffort(tick);
        Motors.Apply(effort, Movement.Motion, Movement.Driver.GradientAhead(Movement.Motion), tick);
        if (Trip.IsOver)
        {
            Motors.Disconnect();
        }
    }

    /// <summary>
    /// Fills in the interval's row, and then moves. Returns whether the vehicle has come to rest at its target.
    /// </summary>
    public bool Move(long tick, ref TrainStep step)
    {
        var next = Movement.Motion.After(Motors.Effort.Acceleration, settings.CommandInterval);
        Describe(ref step, next);
        if (Trip.IsAtStop && next.Distance > Movement.Motion.Distance)
        {
            Trip.Depart(tick);
        }

        NoteActivity(tick, next.Distance);

        // Coming out of an emergency the brake eases to the service rate at once; jerk counts from there.
        var acceleration = next.IsAtRest ? 0 : double.MaxNative(Motors.Setting, -Type.ServiceBraking);
        Movement.MoveTo(next with { Acceleration = acceleration });
        return Trip.HaltedFor is null && Movement.IsAtTarget;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Effort ChooseEffort(long tick)
    {
        if (Trip.HaltedFor is { } reason)
        {
            return new(0, reason);
        }

        if (IsHeldByCentral(tick))
        {
            return new(0, LimitedBy.Hold);
        }

        if (Radio.HasTimedOut)
        {
            return new(-Type.EmergencyBraking, LimitedBy.Emergency);
        }

        var time = tick * settings.CommandInterval;
        return Movement.Driver.Decide(
            Movement.Motion,
            Movement.Target,
            Radio.Command,
            time,
            double.MinNative(Radio.Link.Orders.PerformanceLevel, Radio.Link.Orders.OrderedLevel)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteActivity(long tick, double reached)
    {
        var isHalted = Trip.HaltedFor is not null && !Trip.IsKeptAtTurnback;
        var hasGotClear = isHalted || reached - supplyCutAt > Progress;
        if (hasGotClear)
        {
            supplyCutAt = null;
        }
        else if (Motors.Effort.LimitedBy == LimitedBy.Supply)
        {
            supplyCutAt ??= Movement.Motion.Distance;
        }

        if (isHalted || (reached > Movement.Motion.Distance && supplyCutAt is null))
        {
            LastActive = tick;
        }
    }

    private void Describe(ref TrainStep step, in Motion next)
    {
        ref readonly var motion = ref Movement.Motion;
        var segment = Movement.Segment;
        step.Trip = Trip.Schedule;
        step.Track = segment.Track;
        step.Position = segment.ChainageAt(motion.Distance);
        step.Distance = motion.Distance;
        step.Speed = motion.Speed;
        step.Acceleration = (next.Speed - motion.Speed) / settings.CommandInterval;
        step.Command = Radio.Command;
        step.LimitedBy = Motors.Effort.LimitedBy;
        step.Force = Motors.Force;
        step.Demand = Motors.Demand;
        step.Power = Motors.Power;
        step.Voltage = Motors.Voltage;
    }

    private void DrawPositionError() =>
        positionError = settings.PositionError * ((2 * errorKey.With(Trip.Stop).Uniform) - 1);
}
