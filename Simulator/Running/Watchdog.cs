using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Signalling;
using TrainSim.Simulator.Supply;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Simulator.Running;

/// <summary>Tells a long wait from one that will never end.</summary>
internal sealed class Watchdog(OperatingPlan plan, Wayside wayside, RadioCoverage coverage, TractionSupply? supply)
{
    /// <summary>How often to look, and how long trains must have stood before their waiting for each other counts, s. Far longer than any message takes.</summary>
    private const double Settled = 120;

    /// <summary>How long a train may stand with nothing in its way, s.</summary>
    private const double Patience = 2 * 3600;

    private readonly long settled = plan.Grid.Ticks(Settled);
    private readonly Dictionary<TrackedTrain, Journey> standing = new(256);

    public static Breakdown Stall(Train train) => new(
        Outcome.Stalled,
        train,
        $"trip {train.Id} (train {train.Type.Id}) cannot start at {Place(train)}: it is {Math.Max(0, train.Shortfall()) / 1000:0.0} kN short of tractive effort");

    public Breakdown? Check(List<Journey> journeys, long tick)
    {
        if (tick % settled != 0)
        {
            return null;
        }

        standing.Clear();
        foreach (var journey in journeys)
        {
            if (tick - journey.Train.LastActive >= settled)
            {
                standing.Add(journey.Tracked, journey);
            }
        }

        foreach (var journey in standing.Values)
        {
            if ((Stranded(journey, tick) ?? Deadlock(journey, tick)) is { } breakdown)
            {
                return breakdown;
            }
        }

        return null;
    }

    private static string Place(Train train) => train.Route.Describe(train.Motion.Distance);

    private static string WhyCut(Train train) =>
        train.Power >= 0.999 * train.Voltage * train.Type.Voltage!.MaxCurrent ? "its current limit leaves too little for traction"
        : train.Type.Voltage.ShutsDown ? "its motors shut down whenever it tries"
        : $"at {train.Voltage:0} V its traction is tapered to too little";

    private Breakdown? Stranded(Journey journey, long tick)
    {
        var (train, tracked) = (journey.Train, journey.Tracked);
        var outage = coverage.OutUntil(train);
        var isUnpowered = train.Effort.LimitedBy == LimitedBy.Supply && !supply!.WillRecover(train);
        if (outage is not null || (train.Effort.LimitedBy == LimitedBy.Supply && !isUnpowered))
        {
            // The wait starts over when the radio or the substation comes back.
            train.LastActive = tick;
        }

        var isOverdue = plan.Grid.Seconds(tick - train.LastActive) >= Patience;
        var cause = train.Effort.LimitedBy switch
        {
            _ when outage is double.PositiveInfinity => "it is in a radio outage that never ends",
            LimitedBy.Emergency when plan.Grid.Seconds(tick - train.LastHeard) >= Patience && isOverdue => "no command has reached it for two hours",
            LimitedBy.Supply when isUnpowered && supply!.DeadSection(train) is { } section => $"no live substation feeds {section}, and none comes back",
            LimitedBy.Supply when plan.Grid.Seconds(tick - train.LastActive) >= Patience / 4 => $"it has not made {Train.Progress} m in half an hour, since {WhyCut(train)}",
            LimitedBy.Policy or LimitedBy.Hold when isOverdue => "the policy has not let it start for two hours",
            LimitedBy.TrainAhead when tracked is { Leader: null, AuthorityEndsAt: LimitedBy.TrainAhead } && isOverdue =>
                $"zone {tracked.Stretch.Zone.Name} does not see far enough ahead to let it move",
            _ => null,
        };
        return cause is null ? null : new(Outcome.Stalled, train, $"trip {train.Id} stands at {Place(train)}: {cause}");
    }

    private Breakdown? Deadlock(Journey first, long tick)
    {
        var (journey, length) = (WaitsFor(first, tick), 1);
        for (; journey is not null && journey != first && length <= standing.Count; length++)
        {
            journey = WaitsFor(journey, tick);
        }

        if (journey != first)
        {
            return null;
        }

        List<string> waits = [];
        for (; length > 0; length--, journey = WaitsFor(journey, tick)!)
        {
            waits.Add($"{journey.Train.Id} at {Place(journey.Train)} waits for {WaitsFor(journey, tick)!.Train.Id}");
        }

        return new(Outcome.Deadlocked, first.Train, string.Join("; ", waits));
    }

    private Journey? WaitsFor(Journey journey, long tick) =>
        journey.Train.Command is { Speed: 0, Reason: LimitedBy.TrainAhead or LimitedBy.Junction } && wayside.Blocker(journey.Tracked, tick) is { } blocker
            ? standing.GetValueOrDefault(blocker)
            : null;
}
