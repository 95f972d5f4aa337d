using System.Runtime.CompilerServices;
using static TrainSim.Controllers.Scheduling.OperationTable;

namespace TrainSim.Controllers.Scheduling;

/// <summary>How a search for a way departs from the objective, so that another try finds another way.</summary>
/// <param name="Courtesy">The weight of other trains' delays against the train's own.</param>
/// <param name="Whim">The greatest of the random tolls on its branches.</param>
/// <param name="Thrift">The toll for each second by which a branch is slower than the fastest.</param>
internal readonly record struct Leaning(double Courtesy, double Whim, double Thrift = 0)
{
    public static Leaning Fair => new(1, 0);
}

/// <summary>
/// Adds a train to a plan by its cheapest way and turns (A*). Others keep their order, but may be put off.
/// </summary>
internal sealed class WaySearch
{
    private const int StepsPerLabel = 150;
    private const int StepsPerClaim = 25;

    // Among labels of one cost the furthest goes first, and among those any. This is too little to outweigh a cost.
    private const double TieBreak = 1e-5;

    // How many trade-offs between time and cost are followed up from one turn.
    private const int MostRivals = 4;

    private readonly OperationTable table;
    private readonly Outlook outlook;
    private readonly Plan plan;
    private readonly Effort effort;
    private readonly Draws draws;
    private readonly Ancestry ancestry;
    private readonly KnockOn knockOn;
    private readonly Labels labels;
    private readonly Turn turn;
    private readonly PriorityQueue<int, double> open = new();
    private readonly int[] lastSettled;
    private readonly double[] branchTolls;
    private Leaning leaning;
    private double budget;

    public WaySearch(
        OperationTable table,
        Outlook outlook,
        Plan plan,
        PrecedenceGraph graph,
        Effort effort,
        Draws draws
    )
    {
        this.table = table;
        this.outlook = outlook;
        this.plan = plan;
        this.effort = effort;
        this.draws = draws;
        ancestry = new(table, graph, effort);
        knockOn = new(table, graph, effort);
        labels = new(table);
        turn = new(table, plan, ancestry, labels);
        lastSettled = new int[table.Count];
        branchTolls = new double[table.Count];
        Tolls = new double[table.Resources];
    }

    /// <summary>By resource, what is added for taking it.</summary>
    public double[] Tolls { get; }

    /// <summary>False, with the plan as it was, if no way is found. The graph must have timed the plan last.</summary>
    /// <param name="train">One that the plan lacks.</param>
    /// <param name="mostCost">The most that it may add to the plan's cost.</param>
    /// <param name="how">What steers it besides.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryAdd(int train, double mostCost, Leaning how)
    {
        leaning = how;
        budget = mostCost * Math.Max(1, how.Courtesy);
        Prepare(train);
        Advance(Labels.Outside, table.Entry(train));
        while (!labels.IsFull && !effort.IsSpent && open.TryDequeue(out var label, out _))
        {
            var operation = labels[label].Operation;
            if (operation == table.Exit(train))
            {
                AddToPlan(label);
                return true;
            }

            if (labels[label].CanWaitLonger)
            {
                WaitLonger(label);
            }

            if (TrySettle(label))
            {
                foreach (var successor in table.Successors[operation])
                {
                    Advance(label, successor);
                }
            }
        }

        return false;
    }

    private void Prepare(int train)
    {
        ancestry.Trace(plan);
        knockOn.Trace(plan);
        labels.Clear();
        open.Clear();
        for (var operation = table.Entry(train); operation <= table.Exit(train); operation++)
        {
            lastSettled[operation] = None;
            var successors = table.Successors[operation];
            foreach (var successor in successors)
            {
                branchTolls[successor] = successors.Length > 1 ? leaning.Whim * draws.Share() : 0;
            }
        }
    }

    private void Advance(int parent, int operation)
    {
        turn.Begin(parent, operation);
        OfferTurns(parent, operation);
    }

    private void WaitLonger(int label)
    {
        turn.Resume(label);
        if (turn.GiveWay())
        {
            OfferTurns(labels[label].Parent, labels[label].Operation);
        }
    }

    /// <summary>
    /// Opens a label for each turn, up to the first that delays no follower. Later ones cost no less.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OfferTurns(int parent, int operation)
    {
        var claims = table.Claims[operation];
        do
        {
            effort.Spend(StepsPerLabel + table.Trains + (StepsPerClaim * claims.Length));
            if (!turn.Settle())
            {
                return;
            }

            ref var draft = ref Draft(parent, operation);
            var toCome = outlook.After(operation, draft.Time);
            if (!PayForLeaving(ref draft) || draft.Cost + toCome > budget)
            {
                return;
            }

            var costOfWaiting = draft.Cost;
            if (PayForTaking(ref draft) && draft.Cost + toCome <= budget)
            {
                var harmsNobody = draft.Cost == costOfWaiting;
                draft.CanWaitLonger = harmsNobody;
                Open(draft.Cost + draft.Toll + toCome + (TieBreak * (draws.Share() - draft.Depth)));
                if (harmsNobody)
                {
                    return;
                }
            }
        } while (turn.GiveWay());
    }

    private void Open(double priority)
    {
        turn.WriteTo(labels.Draft);
        open.Enqueue(labels.KeepDraft(), priority);
    }

    private ref Label Draft(int parent, int operation)
    {
        ref var draft = ref labels[labels.Draft];
        draft = labels[parent];
        draft.Operation = operation;
        draft.Parent = parent;
        draft.Depth++;
        draft.Time = turn.Time;
        draft.Cost += table.CostOf(operation, turn.Time);
        draft.Toll += branchTolls[operation] + (leaning.Thrift * outlook.Detour(labels[parent].Operation, operation));
        labels.PaidFor(parent).CopyTo(labels.PaidFor(labels.Draft));
        return ref draft;
    }

    /// <summary>
    /// Counts the delay to those who follow on the resources of the operation before, which ends now.
    /// </summary>
    private bool PayForLeaving(ref Label draft)
    {
        foreach (var claim in labels.Claims(draft.Parent))
        {
            if (!PutOff(turn.Follower(claim.Resource), draft.Time + claim.Release, ref draft))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Counts the least delay to those who follow on the resources that the train takes now.</summary>
    private bool PayForTaking(ref Label draft)
    {
        var end = draft.Time + table.Duration[draft.Operation];
        foreach (var claim in table.Claims[draft.Operation])
        {
            if (turn.Holds(claim.Resource))
            {
                continue;
            }

            draft.Toll += Tolls[claim.Resource];
            if (!PutOff(turn.Follower(claim.Resource), end + claim.Release, ref draft))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>False if that would make a train miss a latest start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool PutOff(int follower, long until, ref Label draft)
    {
        if (follower == None || until <= plan.Times[follower])
        {
            return true;
        }

        if (follower == draft.PutOff && until <= draft.PutOffUntil)
        {
            return true;
        }

        var planned = plan.Times[follower];
        draft.Cost +=
            leaning.Courtesy * knockOn.Price(follower, planned, until - planned, labels.PaidFor(labels.Draft));
        draft.PutOff = follower;
        draft.PutOffUntil = until;
        return until <= knockOn.Deadline(follower);
    }

    /// <summary>False if labels that took the same turn make this one needless.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TrySettle(int number)
    {
        ref var label = ref labels[number];
        var places = labels.Places(number);
        var asEarly = 0;
        var compared = 0;
        for (var other = lastSettled[label.Operation]; other != None; other = labels[other].Rival)
        {
            compared++;
            ref var rival = ref labels[other];
            if (rival.Time > label.Time || !places.SequenceEqual(labels.Places(other)))
            {
                continue;
            }

            if (rival.Cost + rival.Toll <= label.Cost + label.Toll || ++asEarly == MostRivals)
            {
                return false;
            }
        }

        effort.Spend(compared * 5L);
        label.Rival = lastSettled[label.Operation];
        lastSettled[label.Operation] = number;
        return true;
    }

    /// <summary>From the exit backwards, so that no claim moves the place of one still to be added.</summary>
    private void AddToPlan(int exit)
    {
        var next = None;
        for (var label = exit; label != Labels.Outside; label = labels[label].Parent)
        {
            plan.Prepend(labels[label].Operation, next, labels.Places(label));
            next = labels[label].Operation;
        }
    }
}
