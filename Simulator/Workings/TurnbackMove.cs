using TrainSim.Simulator.Paths;
using TrainSim.Simulator.Timetable;
using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Workings;

/// <summary>
/// One way of a movement, how the next begins after it, and what all from there on costs at the least.
/// </summary>
internal sealed record Continuation(Way Way, Restart Restart, double Cost);

/// <summary>
/// How the trains of one service become those of another at a turnback: directly, or by two empty runs.
/// </summary>
/// <param name="turnback">Where.</param>
/// <param name="graphs">Of the arriving service, any empty runs, and the departing service.</param>
/// <param name="departureBerths">Where the departing service may start.</param>
internal sealed class TurnbackMove(Turnback turnback, PathGraph[] graphs, IReadOnlyList<Berth> departureBerths)
{
    /// <summary>A train would rather run this much further than change ends, m.</summary>
    private const double ReversalCost = 500;

    public Turnback Turnback { get; } = turnback;

    /// <summary>From each of the movements to the next.</summary>
    public Changeover[] Changeovers { get; } = [.. graphs.Skip(1).Select(_ => new Changeover())];

    /// <summary>The runs to the siding and back, with their least times, s.</summary>
    public List<(Service Service, double Time)> EmptyRuns { get; } = [];

    /// <summary>Whether the train changes ends at each changeover, when it takes the easiest way.</summary>
    public bool[] Reversals { get; set; } = [];

    /// <summary>From arrival to departure, s, with no time to let passengers off or on.</summary>
    public double LeastTime =>
        EmptyRuns.Sum(run => run.Time)
        + (Turnback.Time * Enumerable.Range(0, Changeovers.Length).Count(TakesTurnbackTime));

    /// <summary>
    /// At the platform before and after a siding a train only dwells, unless it changes ends there too.
    /// </summary>
    public bool TakesTurnbackTime(int changeover) => changeover == Changeovers.Length / 2 || Reversals[changeover];

    /// <summary>The easiest way through from one of the arriving service's starts; empty if there is none.</summary>
    public List<Continuation> Easiest(PathNode start)
    {
        List<Continuation> steps = [];
        while (steps.Count < Changeovers.Length && Continuations(steps.Count, start) is [var best, ..])
        {
            steps.Add(best);
            start = best.Restart.Start;
        }

        return steps;
    }

    /// <summary>
    /// Opens the ways through from a start to trains. Returns the departing service's starts that they lead to.
    /// </summary>
    public IEnumerable<PathNode> Open(PathNode start) => Open(0, start);

    private List<PathNode> Open(int movement, PathNode start)
    {
        if (movement == Changeovers.Length)
        {
            return [start];
        }

        var all = Continuations(movement, start);
        var detour = Turnback.Via is null ? ServiceGraphs.TerminalDetour : Exploration.Detour;
        List<PathNode> departures = [];
        foreach (var (way, restart, _) in all.Where(each => each.Cost <= all[0].Cost + detour))
        {
            graphs[movement].Allow(way);
            Changeovers[movement].Add(way, restart);
            departures.AddRange(Open(movement + 1, restart.Start));
        }

        return departures;
    }

    /// <summary>The cheapest first.</summary>
    private List<Continuation> Continuations(int movement, PathNode start) =>
        [
            .. graphs[movement]
                .Explore(start)
                .Select(way => Continue(movement, way))
                .OfType<Continuation>()
                .OrderBy(each => each.Cost),
        ];

    private Continuation? Continue(int movement, Way way)
    {
        var next = movement + 1;
        var platform = way.Nodes[^1].Track.Edge;
        if (next == Changeovers.Length && !departureBerths.Any(berth => berth.Track.Edge == platform))
        {
            return null;
        }

        Continuation? From(Stance? stance, bool reverses)
        {
            var start = stance is null ? null : graphs[next].StartAt(stance);
            return start is not null && LeastCost(next, start) is { } cost
                ? new(way, new(start, reverses), way.Cost + cost + (reverses ? ReversalCost : 0))
                : null;
        }

        Continuation?[] both =
        [
            From(way.End, reverses: false),
            From(way.End.Reversed(graphs[next].TrainLength), reverses: true),
        ];
        return both.OfType<Continuation>().MinBy(each => each.Cost);
    }

    private double? LeastCost(int movement, PathNode start) =>
        movement == Changeovers.Length
            ? graphs[movement].Explore(start).FirstOrDefault()?.Cost
            : Continuations(movement, start).FirstOrDefault()?.Cost;
}
