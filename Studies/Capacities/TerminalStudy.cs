using System.Collections.Concurrent;
using TrainSim.Reports.Capacities;
using TrainSim.Simulator.Timetable;
using TrainSim.Simulator.Track;
using TrainSim.Studies.Runs;

namespace TrainSim.Studies.Capacities;

/// <summary>
/// One terminal by itself: trains come from the last station at which the two directions have their own tracks, turn
/// back, and leave there. A headway may fail although a shorter one works, so headways are scanned. Times are in ticks.
/// </summary>
internal sealed class TerminalStudy
{
    /// <summary>Four for each platform of three. The whole line is then run with more.</summary>
    private const int Trains = 12;

    /// <summary>The step in which longer layovers are tried, s.</summary>
    private const double LayoverStep = 5;

    /// <summary>
    /// A gap is at least as wide as a train takes over the crossover, so the scan for them is coarse.
    /// </summary>
    private const double GapStep = 0.025;

    private readonly TrialBench bench;
    private readonly OutAndBack turn;
    private readonly ConcurrentDictionary<(long Headway, long Extra), bool> verdicts = [];

    private TerminalStudy(TrialBench bench, OutAndBack turn, Station approach)
    {
        this.bench = bench;
        this.turn = turn;
        Approach = approach;

        // Whatever else limits it, each train stands at one of the platforms, or in the siding, to change ends.
        var places = turn.Turnback!.Via is null
            ? turn.Outward.Berths[^1].DistinctBy(berth => berth.Track.Edge).Count()
            : 1;
        var floor = Math.Max(bench.Grid.Ticks(turn.Turnback.Time) / places, Following(turn.Outward));
        Least = HeadwaySearch.FirstThatWorks(floor, Apart, headway => Works(headway, 0)) ?? Apart;
    }

    public Station Station => turn.Outward.Destination();

    /// <summary>The station from which it is studied.</summary>
    public Station Approach { get; }

    /// <summary>With the least layover.</summary>
    public long Least { get; }

    /// <summary>At this headway each train is gone before the next comes.</summary>
    private long Apart => turn.Lone.TripsOf(turn.Inward)[0].Calls[^1].Arrival!.Value + 1;

    /// <summary>Null if there is no turnback, or if the two directions share a track at every station.</summary>
    public static TerminalStudy? At(TrialBench bench, OutAndBack whole)
    {
        if (whole.Turnback is null)
        {
            return null;
        }

        var going = whole.LoneOut.Plan.Path;
        var coming = whole.LoneBack.Plan.Path;
        for (var stop = whole.Outward.LastStop() - 1; stop >= 0; stop--)
        {
            var station = going.Stops[stop].Station;
            var back = coming.Stops.ToList().FindIndex(call => call.Station.Whole == station.Whole);
            if (back > 0 && going.TrackAt(stop).Edge != coming.TrackAt(back).Edge)
            {
                var arriving = whole.Outward.Between(stop, whole.Outward.LastStop());
                return new(bench, new(bench, arriving, whole.Inward.Between(0, back)), station);
            }
        }

        return null;
    }

    /// <summary>Whether a headway works with this much more than the least layover.</summary>
    public bool Works(long headway, long extra) =>
        verdicts.GetOrAdd((headway, extra), _ => new HeadwayTrial(Prepare(headway, extra)).IsFree(turn.Lone));

    /// <summary>The additions to the least layover that are worth trying, up to a limit, with both ends.</summary>
    public IEnumerable<long> Extras(long most)
    {
        // A slow terminal is no finer a matter than a quick one, and should take no more runs.
        const int MostSteps = 30;
        var step = Math.Max(bench.Grid.Ticks(LayoverStep), most / MostSteps);
        for (var extra = 0L; extra < most; extra += step)
        {
            yield return extra;
        }

        yield return most;
    }

    /// <summary>The least addition to the layover with which a headway works; null if none does.</summary>
    public long? LeastExtra(long headway) =>
        Extras(headway - 1).Where(extra => Works(headway, extra)).Select(extra => (long?)extra).FirstOrDefault();

    public SingleRun Prepare(long headway, long extra) => turn.Prepare(headway, turn.LeastReturn + extra, Trains);

    /// <param name="from">The line's least headway, below which gaps are of no interest.</param>
    public TerminalCapacity Report(long from) =>
        new(Station, bench.Grid.Seconds(turn.LeastLayover), bench.Grid.Seconds(Least), [.. Gaps(from)])
        {
            WithLongerLayover = BestLayover(),
        };

    /// <summary>
    /// A little under the headway at which trains can run in one behind the other, if none turned back.
    /// </summary>
    private long Following(Service arriving) => (OneWayStudy.IfWorkable(bench, arriving)?.Least ?? 0) * 3 / 4;

    private IEnumerable<HeadwayRange> Gaps(long from)
    {
        bool Fails(long headway) => !Works(headway, 0);
        var steps = HeadwaySearch.Steps(from, Apart, GapStep).ToList();
        var fails = bench.Pool.Map(steps, Fails);
        var begins = from;
        for (var index = 1; index < steps.Count; index++)
        {
            if (fails[index] && !fails[index - 1])
            {
                begins = HeadwaySearch.Bisect(steps[index - 1], steps[index], Fails);
            }
            else if (fails[index - 1] && !fails[index])
            {
                var ends = HeadwaySearch.Bisect(steps[index], steps[index - 1], Fails);
                yield return new(bench.Grid.Seconds(begins), bench.Grid.Seconds(ends));
            }
        }
    }

    /// <summary>
    /// Where the crossover binds and the platforms do not, a longer stand can put each departure between two arrivals.
    /// </summary>
    private LayoverGain? BestLayover()
    {
        const double Step = 0.97;
        LayoverGain? best = null;
        for (var headway = (long)(Step * Least); headway > 0; headway = (long)(Step * headway))
        {
            if (LeastExtra(headway) is not { } extra)
            {
                break;
            }

            best = new(bench.Grid.Seconds(turn.LeastLayover + extra), bench.Grid.Seconds(headway));
        }

        return best;
    }
}
