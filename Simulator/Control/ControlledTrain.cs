using TrainSim.Simulator.Dispatching;
using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Interlocking;
using TrainSim.Simulator.Protection;
using TrainSim.Simulator.RollingStock;
using TrainSim.Simulator.Setup;
using TrainSim.Simulator.Timetable;
using TrainSim.Simulator.Tracking;

namespace TrainSim.Simulator.Control;

/// <summary>A train as policies have it: what they wish for it and remember of it. Nothing here is vital.</summary>
internal sealed class ControlledTrain(DispatchedTrain dispatched, VitalLayer? replacement, OperatingPlan plan)
{
    private StandingCommand command = new(dispatched.Signalled, replacement);
    private Wish wish;
    private Wish proposal;
    private PolicyMemory? memory;
    private TrainForecast? forecast;
    private PowerReckoning? power;

    /// <summary>The load for which those two were made.</summary>
    private int load;

    public DispatchedTrain Dispatched { get; } = dispatched;

    public SignalledTrain Signalled { get; } = dispatched.Signalled;

    public TrackedTrain Tracked { get; } = dispatched.Tracked;

    public TripSchedule Schedule { get; private set; } = dispatched.Schedule;

    public ref Wish Wish => ref wish;

    /// <summary>The wish as it stood when every zone had proposed.</summary>
    public ref Wish Proposal => ref proposal;

    /// <summary>What policies remember of the train, by type.</summary>
    public PolicyMemory Memory => memory ??= new();

    /// <summary>
    /// Made when a policy first asks, like <see cref="Power"/>, so that a run in which none does pays nothing.
    /// </summary>
    public TrainForecast Forecast
    {
        get
        {
            FollowLoad();
            return forecast ??= new(Tracked, Schedule, load * (plan.Scenario.Passengers?.Mass ?? 0));
        }
    }

    public PowerReckoning Power
    {
        get
        {
            FollowLoad();
            return power ??= new(this);
        }
    }

    /// <summary>With the load that it last reported.</summary>
    public TrainType Type => Tracked.Report.Load == 0 ? Tracked.Movement.Train : Forecast.Course.Train;

    public ExpectedCalls Calls => new(plan, Schedule);

    /// <summary>Takes up the way that the train has been diverted to. Plans for the old one are forgotten.</summary>
    public void FollowDiversion()
    {
        Schedule = Dispatched.Schedule;
        command = new(Signalled, replacement);
        memory = null;
        forecast = null;
        power = null;
    }

    /// <summary>What the vital layer makes of a wish in this cycle.</summary>
    public ref readonly Command CommandFor(in Wish wish) => ref command.For(wish);

    private void FollowLoad()
    {
        if (load != Tracked.Report.Load)
        {
            load = Tracked.Report.Load;
            forecast = null;
            power = null;
        }
    }
}
