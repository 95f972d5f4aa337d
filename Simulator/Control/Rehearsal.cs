using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Protection;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Simulator.Control;

/// <summary>
/// Runs a train forward from its latest report, alone on the track, by the driver, the load and the timetable that the
/// real train has. A policy keeps one for each train, and restarts it for each question.
/// </summary>
public sealed class Rehearsal
{
    /// <summary>The driver stops this close to a mark if it can stop for it at all, m.</summary>
    private const double OnMark = 1e-3;

    private ControlledTrain? controlled;
    private TripSchedule? trip;
    private FreeRun? free;
    private FreeRun.KnownLeg? leg;
    private int freeSteps;
    private Motion motion;
    private int firstStop;
    private int stop;
    private double leavesAt;

    /// <summary>Seconds since midnight.</summary>
    public double Time { get; private set; }

    /// <summary>The head's distance from the trip's first stop, m.</summary>
    public double Distance => motion.Distance;

    /// <summary>m/s.</summary>
    public double Speed => motion.Speed;

    /// <summary>When it reached the stop that it was running to at the start; null until then.</summary>
    public double? Arrival { get; private set; }

    /// <summary>Whether it has reached its last stop, and left the network.</summary>
    public bool HasEnded => stop == trip!.LastStop && Time >= leavesAt;

    /// <summary>The wish that makes it coast in the next step.</summary>
    public Wish Coasting => Wish.Coasting(free!.Course.Train, motion.Speed, free.GradientAhead(motion));

    /// <summary>Starts over.</summary>
    /// <param name="train">The train.</param>
    /// <param name="standsUntil">
    /// When a train that stands will leave. One that is halted never leaves before it is due to.
    /// </param>
    /// <param name="isRough">
    /// Whether to take steps of a second, which are quicker, and not of the command interval, which are exact.
    /// </param>
    public void Start(TrainView train, double standsUntil = 0, bool isRough = false) =>
        Start(train, new(train.ReportedAt, train.Distance, train.Speed, train.Acceleration), standsUntil, isRough);

    /// <summary>The same, from another state than the reported one.</summary>
    public void Start(TrainView train, TrainState from, double standsUntil = 0, bool isRough = false)
    {
        var tracked = train.Tracked;
        var forecast = train.Controlled.Forecast;
        controlled = train.Controlled;
        trip = controlled.Schedule;
        free = isRough ? forecast.RoughFreeRun : forecast.FreeRun;
        motion = new(from.Distance, from.Speed, from.Acceleration);
        Time = from.Time;
        Arrival = null;
        StartLeg();
        firstStop = tracked.Report.Stop;
        stop = tracked.Report.Stop;
        leavesAt = from.Speed > 0 ? 0 : Math.Max(standsUntil, train.DueToLeave ?? 0);
    }

    /// <summary>
    /// Takes one step under a wish, stopping where the timetable says, for as long as it or the crowd takes.
    /// </summary>
    public void Step(Wish wish)
    {
        if (free is null || trip is null)
        {
            throw new InvalidOperationException("A rehearsal must be started before it can step.");
        }

        var handling = free.Course.Handling;
        var interval = free.Course.Handling.Interval;
        Time += interval;
        if (Time - (interval / 2) < leavesAt || stop == trip.LastStop)
        {
            return;
        }

        var before = motion;
        var mark = free.Course.Alignment.Path.Stops[stop + 1].Distance;
        var most = free.Acceleration(motion, mark, leg!, freeSteps);
        var rate = motion.Speed > wish.Speed ? wish.Braking : wish.Acceleration;
        var acceleration = wish.IsUnrestricted ? most : double.MinNative(most, handling.Obey(motion, wish.Speed, rate));
        freeSteps = acceleration == most && freeSteps >= 0 ? freeSteps + 1 : -1;
        motion = motion.After(acceleration, interval);
        if (motion.IsAtRest && mark - motion.Distance <= Driver.StopTolerance)
        {
            Arrive(trip, Time - interval + before.TimeMoving(acceleration, interval));

            // From the mark itself, the next leg is the same however the train came, and may be known already.
            motion = Math.Abs(mark - motion.Distance) < OnMark ? new(mark, 0, 0) : motion;
            StartLeg();
        }
    }

    /// <summary>
    /// The same, under the command that the signalling would make of the wish on a clear line: in speed steps, or in the
    /// codes and the few rates of fixed block.
    /// </summary>
    public void StepAsCommanded(Wish wish)
    {
        Situation alone = new(motion, motion.Distance, new(double.PositiveInfinity, LimitedBy.Policy));
        var command = controlled?.Tracked.Movement.Signalling.Decide(alone, wish.Request) ?? Command.Unrestricted;
        Step(new(command.Speed, command.Rate, command.Rate));
    }

    private void StartLeg()
    {
        leg = free!.LegFrom(motion);
        freeSteps = 0;
    }

    private void Arrive(TripSchedule schedule, double time)
    {
        var arrived = schedule.Plan.Grid.Ticks(time);
        Arrival = stop == firstStop ? time : Arrival;
        stop++;
        leavesAt = schedule.Plan.Grid.Seconds(
            stop == schedule.LastStop ? arrived : controlled!.Calls.Departure(stop, arrived)
        );
    }
}
