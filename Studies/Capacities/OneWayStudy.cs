using System.Collections.Concurrent;
using TrainSim.Reports.Capacities;
using TrainSim.Simulator.Timetable;
using TrainSim.Simulator.Workings;

namespace TrainSim.Studies.Capacities;

/// <summary>
/// How closely the trains of one service can follow each other, with no terminal and none against them.
/// </summary>
internal sealed class OneWayStudy
{
    /// <summary>
    /// Lateness does not fall quite steadily with headway, so this many steps above the answer are tried too.
    /// </summary>
    private const int Confirmations = 4;

    /// <summary>The headway at which the search starts, s.</summary>
    private const double FirstGuess = 120;

    private readonly TrialBench bench;
    private readonly ConcurrentDictionary<long, HeadwayTrial> trials = [];
    private readonly Lazy<long> least;

    public OneWayStudy(TrialBench bench, Service service)
    {
        this.bench = bench;
        Service = service;
        Lone = new HeadwayTrial(bench.Prepare(service.Every(0, 1))).RequireSound();
        least = new(FindLeast);
    }

    public Service Service { get; }

    public HeadwayTrial Lone { get; }

    /// <summary>Ticks.</summary>
    public long Least => least.Value;

    /// <summary>A lone train's time from end to end, or its timetable's if that is longer, ticks.</summary>
    public long TripTime => Math.Max(Apart - 1, Lone.Run.Plan.Trips[0].Arrival(Service.LastStop()));

    public Bottleneck Bottleneck => At(Math.Max(1, Least - 1)).Bottleneck(Service, Lone);

    /// <summary>Trains that are never on the line together cannot hinder each other.</summary>
    private long Apart => bench.Grid.Ticks(Lone.Point(Service, 0).TripTime) + 1;

    /// <summary>Null if trains cannot come from the depot at its first stop, as behind a buffer stop.</summary>
    public static OneWayStudy? IfWorkable(TrialBench bench, Service service)
    {
        try
        {
            return new(bench, service);
        }
        catch (UnworkableException)
        {
            return null;
        }
    }

    public HeadwayTrial At(long headway) =>
        trials.GetOrAdd(headway, _ =>
            new(bench.Prepare(Service.Every(bench.Grid.Seconds(headway), TrialBench.Trains)))
        );

    public bool IsFree(long headway) => headway >= Apart || At(headway).IsFree(Lone);

    /// <summary>
    /// The least headway at one stop, in ticks, if no other station held trains back. Many trains that leave at the
    /// next stop show a queue that grows. But one that stands there can still be within a follower's safe distance; so
    /// two are run further, which is too few for a queue to reach back. Two also pass on no loss, and so can run a
    /// little closer than many; at the bottleneck the whole run knows better.
    /// </summary>
    public long LeastAt(int stop) =>
        stop == Bottleneck.Stop ? Least : Math.Max(LeastAt(stop, 1, TrialBench.Trains), LeastAt(stop, 3, 2));

    /// <summary>Trains enter at the stop before, and run on for some stops.</summary>
    private long LeastAt(int stop, int stopsBeyond, int trains)
    {
        var first = Math.Max(0, stop - 1);
        var last = Math.Min(stop + stopsBeyond, Service.LastStop());
        if (IfWorkable(bench, Service.Between(first, last)) is not { } part)
        {
            return Least;
        }

        HeadwayTrial Run(long headway) => new(bench.Prepare(part.Service.Every(bench.Grid.Seconds(headway), trains)));
        return HeadwaySearch.Bisect(0, Least, headway => Run(headway).IsFree(part.Lone, stop - first + 1));
    }

    private long FindLeast()
    {
        var hindered = 0L;
        while (true)
        {
            var free = Math.Max(hindered + 1, bench.Grid.Ticks(FirstGuess));
            while (!IsFree(free))
            {
                hindered = free;
                free = Math.Min(Apart, 2 * free);
            }

            var found = HeadwaySearch.Bisect(hindered, free, IsFree);
            var above = Enumerable.Range(1, Confirmations).Select(step => found + step);
            hindered = bench.Pool.Map(above, headway => IsFree(headway) ? 0 : headway).Max();
            if (hindered == 0)
            {
                return found;
            }
        }
    }
}
