using SimSharp;
using TrainSim.Simulator.Dispatching;
using TrainSim.Simulator.Disturbances;
using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Fleet;
using TrainSim.Simulator.Metrics;
using TrainSim.Simulator.Radio;
using TrainSim.Simulator.Records;
using TrainSim.Simulator.Timetable;
using TrainSim.Simulator.Wayside;

namespace TrainSim.Simulator.Running;

/// <summary>
/// One trip's life, as a SimSharp process: it waits to enter, runs, dwells, is held, and then leaves or stands at a
/// turnback.
/// </summary>
internal sealed class Journey
{
    private readonly WaysideSystem wayside;
    private readonly DrivingOrders orders;
    private readonly Clock clock;
    private readonly IEventLog log;
    private readonly List<Halt> halts;
    private Event awaited;

    /// <summary>The index of the halt that it runs to, or stands at.</summary>
    private int target = 1;

    /// <summary>Whether the holds at its first stop are over.</summary>
    private bool hasSetOut;

    /// <summary>The last stop at which the attendant was asked for a hold.</summary>
    private int attendedStop = -1;

    public Journey(
        Vehicle vehicle,
        List<Halt> halts,
        Journey? before,
        WaysideSystem wayside,
        DrivingOrders orders,
        Clock clock,
        IEventLog log
    )
    {
        this.halts = halts;
        this.wayside = wayside;
        this.orders = orders;
        this.clock = clock;
        this.log = log;
        awaited = new(clock.Loop);
        Vehicle = vehicle;
        Before = before;

        // The vehicle reports and moves in the very cycle that admits it, before this process next runs; so it is made
        // ready now.
        vehicle.RunTo(halts[1]);
        orders.Serve(halts[0], Trip.Schedule);
        AwaitFirstHolds();
        vehicle.Radio.Link.Orders = vehicle.Radio.Link.Orders with { OrderedLevel = orders.LevelOf(Trip.Schedule) };
        TrainReport first = default;
        vehicle.Report(clock.Tick, ref first);
        Dispatched = wayside.Register(Trip.Schedule, vehicle.Radio.Link, first, before?.Dispatched);
    }

    public Vehicle Vehicle { get; }

    public TripProgress Trip => Vehicle.Trip;

    /// <summary>The same train as the wayside knows it.</summary>
    public DispatchedTrain Dispatched { get; }

    /// <summary>Until it has started: the journey that brought its train, if that stands at a turnback.</summary>
    public Journey? Before { get; set; }

    /// <summary>Null with no passengers.</summary>
    public Doors? Doors { get; init; }

    public IAttendant? Attendant { get; init; }

    /// <summary>Null if no dwell depends on the headway.</summary>
    public PlatformClocks? Platforms { get; init; }

    public TripTally Tally { get; } = new();

    public TripStart Start { get; set; }

    /// <summary>Null until it has entered, and in a run that nobody observes.</summary>
    public DelayLedger? Ledger { get; set; }

    /// <summary>The one that it stands for, or last did.</summary>
    public Hold? LastHold { get; private set; }

    /// <summary>Null until the watchdog has seen the trip.</summary>
    public Milestone? Milestone { get; set; }

    /// <summary>What protection keeps it waiting for, if that is what holds it back.</summary>
    public Wait Wait =>
        !Dispatched.HasEntered
        || Trip.IsKeptAtTurnback
        || Vehicle.Radio.Command.Reason is LimitedBy.TrainAhead or LimitedBy.Junction or LimitedBy.Blockage
            ? Dispatched.Wait
            : default;

    /// <summary>The trip that holds this one back in the current interval, if one does.</summary>
    public string? WaitingFor
    {
        get
        {
            var isHeldBack =
                Trip.IsKeptAtTurnback || Vehicle.Motors.Effort.LimitedBy is LimitedBy.TrainAhead or LimitedBy.Junction;
            return isHeldBack ? Wait.For?.Name ?? Wait.Reserved?.Trip.Trip.Id : null;
        }
    }

    /// <summary>The vehicle's next movement.</summary>
    private TripSchedule Next => wayside.ScheduleOf(Trip.Schedule.Onward!.Next);

    /// <summary>Called by the control cycle when the train has come to rest at its next halt.</summary>
    public void Wake() => awaited.Succeed(priority: (int)Phase.BeforeCycle);

    /// <summary>Called by the control cycle when the train has entered, before its first command.</summary>
    public void Enter(long tick)
    {
        if (Doors is not null)
        {
            Doors.Open(tick);
            Dispatched.Tracked.Hear(Dispatched.Tracked.Report with { Load = Vehicle.Load });
        }

        // It may move in this very cycle, before its process next runs.
        if (TakesAttendantsHold(halts[0]))
        {
            AwaitFirstHolds();
        }

        Wake();
    }

    /// <summary>Takes up the way that the dispatcher has diverted the train to, and the stops that orders have left it.</summary>
    public void FollowDiversion()
    {
        var firstOpen = Vehicle.Movement.IsAtTarget ? target + 1 : target;
        var ahead = HaltsAhead.Moved(halts.Skip(firstOpen), Trip.Schedule, Dispatched.Schedule);
        halts.RemoveRange(firstOpen, halts.Count - firstOpen);
        halts.AddRange(ahead);
        Trip.Record.Follow(Dispatched.Schedule);
        Vehicle.Movement.Divert(Dispatched.Tracked.Movement);
        Doors?.Follow(clock.Tick);
        if (target == halts.Count)
        {
            // It was about to leave the stop at which it is now to end.
            HaltAgain();
        }

        Vehicle.AimFor(halts[target]);
    }

    /// <summary>Takes an ordered hold at the stop at which it stands.</summary>
    public void HoldHere(Hold hold)
    {
        if (!hasSetOut)
        {
            halts[0].Holds.Add(hold);
            AwaitFirstHolds();
            return;
        }

        if (!Vehicle.Movement.IsAtTarget)
        {
            HaltAgain();
        }

        halts[target].Holds.Add(hold);
    }

    /// <param name="onLeaving">Called when the train has left the network.</param>
    /// <param name="onTurningBack">Called instead when it stays on the track, and its next movement is due.</param>
    public IEnumerable<Event> Live(Action<Journey> onLeaving, Action<Journey> onTurningBack)
    {
        for (var index = 0; index < halts.Count; index++)
        {
            yield return awaited;
            var halt = halts[index];
            awaited = new(clock.Loop);
            if (index > 0)
            {
                // The cycle wakes a train as it works out the interval; the train is at rest when that is over.
                yield return clock.At(clock.Tick + 1);
                Arrive(halt);
                var extra = Platforms?.ExtraDwell(halt, Trip.Schedule, clock.Tick) ?? halt.ExtraDwell;
                while (Doors is not null && halt.Stop is not null && IsBusyUntil(Doors.DwellEnds(clock.Tick)))
                {
                    yield return clock.At(Trip.DueToLeave);
                }

                yield return clock.At(Trip.DueToLeave + clock.Grid.Ticks(extra));
            }

            // An order may add one meanwhile.
            for (var served = 0; served < halt.Holds.Count || TakesAttendantsHold(halt); served++)
            {
                yield return clock.At(Begin(halt.Holds[served], halt));
                Log(EventKind.HoldEnd, halt, "");
            }

            hasSetOut = true;
            if (index < halts.Count - 1)
            {
                Platforms?.NoteDeparture(halt, Trip.Schedule, clock.Tick);
                target = index + 1;
                Vehicle.RunTo(halts[target]);
            }
        }

        if (Trip.Schedule.StaysOnTrack)
        {
            yield return clock.At(StandAtTurnback());
            while (Doors is not null && IsBusyUntil(Doors.TurnbackEnds(Next, clock.Tick)))
            {
                yield return clock.At(Trip.DueToLeave);
            }

            Trip.IsKeptAtTurnback = true;
            onTurningBack(this);
            yield break;
        }

        Trip.End(clock.Tick);
        yield return clock.At(clock.Tick, Phase.AfterCycle);
        onLeaving(this);
    }

    /// <summary>Asks once at each stop that it leaves in service. Returns whether that added a hold to the halt.</summary>
    private bool TakesAttendantsHold(Halt halt)
    {
        if (Attendant is null || halt.Stop is not { } stop || stop == attendedStop)
        {
            return false;
        }

        attendedStop = stop;
        var schedule = Trip.Schedule;
        var leavesInService = !schedule.Plan.Service.IsEmptyRun && schedule.Serves(stop) && schedule.Serves(stop + 1);
        var duration = leavesInService ? Attendant.HoldFor(Vehicle) : 0;
        if (duration > 0)
        {
            halt.Holds.Add(new(Trip.Id, halt.Distance, duration, Announced: true) { IsOrdered = true });
        }

        return duration > 0;
    }

    /// <summary>Keeps it from moving in the cycle that admits it, if it is to be held at its first stop.</summary>
    private void AwaitFirstHolds()
    {
        if (Trip.HaltedFor is null && halts[0].Holds.Exists(hold => clock.Grid.Ticks(hold.Duration) > 0))
        {
            Trip.Dwell(Trip.Schedule.Departure(0));
            Trip.Hold(null);
            LastHold = halts[0].Holds[0];
        }
    }

    /// <summary>For a train that is free to leave its stop, and has not yet moved.</summary>
    private void HaltAgain()
    {
        halts.Insert(target, new(Vehicle.Movement.Motion.Distance, Stop: null));
        Vehicle.AimFor(halts[target]);
        Trip.Dwell(clock.Tick);
        Wake();
    }

    /// <summary>Starts the stand between two movements, and returns the tick at which it ends.</summary>
    private long StandAtTurnback()
    {
        // Every trip ends with a row at rest.
        var due = Math.Max(clock.Tick + Math.Max(1, Trip.Schedule.LeastStand), Next.Departure(0));
        Trip.StandAtTurnback(due);
        return due;
    }

    /// <summary>Starts a hold, and returns the tick at which it ends.</summary>
    private long Begin(Hold hold, Halt halt)
    {
        var ends = clock.Tick + clock.Grid.Ticks(hold.Duration);
        LastHold = hold;
        Trip.Hold(hold.Announced ? ends : null);
        Log(EventKind.Hold, halt, $"{hold.Duration:0.#} s{(hold.Announced ? ", announced" : "")}");
        return ends;
    }

    /// <summary>
    /// Puts off the departure for passengers who are done at a tick. Returns whether it is still to come.
    /// </summary>
    private bool IsBusyUntil(long done)
    {
        Trip.PutOff(done);
        return Trip.DueToLeave > clock.Tick;
    }

    /// <summary>Starts the dwell.</summary>
    private void Arrive(Halt halt)
    {
        var due = clock.Tick;
        if (halt.Stop is { } stop)
        {
            Vehicle.ArriveAt(stop, clock.Tick);
            orders.Serve(halt, Trip.Schedule);
            Doors?.Open(clock.Tick);
            due = stop == Trip.Schedule.LastStop ? due : Trip.Schedule.EarliestDeparture(stop, clock.Tick);
        }

        Trip.Dwell(due);
    }

    private void Log(EventKind kind, Halt halt, string detail)
    {
        var segment = Vehicle.Movement.Segment;
        var place = Trip.IsAtStop
            ? Trip.Schedule.Stops[Trip.Stop].Station.Id
            : $"{segment.Track.Line.Id} {segment.ChainageAt(halt.Distance):0} m";
        log.Add(new(clock.Time, kind, Trip.Id, place, detail));
    }
}
