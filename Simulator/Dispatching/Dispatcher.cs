using TrainSim.Simulator.Deadlocks;
using TrainSim.Simulator.Interlocking;
using TrainSim.Simulator.Records;
using TrainSim.Simulator.Setup;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Simulator.Dispatching;

/// <summary>
/// Asks the interlocking for routes on the trains' behalf: in the order of precedence, by another track if the chosen
/// one is taken, and never so that trains could come to wait for each other. It can only ask, so it is not vital.
/// </summary>
internal sealed class Dispatcher
{
    private readonly Occupancy occupancy;
    private readonly LockTable locks;
    private readonly BlockedTrack blocked;
    private readonly Precedence precedence;
    private readonly MergeNeeds needs;
    private readonly DeadlockGuard guard;
    private readonly Arbiter arbiter;
    private readonly Diverter diverter;
    private readonly TrainLimit limit;

    /// <summary>
    /// The trains that a route is about to slow at this tick. A grant can change only what these ask.
    /// </summary>
    private readonly List<DispatchedTrain> nearRoutes = new(64);

    public Dispatcher(OperatingPlan plan, Occupancy occupancy, LockTable locks, BlockedTrack blocked, IEventLog log)
    {
        this.occupancy = occupancy;
        this.locks = locks;
        this.blocked = blocked;
        Itineraries = new(plan);
        precedence = new(plan);
        needs = new(occupancy);
        guard = new(plan.Infrastructure, Itineraries);
        arbiter = new(plan, precedence, needs, locks, guard);
        diverter = new(occupancy, blocked, Itineraries, precedence, arbiter, guard, log);
        limit = new(plan.Infrastructure);
        Amender = new(Itineraries, precedence, locks, guard);
        Sequencer = new(precedence);
    }

    public Itineraries Itineraries { get; }

    public Amender Amender { get; }

    public Sequencer Sequencer { get; }

    /// <summary>The trains that have been sent another way, until whoever tells them clears the list.</summary>
    public List<DispatchedTrain> Diverted { get; } = [];

    /// <summary>
    /// The trains that must move before a standing train can have its route, until whoever reads it clears the list.
    /// Merges with flyovers do not count.
    /// </summary>
    public List<DispatchedTrain> Awaited { get; } = new(16);

    /// <inheritdoc cref="Precedence.LetComeFirst"/>
    public void LetComeFirst(TripSchedule trip) => precedence.LetComeFirst(trip);

    /// <summary>Gives a train the turns of its trip. They count as its own from <see cref="Expect"/> on.</summary>
    public DispatchedTrain Assign(SignalledTrain train, TripSchedule trip, DispatchedTrain? before) =>
        new(train, trip, precedence.TurnsOf(trip), before);

    public void Expect(DispatchedTrain train)
    {
        train.Before?.After = train;
        precedence.Add(train);
    }

    /// <summary>For a train that leaves the network, or has changed over to its next movement.</summary>
    public void Remove(DispatchedTrain train)
    {
        precedence.Remove(train);
        limit.Remove(train);
        if (train.After is null)
        {
            guard.Remove(train.Schedule.Working.First, train.Membership);
        }
    }

    /// <summary>Takes note of a train's latest report.</summary>
    public void Follow(DispatchedTrain train, long tick)
    {
        if (locks.ReleasePassed(train.Signalled, tick))
        {
            train.CloseClearedTurns();
        }

        if (train.Tracked.Report.Stop == train.TurnsBackAt)
        {
            train.TurnsBackAt = -1;
            locks.ReleaseOverrun(train.Signalled, tick);
        }

        if (train.Tracked.Head > train.Membership.NextExit)
        {
            guard.Follow(train.LockedUpTo(train.Signalled.Locks.FirstUnlocked), train.Membership);
        }
    }

    /// <summary>
    /// A train may start only together with the routes that it is foul of there. Returns what it must wait for.
    /// </summary>
    public Wait GrantEntry(DispatchedTrain train, long tick)
    {
        var isFromDepot = train.Before is null;
        if (isFromDepot && blocked.IsUnderStartOf(train.Tracked.Movement))
        {
            return new(WaitKind.Blockage);
        }

        if (isFromDepot && limit.WaitOf(train) is { IsOver: false } forRoom)
        {
            return forRoom;
        }

        var grant = train.NextGrantOn(train.Schedule, Itineraries);
        foreach (var turn in train.Turns.AsSpan(0, grant.End))
        {
            var isFirstOfRoute = turn.Index == turn.Passage.Route.First;
            if (
                isFromDepot
                && isFirstOfRoute
                && needs.AheadOnApproach(train.Signalled, turn.Passage.Route) is { } ahead
            )
            {
                return Wait.Behind(ahead);
            }

            precedence.Requests.Add(turn, tick);
        }

        var wait = Decide(train, grant, tick);
        if (wait.IsOver)
        {
            limit.Add(train);
        }

        return wait;
    }

    /// <summary>Asks for a train's next route, if it wants it now.</summary>
    public void Hear(DispatchedTrain train, long tick)
    {
        if (train.Turns.Length > 0 && AskIfWanted(train, tick))
        {
            nearRoutes.Add(train);
        }
    }

    /// <summary>Grants all that can be of what was asked for at this tick.</summary>
    public void GrantRoutes(long tick)
    {
        // A train that gets one route may ask for the next at once, and so may the one behind it.
        while (GrantOne(tick))
        {
            foreach (var train in nearRoutes)
            {
                AskIfWanted(train, tick);
            }
        }

        nearRoutes.Clear();
    }

    /// <summary>Returns whether the train's next route is about to slow it.</summary>
    private bool AskIfWanted(DispatchedTrain train, long tick)
    {
        if (train.NextTurn is not { } turn)
        {
            return false;
        }

        if (!MergeNeeds.IsAboutToBeSlowedBy(train.Signalled, turn.Passage, tick))
        {
            train.Refusal = default;
            return false;
        }

        if (needs.AheadOnApproach(train.Signalled, turn.Passage.Route) is { } ahead)
        {
            // That train may be beyond the fouling point, if it entered there, and so be no leader of this one.
            train.Refusal = Wait.Behind(ahead);
            return true;
        }

        foreach (var ofRoute in train.Turns.AsSpan(turn.Index..turn.Passage.Route.End))
        {
            precedence.Requests.Add(ofRoute, tick);
        }

        return true;
    }

    private bool GrantOne(long tick)
    {
        precedence.Requests.ForgetBefore(tick);
        foreach (var turn in precedence.Requests.All)
        {
            if (turn.Train is not { HasEntered: true } train || train.NextTurn != turn)
            {
                continue;
            }

            train.Refusal = Decide(train, train.NextGrantOn(train.Schedule, Itineraries), tick);
            if (train.Refusal.IsOver)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Gives a train what it asks for, or another way; or else returns what it must wait for.</summary>
    private Wait Decide(DispatchedTrain train, in Grant asked, long tick)
    {
        var wait = arbiter.Weigh(train, asked, tick);
        if (diverter.IsWorthTrying(train, asked, wait, tick))
        {
            if (diverter.Divert(train, asked, wait, tick) is { } other)
            {
                Lock(train, other, tick);
                NoteDiversion(train);
                return default;
            }

            // The trials have used the guard for other questions.
            wait = wait.IsOver ? arbiter.Weigh(train, asked, tick) : wait;
        }

        if (wait.IsOver)
        {
            Lock(train, asked, tick);
        }
        else if (train.Tracked.Report.Speed == 0 && asked.End > 0 && !train.Turns[asked.First].Passage.Route.IsMerge)
        {
            NoteAwaited(wait);
        }

        return wait;
    }

    private void NoteDiversion(DispatchedTrain train)
    {
        Diverted.Add(train);
        if (train.HasEntered)
        {
            train.Signalled.FindLeader(occupancy);
            train.Signalled.Barrier = blocked.BarrierFor(train.Signalled);
        }
        else if (train.Before is null)
        {
            // It is on the track on trial, and its head may be reported beyond the fork.
            occupancy.Remove(train.Signalled);
            occupancy.Add(train.Signalled);
        }
    }

    private void NoteAwaited(in Wait wait)
    {
        var awaited = precedence.TrainOf(wait.For);
        while (awaited is not null && !Awaited.Contains(awaited))
        {
            Awaited.Add(awaited);
            awaited = precedence.TrainOf(awaited.Wait.For);
        }
    }

    private void Lock(DispatchedTrain train, in Grant grant, long tick)
    {
        foreach (var turn in train.Turns.AsSpan(grant.First..grant.End))
        {
            precedence.Requests.Remove(turn);
        }

        if (!locks.TryLock(train.Signalled, grant.End, tick, train.Before?.Signalled))
        {
            throw new InvalidOperationException(
                $"The interlocking refused {train.Tracked.Name} a route that was ready."
            );
        }

        guard.Accept(train.LockedUpTo(grant.End), train.Membership);
    }
}
