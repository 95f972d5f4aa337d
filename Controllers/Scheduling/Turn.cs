using System.Runtime.CompilerServices;
using static TrainSim.Controllers.Scheduling.OperationTable;

namespace TrainSim.Controllers.Scheduling;

/// <summary>
/// A train's turn on the resources of its next operation: whom it lets go first, and when it can then start.
/// </summary>
/// <remarks>It begins as early in each queue as causes no deadlock, and moves back one train at a time.</remarks>
internal sealed class Turn(OperationTable table, Plan plan, Ancestry ancestry, Labels labels)
{
    private readonly int[] ancestors = new int[TrainRows.Width(table.Trains)];
    private readonly int[] places = new int[table.Resources];
    private readonly int[] waitedUpTo = new int[table.Resources];
    private readonly bool[] isHeld = new bool[table.Resources];
    private Claim[] held = [];
    private Claim[] wanted = [];
    private int parent;
    private int operation;

    public long Time { get; private set; }

    /// <summary>Whether the train has the resource already, from the operation before.</summary>
    public bool Holds(int resource) => isHeld[resource];

    /// <summary>The operation that has a held or wanted resource after this train, if any.</summary>
    public int Follower(int resource)
    {
        var queue = plan.Queue(resource);
        return places[resource] < queue.Length ? queue[places[resource]].Operation : None;
    }

    /// <summary>Takes the head of each queue, for an operation that follows a label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(int label, int next)
    {
        foreach (var claim in held)
        {
            isHeld[claim.Resource] = false;
        }

        parent = label;
        operation = next;
        held = labels.Claims(label);
        wanted = table.Claims[next];
        foreach (var claim in wanted)
        {
            // An exit never ends, so nobody can follow it.
            places[claim.Resource] = table.IsExit(next) ? plan.Queue(claim.Resource).Length : 0;
            waitedUpTo[claim.Resource] = 0;
        }

        var heldPlaces = labels.Places(label);
        for (var slot = 0; slot < held.Length; slot++)
        {
            isHeld[held[slot].Resource] = true;
            places[held[slot].Resource] = heldPlaces[slot];
        }

        labels.Ancestors(label).CopyTo(ancestors);
        var ready = label == Labels.Outside ? 0 : labels[label].Time + table.Duration[labels[label].Operation];
        Time = Math.Max(ready, table.Earliest[next]);
    }

    /// <summary>Takes up the turn that a label was written from.</summary>
    public void Resume(int label)
    {
        Begin(labels[label].Parent, labels[label].Operation);
        labels.Ancestors(label).CopyTo(ancestors);
        Time = labels[label].Time;
        var taken = labels.Places(label);
        for (var slot = 0; slot < wanted.Length; slot++)
        {
            places[wanted[slot].Resource] = taken[slot];
            waitedUpTo[wanted[slot].Resource] = taken[slot];
        }
    }

    public void WriteTo(int label)
    {
        ancestors.CopyTo(labels.Ancestors(label));
        var taken = labels.Places(label);
        for (var slot = 0; slot < wanted.Length; slot++)
        {
            taken[slot] = places[wanted[slot].Resource];
        }
    }

    /// <summary>Lets one more go first: the earliest that was to follow. False if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool GiveWay()
    {
        var chosen = None;
        var earliest = long.MaxValue;
        foreach (var claim in wanted)
        {
            var follower = isHeld[claim.Resource] ? None : Follower(claim.Resource);
            if (follower != None && plan.Times[follower] < earliest)
            {
                chosen = claim.Resource;
                earliest = plan.Times[follower];
            }
        }

        if (chosen != None)
        {
            places[chosen]++;
        }

        return chosen != None;
    }

    /// <summary>Waits for all who must go first. False if neither this turn nor any later one can be taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Settle()
    {
        // To wait for a train in one queue may be to wait for others, which then go first in the other queues too.
        for (var hasMoved = true; hasMoved; )
        {
            hasMoved = false;
            foreach (var claim in wanted)
            {
                var resource = claim.Resource;
                if (isHeld[resource] || FallBack(resource) == waitedUpTo[resource])
                {
                    continue;
                }

                hasMoved = true;
                if (!WaitForLeader(resource))
                {
                    return false;
                }
            }
        }

        return Time <= table.Latest[operation] && !IsDeadlocked();
    }

    /// <summary>Moves behind all that the train waits for anyway. They are at the head of the queue.</summary>
    private int FallBack(int resource)
    {
        var queue = plan.Queue(resource);
        var place = places[resource];
        while (place < queue.Length && queue[place].Operation <= ancestors[queue[place].Train])
        {
            place++;
        }

        return places[resource] = place;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool WaitForLeader(int resource)
    {
        var ahead = plan.Queue(resource)[..places[resource]];
        waitedUpTo[resource] = ahead.Length;
        var leader = ahead[^1].Train;
        var leaving = plan.Next[ahead[^1].Operation];
        if (leaving == None)
        {
            return false;
        }

        if (leaving > ancestors[leader])
        {
            TrainRows.Raise(ancestors, ancestry.Of(leaving));
        }

        for (var place = ahead.Length - 1; place >= 0 && ahead[place].Train == leader; place--)
        {
            Time = Math.Max(Time, StartOf(plan.Next[ahead[place].Operation], leader) + ahead[place].Release);
        }

        return true;
    }

    /// <summary>A train that this one has held up comes by later than the plan says.</summary>
    private long StartOf(int other, int train)
    {
        ref var before = ref labels[parent];
        var wasHeldUp = before.PutOff >= table.Entry(train) && before.PutOff <= other;
        var delayed = wasHeldUp ? before.PutOffUntil + ancestry.RunningTime(before.PutOff, other) : 0;
        return Math.Max(plan.Times[other], delayed);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsDeadlocked()
    {
        foreach (var claim in held)
        {
            var follower = Follower(claim.Resource);
            if (follower != None && follower <= ancestors[table.TrainOf[follower]])
            {
                return true;
            }
        }

        return table.IsExit(operation) && HasFollower();
    }

    private bool HasFollower() => Array.Exists(wanted, claim => Follower(claim.Resource) != None);
}
