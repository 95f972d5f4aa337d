using System.Collections.Concurrent;
using TrainSim.Reports.Capacities;
using TrainSim.Simulator.Timetable;
using TrainSim.Simulator.Track;
using TrainSim.Simulator.Workings;

namespace TrainSim.Studies.Capacities;

/// <summary>
/// The run of the whole line at one headway, by the first timetable that worked or else the first tried.
/// </summary>
internal sealed record LineTrial(RoundTimetable Timetable, HeadwayTrial Trial, bool Works);

/// <summary>
/// Both directions together, where turnbacks or single track tie them to each other. For each headway it makes a few
/// timetables as a planner would, and runs them until one is kept. Times are in ticks.
/// </summary>
internal sealed class LineStudy
{
    /// <summary>Each way, after the line has filled.</summary>
    private const int FurtherTrips = 8;

    private readonly TrialBench bench;
    private readonly ConcurrentDictionary<(long Headway, bool LongWaits), LineTrial> trials = [];

    /// <summary>If only one end has a turnback, that is the far one.</summary>
    /// <exception cref="UnworkableException">The track does not allow it.</exception>
    public LineStudy(TrialBench bench, Service outward, Service inward)
    {
        this.bench = bench;
        Far = new(bench, outward, inward);
        Near = bench.TurnbackAt(outward.Origin()) is null ? null : new(bench, inward, outward);
        if (Near is not null)
        {
            // Otherwise a train that leaves one end over a slow crossover would come to the other out of step.
            var going = RoundTimetable.Regular(outward, Far.LoneOut, Near.LoneBack);
            var coming = RoundTimetable.Regular(inward, Far.LoneBack, Near.LoneOut);
            Far = new(bench, going, coming);
            Near = new(bench, coming, going);
        }

        Sections = SingleSection.Between(Far.LoneOut, Far.LoneBack);
        var ends = bench.Pool.Map([Far, Near], end => end is null ? null : TerminalStudy.At(bench, end));
        FarTerminal = ends[0];
        NearTerminal = ends[1];
        var isOutsideTerminals = Sections.Exists(section => !IsInTerminal(section));
        var lacksTerminal = FarTerminal is null || (Near is not null && NearTerminal is null);
        MustCross = isOutsideTerminals || (lacksTerminal && Sections.Count > 0);
    }

    public OutAndBack Far { get; }

    /// <summary>The same the other way round; null if the near end has no turnback.</summary>
    public OutAndBack? Near { get; }

    public TerminalStudy? FarTerminal { get; }

    public TerminalStudy? NearTerminal { get; }

    public IEnumerable<TerminalStudy> Terminals => new[] { FarTerminal, NearTerminal }.OfType<TerminalStudy>();

    public List<SingleSection> Sections { get; }

    /// <summary>Whether there is single track on which the directions must be timed to cross.</summary>
    public bool MustCross { get; }

    /// <summary>Whether anything ties the directions to each other.</summary>
    public bool IsTied => MustCross || Far.Turnback is not null;

    /// <summary>From one departure of a train to its next, at the least.</summary>
    public long LeastCycle => Far.LeastReturn + ReadyAfter(Far.LoneBack);

    /// <summary>The least headway that works, from a bound on.</summary>
    public long LeastFrom(long bound, bool longWaits = false)
    {
        // The sections' times are rough, so the scan starts a little under what they allow.
        const double Caution = 0.9;
        CrossingPlanner planner = new(bench, this, longWaits);
        bool Works(long headway) => (!MustCross || planner.MayWork(headway)) && At(headway, longWaits).Works;
        if (MustCross)
        {
            var longest = planner.Uses(Far.LoneOut, Far.LoneBack).Max(use => use.Total);
            bound = Math.Max(bound, bench.Grid.Ticks(Caution * longest));
        }

        return HeadwaySearch.FirstThatWorks(bound, 2 * LeastCycle, Works)
            ?? throw new Runs.StudyException("no headway was found at which trains run out and back on time");
    }

    /// <param name="headway">Ticks.</param>
    /// <param name="longWaits">Whether a train may stand in a loop from one crossing until the next.</param>
    public LineTrial At(long headway, bool longWaits = false) =>
        trials.GetOrAdd((headway, longWaits && MustCross), key => Try(key.Headway, key.LongWaits));

    /// <summary>The run with the least layover and no waits, for a headway that is known to be too short.</summary>
    public HeadwayTrial Overloaded(long headway) =>
        MustCross ? At(headway).Trial : new(Far.Prepare(headway, Far.LeastReturn, TrialBench.Trains));

    /// <summary>From an inward trip's departure until its train can set out again.</summary>
    public long ReadyAfter(TripSchedule inward) =>
        Near?.ReturnAfter(inward)
        ?? inward.Arrival(inward.LastStop)
            - inward.Departure(0)
            + bench.Grid.Ticks(bench.Scenario.Operations.Turnaround);

    /// <summary>The stands at the ends that have turnbacks, given what each has over its least.</summary>
    public List<Stand> Layovers(long farExtra, long nearExtra)
    {
        Stand? At(OutAndBack? end, long extra) =>
            end?.Turnback is null ? null : new(end.Outward.Destination(), bench.Grid.Seconds(end.LeastLayover + extra));

        return [.. new[] { At(Far, farExtra), At(Near, nearExtra) }.OfType<Stand>()];
    }

    public static int FleetFor(long cycle, long headway) => (int)((cycle + headway - 1) / headway);

    private bool IsInTerminal(SingleSection section)
    {
        var trip = Far.LoneOut;
        double MarkAt(Station station) =>
            trip
                .Stops.Where(stop => stop.Station.Whole == station.Whole)
                .Select(stop => stop.Distance)
                .FirstOrDefault();

        var isFar = FarTerminal is not null && section.StartOn(trip) > MarkAt(FarTerminal.Approach);
        var isNear = NearTerminal is not null && section.EndOn(trip) < MarkAt(NearTerminal.Approach);
        return isFar || isNear;
    }

    private LineTrial Try(long headway, bool longWaits)
    {
        List<LineTrial> tried = [];
        var timetables = MustCross
            ? new CrossingPlanner(bench, this, longWaits).For(headway, () => tried[^1].Trial)
            : new LayoverPlanner(this).For(headway);
        foreach (var timetable in timetables)
        {
            tried.Add(Run(headway, timetable));
            if (tried[^1].Works)
            {
                return tried[^1];
            }
        }

        return tried[0];
    }

    private LineTrial Run(long headway, RoundTimetable timetable)
    {
        // Enough that trains meet a full line the other way and, with a turnback at each end, come round again.
        var trips = Near is null && !MustCross ? TrialBench.Trains : timetable.Fleet + FurtherTrips;
        var vehicles = Near is null ? trips : timetable.Fleet;
        int? fleet = Far.Turnback is null ? null : vehicles;
        var every = bench.Grid.Seconds(headway);
        HeadwayTrial trial = new(
            bench.Prepare(
                timetable.Outward.Every(every, trips, 0, fleet),
                timetable.Inward.Every(every, trips, bench.Grid.Seconds(timetable.ReturnAfter), fleet),
                Far.Turnback,
                Near?.Turnback
            )
        );
        return new(timetable, trial, trial.IsFree(Far.Lone));
    }
}
