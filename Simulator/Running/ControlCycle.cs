using System.Runtime.InteropServices;
using TrainSim.PowerModel.Flow;
using TrainSim.Simulator.Control;
using TrainSim.Simulator.Dispatching;
using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Fleet;
using TrainSim.Simulator.Metrics;
using TrainSim.Simulator.Records;
using TrainSim.Simulator.Safety;
using TrainSim.Simulator.Setup;
using TrainSim.Simulator.Supply;
using TrainSim.Simulator.Wayside;

namespace TrainSim.Simulator.Running;

/// <summary>
/// What happens at every command: trains report, zones command, trains choose their effort, the supply may cut it,
/// observers record, trains move.
/// </summary>
internal sealed class ControlCycle(
    OperatingPlan plan,
    WaysideSystem wayside,
    IControlRoom room,
    RadioCoverage coverage,
    TractionSupply? supply,
    MetricsRecorder metrics,
    IRunObserver? observer,
    IEventLog log,
    Dictionary<int, Journey> underWay,
    Action<Journey> onTurnedBack
)
{
    /// <summary>The trips on the network, in the order in which they entered.</summary>
    private readonly List<Journey> journeys = new(256);

    /// <summary>Their vehicles, and what the monitor sees of those, in the same order.</summary>
    private readonly List<Vehicle> vehicles = new(256);
    private readonly List<TruePosition> positions = new(256);

    /// <summary>Their doors; none if there are no passengers.</summary>
    private readonly List<Doors> doors = new(256);

    private readonly List<DispatchedTrain> admitted = new(16);
    private readonly SafetyMonitor monitor = new(plan.Scenario, log);
    private readonly Watchdog watchdog = new(plan, wayside, coverage, supply, underWay);

    public ISupplyWatcher? SupplyWatcher { get; init; }

    /// <summary>Returns why the run cannot go on, if it cannot.</summary>
    public Breakdown? Run(long tick)
    {
        Report(tick);
        wayside.Listen(tick);
        Admit(tick);
        wayside.Command(tick, room);
        Divert();
        Board(tick);
        Drive(tick);
        if (Feed(tick) is { } failure)
        {
            return failure;
        }

        CheckSafety(tick);
        var breakdown = Move(tick);
        CloseDoors(tick);
        return breakdown ?? watchdog.Check(journeys, tick);
    }

    public void Remove(Journey journey)
    {
        var index = journeys.IndexOf(journey);
        journeys.RemoveAt(index);
        vehicles.RemoveAt(index);
        positions.RemoveAt(index);
        doors.Remove(journey.Doors!);
        watchdog.NoteTripEnded();
    }

    private void Report(long tick)
    {
        foreach (var vehicle in CollectionsMarshal.AsSpan(vehicles))
        {
            var link = vehicle.Radio.Link;
            link.IsCut = coverage.IsOut(vehicle);
            vehicle.Report(tick, ref link.Reports.Post(tick));
        }
    }

    private void Admit(long tick)
    {
        admitted.Clear();
        wayside.Admit(tick, admitted);
        foreach (var train in admitted)
        {
            var journey = underWay[train.Tracked.Number];
            if (journey.Before is { } before)
            {
                Remove(before);
                onTurnedBack(before);
                journey.Before = null;
            }

            var vehicle = journey.Vehicle;
            vehicle.LastActive = tick;
            vehicle.Radio.LastHeard = tick;
            vehicle.Radio.Link.IsCut = coverage.IsOut(vehicle);
            journeys.Add(journey);
            vehicles.Add(vehicle);
            positions.Add(new(vehicle.Trip.Id, vehicle.Type, vehicle.Movement.Alignment, 0, 0, 0));
            journey.Enter(tick);
            journey.Ledger = observer is null ? null : new(journey, wayside.Picture.Occupancy, log);
            journey.Ledger?.Start(journey.Start, tick);
            if (journey.Doors is not null)
            {
                doors.Add(journey.Doors);
            }
        }
    }

    private void Board(long tick)
    {
        foreach (var each in CollectionsMarshal.AsSpan(doors))
        {
            each.BeforeInterval(tick);
        }
    }

    private void CloseDoors(long tick)
    {
        foreach (var each in CollectionsMarshal.AsSpan(doors))
        {
            each.AfterInterval(tick);
        }
    }

    private void Divert()
    {
        foreach (var train in wayside.Diverted)
        {
            var journey = underWay[train.Tracked.Number];
            if (journey.Trip.Schedule != train.Schedule)
            {
                journey.FollowDiversion();
            }

            var index = journeys.IndexOf(journey);
            positions[index] = positions[index] with { Alignment = journey.Vehicle.Movement.Alignment };
        }
    }

    private void Drive(long tick)
    {
        foreach (var vehicle in CollectionsMarshal.AsSpan(vehicles))
        {
            var hadTimedOut = vehicle.Radio.HasTimedOut;
            vehicle.Drive(tick);
            if (vehicle.Radio.HasTimedOut && !hadTimedOut)
            {
                NoteTimeOut(vehicle, tick);
            }
        }
    }

    private void NoteTimeOut(Vehicle vehicle, long tick)
    {
        var isMoving = !vehicle.Movement.Motion.IsAtRest;
        var line = vehicle.Movement.Segment.Track.Line.Id;
        metrics.OnTimeOut(isMoving);
        log.Add(
            new(
                plan.Grid.Seconds(tick),
                EventKind.TimeOut,
                vehicle.Trip.Id,
                line,
                isMoving ? "emergency brake" : "at rest"
            )
        );
    }

    private Breakdown? Feed(long tick)
    {
        if (supply is null)
        {
            return null;
        }

        if (supply.Feed(vehicles, tick) is { Status: FlowStatus.NotConverged } failed)
        {
            return Breakdowns.NotConverged(vehicles[0], failed.Iterations);
        }

        metrics.Supply!.OnFlow(tick, supply, observer);
        SupplyWatcher?.OnFlow(tick, supply, vehicles);
        supply.EndInterval();
        return null;
    }

    private void CheckSafety(long tick)
    {
        var seen = CollectionsMarshal.AsSpan(positions);
        for (var i = 0; i < seen.Length; i++)
        {
            var movement = vehicles[i].Movement;
            seen[i].HeadSegment = movement.HeadSegment;
            seen[i].Head = movement.Motion.Distance;
            seen[i].Speed = movement.Motion.Speed;
        }

        metrics.OnViolations(monitor.Check(plan.Grid.Seconds(tick), seen));
    }

    private Breakdown? Move(long tick)
    {
        Breakdown? breakdown = null;
        TrainStep step = new() { Time = plan.Grid.Seconds(tick) };
        for (var i = 0; i < journeys.Count; i++)
        {
            var journey = journeys[i];
            var vehicle = journey.Vehicle;
            if (Driver.HasStalled(vehicle.Movement.Motion, vehicle.Motors.Effort))
            {
                breakdown ??= Breakdowns.LacksTraction(vehicle);
            }

            step.Zone = journey.Dispatched.Tracked.Stretch.Zone;
            if (vehicle.Move(tick, ref step))
            {
                journey.Wake();
            }

            if (observer is not null)
            {
                Observe(i, ref step);
            }

            metrics.OnStep(step, vehicle.Movement.Motion.Distance, journey.Tally);
            metrics.Supply?.OnStep(step, vehicle.Trip.Record);
        }

        return breakdown;
    }

    private void Observe(int index, ref TrainStep step)
    {
        var journey = journeys[index];
        var signalled = journey.Dispatched.Signalled;
        step.RailPotential = supply?.Rails?.OfTrain(index);
        step.WaitingFor = journey.WaitingFor;
        step.Authority = signalled.Authority.End;
        step.Locked = signalled.Locks.Held is [.., var last] ? last.Clear : null;
        journey.Ledger!.Note(step);
        observer!.OnStep(step);
    }
}
