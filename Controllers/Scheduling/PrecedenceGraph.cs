using System.Runtime.CompilerServices;
using static TrainSim.Controllers.Scheduling.OperationTable;

namespace TrainSim.Controllers.Scheduling;

/// <summary>One train's operation may start no sooner than so many seconds after another train's.</summary>
/// <param name="Later">The operation that waits.</param>
/// <param name="Seconds">The release time between them.</param>
/// <param name="Sibling">The number of the next handover from the same operation.</param>
internal readonly record struct Handover(int Later, long Seconds, int Sibling);

/// <summary>Which starts of a plan wait for which. A circle in it is a deadlock, even one that takes no time.</summary>
internal sealed class PrecedenceGraph(OperationTable table, Effort effort)
{
    private const int StepsPerStart = 16;
    private const int StepsPerClaim = 8;

    private readonly int[] order = new int[table.Count];
    private readonly int[] waitsFor = new int[table.Count];
    private int starts;
    private int ordered;
    private int handovers;

    /// <summary>The operations of the plan last timed, each after all that it waits for.</summary>
    public ReadOnlySpan<int> Order => order.AsSpan(0, ordered);

    /// <summary>For each operation, the number of the first handover that its start allows.</summary>
    public int[] FirstHandover { get; } = new int[table.Count];

    public Handover[] Handovers { get; } = new Handover[table.Claims.Sum(claims => claims.Length)];

    /// <summary>
    /// Starts everything as early as the plan's orders allow. False on a deadlock or a missed deadline.
    /// </summary>
    public bool Retime(Plan plan)
    {
        LinkTrains(plan);
        LinkQueues(plan);
        effort.Spend((starts * StepsPerStart) + ((table.Resources + table.Trains) * StepsPerClaim));
        return Propagate(plan) && ordered == starts;
    }

    /// <summary>
    /// The starts of a whole plan. Those at one time keep the graph's order, so a release comes first.
    /// </summary>
    public Solution Publish(Plan plan)
    {
        Retime(plan);
        var all = Order.ToArray().Select(operation => StartOf(operation, plan));
        return new(plan.Cost, [.. all.OrderBy(start => start.Time)]);
    }

    private Start StartOf(int operation, Plan plan)
    {
        var train = table.TrainOf[operation];
        return new(plan.Times[operation], train, operation - table.Entry(train));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LinkTrains(Plan plan)
    {
        starts = 0;
        for (var train = 0; train < table.Trains; train++)
        {
            if (!plan.Has(train))
            {
                continue;
            }

            for (var operation = table.Entry(train); operation != None; operation = plan.Next[operation])
            {
                plan.Times[operation] = table.Earliest[operation];
                FirstHandover[operation] = None;
                waitsFor[operation] = 1;
                starts++;
            }

            waitsFor[table.Entry(train)] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LinkQueues(Plan plan)
    {
        handovers = 0;
        long claims = 0;
        for (var resource = 0; resource < table.Resources; resource++)
        {
            var queue = plan.Queue(resource);
            claims += queue.Length;
            var follower = None;
            long longest = -1;
            for (var place = queue.Length - 2; place >= 0; place--)
            {
                ref readonly var claim = ref queue[place];
                if (claim.Train != queue[place + 1].Train)
                {
                    follower = queue[place + 1].Operation;
                    longest = -1;
                }

                // Of a train's claims in a row, an earlier one binds only if its release is longer.
                if (follower != None && claim.Release > longest)
                {
                    longest = claim.Release;
                    var leaving = plan.Next[claim.Operation];
                    Handovers[handovers] = new(follower, claim.Release, FirstHandover[leaving]);
                    FirstHandover[leaving] = handovers++;
                    waitsFor[follower]++;
                }
            }
        }

        effort.Spend(claims * StepsPerClaim);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Propagate(Plan plan)
    {
        ordered = 0;
        for (var train = 0; train < table.Trains; train++)
        {
            if (plan.Has(train) && waitsFor[table.Entry(train)] == 0)
            {
                order[ordered++] = table.Entry(train);
            }
        }

        plan.Cost = 0;
        var times = plan.Times;
        for (var done = 0; done < ordered; done++)
        {
            var operation = order[done];
            var time = times[operation];
            if (time > table.Latest[operation])
            {
                return false;
            }

            plan.Cost += table.CostOf(operation, time);
            if (plan.Next[operation] != None)
            {
                Allow(plan.Next[operation], time + table.Duration[operation], times);
            }

            for (var link = FirstHandover[operation]; link != None; link = Handovers[link].Sibling)
            {
                Allow(Handovers[link].Later, time + Handovers[link].Seconds, times);
            }
        }

        return true;
    }

    private void Allow(int operation, long from, long[] times)
    {
        times[operation] = Math.Max(times[operation], from);
        if (--waitsFor[operation] == 0)
        {
            order[ordered++] = operation;
        }
    }
}
