using TrainSim.Controllers.Recovery;
using TrainSim.Simulator.Control;

namespace TrainSim.Controllers.Planning;

/// <summary>Decides when a train's plan must be made again.</summary>
internal sealed class PlanWatch(HoldWatch holds, bool isJoint)
{
    /// <summary>
    /// Seconds: how often a train looks for changes; the least between its plans, unless it or the train ahead has
    /// stopped or started; and the most.
    /// </summary>
    private const double LookEvery = 1,
        Rest = 4,
        Stale = 60;

    /// <summary>
    /// The least between the plans of a train that is planned with others, s. Each makes all of theirs again, and
    /// protection is forever putting one of a queue a little off its plan. Speed codes do so whatever is planned. Under
    /// moving block a fresh plan is what keeps a follower rolling, and with latency a longer rest lets it stop.
    /// </summary>
    private const double JointRest = 6,
        JointRestUnderCodes = 10;

    /// <summary>
    /// The room to keep behind a held train for each second that it is expected to stand, m/s: if that is a guess, and
    /// if it is known.
    /// </summary>
    private const double Guessed = 3,
        Announced = 0.1;

    /// <summary>Room on top of that, m, for the seconds that a released train takes to get going.</summary>
    private const double LeastSpareRoom = 12;

    public void Update(ZoneView zone, TrainView train, Planned own)
    {
        own.Overdue = HoldWatch.Follow(zone, train, own.Overdue);
        own.StandsUntil = Math.Max(holds.ExpectedRelease(zone, train, own.Overdue), train.DueToLeave ?? 0);
        var isHeld = train.Speed == 0 && own.StandsUntil > Math.Max(zone.Time, train.DueToLeave ?? 0);
        var roomPerSecond = train.AnnouncedRelease is null ? Guessed : Announced;
        own.SpareRoomBehind = isHeld ? LeastSpareRoom + (roomPerSecond * (own.StandsUntil - zone.Time)) : 0;
        own.BlockedUntil = isHeld ? own.StandsUntil : own.BlockedUntil;
        if (train.HasArrived)
        {
            own.Forget();
        }
        else if (own.Problem is not { } plan || IsOutdated(zone, train, own, plan))
        {
            own.IsDue = true;
        }
        else if (zone.Time >= Math.Max(own.NextCheckAt, own.Made.Time + RestFor(zone, own)))
        {
            own.NextCheckAt = zone.Time + LookEvery;
            own.IsDue =
                HasNewTraffic(zone, train, own, plan)
                || HasDrifted(zone, train, own, plan)
                || HasNewFollower(zone, train, own);
        }
    }

    /// <summary>
    /// Whether the train has stopped or been released, other than as planned; or the train ahead has been.
    /// </summary>
    private static bool IsOutdated(ZoneView zone, TrainView train, Planned own, TrainProblem plan)
    {
        var state = train.Expected;

        // Under latency a halted train may have left already, and is planned as if it had. Its followers still wait.
        var expectedRelease = plan.Stages[0].IsStand ? plan.Stages[0].NotBefore : own.BlockedUntil;
        return own.Made.Stop != train.StopDistance
            || (state.Speed == 0 && !plan.Stages[0].IsStand)
            || (train.IsHalted ? !own.Made.IsHalted : own.Made.IsHalted && expectedRelease > state.Time)
            || (
                own.IsHindered
                && own.BlockedUntil > Math.Max(own.StandsUntil, zone.Time) + Rest
                && own.Traffic.RecallLeader(zone)?.BlockedUntil <= zone.Time
            );
    }

    /// <summary>
    /// Whether the train, its hold or the supply is further from the plan than following it will put right.
    /// </summary>
    private static bool HasDrifted(ZoneView zone, TrainView train, Planned own, TrainProblem plan)
    {
        var state = Planned.StateOf(zone, train);
        var planned = plan.Path.At(state.Time);

        // A train that has no time to spare, or is driven by speed codes, is not steered back to its plan.
        var isSteered = !own.Punctuality.IsPressed && zone.SpeedCodes.Count == 0;
        return own.HasFallenBack
            || zone.Time > own.Made.Time + Stale
            || own.Made.SubstationsOn != zone.SubstationsOn.Count(true)
            || Math.Abs(planned.Distance - state.Distance)
                > 2 + ((isSteered ? 0.3 : 1.5) * Math.Max(state.Speed, planned.Speed))
            || (train.Speed == 0 && own.StandsUntil > Math.Max(plan.Path.Times[1], plan.Stages[0].NotBefore) + 1);
    }

    /// <summary>Whether what is in its way has changed, and either shaped the plan or would now.</summary>
    private static bool HasNewTraffic(ZoneView zone, TrainView train, Planned own, TrainProblem plan)
    {
        var before = own.Traffic;
        own.Traffic = Traffic.Of(zone, train);
        var path = plan.Path;
        bool WouldTouch(ExpectedAuthority authority) =>
            Enumerable
                .Range(1, path.Last - 1)
                .Any(node =>
                    path.Times[node] > zone.Time
                    && path.Places[node]
                        + train.SafeDistanceAt(path.Places[node], path.Speeds[node])
                        + (path.Speeds[node] * zone.Interval)
                        > authority.At(path.Times[node]).Place - TrainProblem.Touching
                );
        return own.Traffic != before
            && (
                plan.Authorities.Any(authority => plan.Touches(authority, from: zone.Time))
                || Traffic.Authorities(zone, train, other => zone.Recall<Planned>(other)?.Problem).Exists(WouldTouch)
            );
    }

    private double RestFor(ZoneView zone, Planned own)
    {
        var isPlannedWithOthers = isJoint && (own.IsHindered || own.Follower is not null);
        var jointRest = zone.SpeedCodes.Count > 0 ? JointRestUnderCodes : JointRest;
        return isPlannedWithOthers ? jointRest : Rest;
    }

    private bool HasNewFollower(ZoneView zone, TrainView train, Planned own) =>
        isJoint && Traffic.HinderedFollower(zone, train) is { } follower && follower.Trip != own.Follower;
}
