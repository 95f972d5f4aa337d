using TrainSim.Simulator.Junctions;
using TrainSim.Simulator.Movements;
using TrainSim.Simulator.Records;

namespace TrainSim.Simulator.Interlocking;

/// <summary>
/// Who has locked each switch, crossing and two-way track. It knows no timetable and prefers no train: it does what it
/// is asked if that is safe, so no order of asking can cause a collision.
/// </summary>
internal sealed class LockTable(Infrastructure infrastructure, IEventLog log)
{
    private readonly SiteLock[] sites =
    [
        .. infrastructure.Locks.Sites.Select(site => new SiteLock(
            site.HasPoints ? infrastructure.Grid.Ticks(infrastructure.Signalling.RouteSetting) : 0
        )),
    ];

    /// <summary>A train that is not heard might not hear that it has lost a route.</summary>
    public static bool CanBeWithdrawn(Holder holder) =>
        !holder.Train.Tracked.IsSilent && holder.Train.Tracked.CanStopShortOf(holder.Passage.Route.Entry.FoulingPoint);

    public IReadOnlyList<Holder> HoldersOf(LockSite site) => sites[site.Index].Holders;

    /// <summary>Whether a site is free or set the right way, but for the locks of a train that gives them up.</summary>
    public bool IsReadyFor(Passage passage, long tick, SignalledTrain? giving = null) =>
        LockOf(passage).IsReadyFor(passage.Setting, tick, giving);

    /// <summary>Locks the next routes on a train's way for it, all or none.</summary>
    /// <param name="train">The train.</param>
    /// <param name="end">The index of the first passage beyond them.</param>
    /// <param name="tick">When.</param>
    /// <param name="giving">The same vehicle as it arrived, if it stands at a turnback. Its locks are released.</param>
    public bool TryLock(SignalledTrain train, int end, long tick, SignalledTrain? giving = null)
    {
        var locks = train.Locks;
        foreach (var passage in locks.Passages.AsSpan(locks.FirstUnlocked..end))
        {
            if (!IsReadyFor(passage, tick, giving))
            {
                return false;
            }
        }

        if (giving is not null)
        {
            ReleaseAll(giving, tick);
        }

        while (locks.FirstUnlocked < end)
        {
            Holder holder = new(train, locks.FirstUnlocked);
            LockOf(holder.Passage).Lock(holder);
            locks.FirstUnlocked++;
            Log(EventKind.MergeGrant, EventKind.RouteSet, holder, tick);
        }

        return true;
    }

    /// <summary>
    /// Takes a route back, if its holder can still stop short. Those beyond go too, so that no train holds one that it
    /// cannot reach.
    /// </summary>
    public bool TryWithdraw(Holder holder, long tick)
    {
        if (!CanBeWithdrawn(holder))
        {
            return false;
        }

        WithdrawFrom(holder.Train, holder.Passage.Route.First, tick);
        return true;
    }

    /// <summary>Gives a train another movement, if that is safe, and takes back the locks that it has no use for.</summary>
    public bool TryReroute(SignalledTrain train, Movement other, long tick)
    {
        if (train.LocksKeptOn(other) is not { } kept)
        {
            return false;
        }

        WithdrawFrom(train, kept, tick);
        train.Take(other);
        return true;
    }

    /// <summary>Frees the sites that the true tail must have passed. Returns whether there were any.</summary>
    public bool ReleasePassed(SignalledTrain train, long tick)
    {
        var locks = train.Locks;
        var firstHeld = locks.FirstHeld;
        var rearmostTail = train.Tracked.Tail - train.Tracked.PositionError;
        while (locks.FirstHeld < locks.FirstUnlocked && rearmostTail >= locks.Passages[locks.FirstHeld].Clear)
        {
            ReleaseFirst(train, tick);
        }

        return locks.FirstHeld > firstHeld;
    }

    /// <summary>
    /// Frees the sites ahead of a train that stands at the end of its movement, unless it is foul of them.
    /// </summary>
    public void ReleaseOverrun(SignalledTrain train, long tick)
    {
        var furthestHead = train.Tracked.Head + train.Tracked.PositionError;
        while (train.Tracked.HasArrived && train.Locks.Held is [.., var last] && last.FoulingPoint >= furthestHead)
        {
            ReleaseLast(train, tick);
        }
    }

    /// <summary>For a train that leaves the network.</summary>
    public void ReleaseAll(SignalledTrain train, long tick)
    {
        while (train.Locks.FirstHeld < train.Locks.FirstUnlocked)
        {
            ReleaseFirst(train, tick);
        }
    }

    private SiteLock LockOf(Passage passage) => sites[passage.Site.Index];

    private void WithdrawFrom(SignalledTrain train, int index, long tick)
    {
        while (train.Locks.FirstUnlocked > index)
        {
            Log(EventKind.MergeWithdrawn, EventKind.RouteWithdrawn, ReleaseLast(train, tick), tick);
        }
    }

    private void ReleaseFirst(SignalledTrain train, long tick)
    {
        Holder first = new(train, train.Locks.FirstHeld);
        LockOf(first.Passage).Release(first, tick);
        train.Locks.FirstHeld++;
    }

    private Holder ReleaseLast(SignalledTrain train, long tick)
    {
        train.Locks.FirstUnlocked--;
        Holder last = new(train, train.Locks.FirstUnlocked);
        LockOf(last.Passage).Release(last, tick);
        return last;
    }

    /// <summary>A route is one event, at its first site.</summary>
    private void Log(EventKind ofMerge, EventKind ofRoute, Holder holder, long tick)
    {
        var route = holder.Passage.Route;
        if (holder.Index == route.First)
        {
            var time = infrastructure.Grid.Seconds(tick);
            log.Add(
                new(
                    time,
                    route.IsMerge ? ofMerge : ofRoute,
                    holder.Train.Tracked.Name,
                    route.Entry.Site.Name,
                    route.Description
                )
            );
        }
    }
}
