using TrainSim.Simulator.Protection;
using TrainSim.Simulator.Setup;

namespace TrainSim.Studies.Timetables;

/// <summary>
/// A time in each trip of a pattern: so many ticks after it leaves for a leg, and after that leg's margin too if it
/// <paramref name="TakesMargin"/>.
/// </summary>
internal readonly record struct Moment(int Pattern, int Leg, long Ticks, bool TakesMargin)
{
    /// <summary>Of the one trip that counts at a <see cref="Terminus"/>, after the first; null if all do.</summary>
    public long? Start { get; init; }

    public Moment Plus(long ticks) => this with { Ticks = Ticks + ticks };

    public long In(Timing[] timings, long[][] departures) =>
        departures[Pattern][Leg] + Ticks + (TakesMargin ? timings[Pattern].Margins[Leg] : 0);
}

/// <summary>
/// A station where trains of one kind start trips: when they leave, and when those that end there have turned round.
/// </summary>
internal sealed record Terminus(string Train, Moment[] Leaving, Moment[] Ready);

/// <summary>When passengers reach the other platform, and when trains leave it.</summary>
/// <param name="Ready">Of the feeder.</param>
/// <param name="Leaves">Of the onward service.</param>
/// <param name="Starts">Its starts, and more beyond its last, as if it went on.</param>
/// <param name="Last">Its real last start.</param>
/// <param name="Stranded">
/// What missing that one adds to a wait: its longest gap, so that stranding a passenger is never the cheaper.
/// </param>
internal sealed record Connection(Moment Ready, Moment Leaves, long[] Starts, long Last, long Stranded);

/// <summary>Finds where one trip waits for another: trains at their termini, and passengers at transfers.</summary>
internal sealed class Connections(IReadOnlyList<Pattern> patterns, Scenario scenario, Func<int, int, long> allowance)
{
    private readonly CommandGrid grid = new(scenario.Signalling.CommandInterval);

    public IEnumerable<Terminus> Termini =>
        from pattern in patterns.Index()
        group new Moment(pattern.Index, 0, 0, false) by (
            pattern.Item.Service.Path.Stops[0].Station.Whole,
            pattern.Item.Service.Train
        ) into leaving
        let ending = patterns
            .Index()
            .Where(each => (each.Item.Service.Path.Stops[^1].Station.Whole, each.Item.Service.Train) == leaving.Key)
        select new Terminus(leaving.Key.Train.Id, [.. leaving], [.. ending.Select(each => TurnedRound(each.Index))]);

    public IEnumerable<Connection> Transfers =>
        from transfer in scenario.Operations.Transfers
        let feeder = patterns.Index().First(each => each.Item.Service.Id == transfer.FromService)
        let onward = patterns.Index().First(each => each.Item.Service.Id == transfer.ToService)
        let leaves = new Moment(
            onward.Index,
            onward.Item.Legs.First(leg => onward.Item.Service.Path.Stops[leg].Station.Answers(transfer.Station)),
            0,
            false
        )
        from leg in feeder.Item.Legs
        where feeder.Item.Service.Path.Stops[leg + 1].Station.Answers(transfer.Station)
        let starts = Continued(onward.Item, feeder.Item, transfer.Walk)
        select new Connection(
            Arrival(feeder.Index, leg, transfer.Walk),
            leaves,
            starts,
            onward.Item.Starts[^1],
            starts.Zip(starts.Skip(1), (one, next) => next - one).Max()
        );

    /// <summary>When a pattern's train, having left the network, can take another trip.</summary>
    public Moment TurnedRound(int index) =>
        Arrival(index, patterns[index].Runs.Length - 1, scenario.Operations.Turnaround);

    private Moment Arrival(int index, int leg, double then) =>
        patterns[index] is var pattern
            ? new(index, leg, pattern.Taken[leg] + grid.Ticks(then) + allowance(index, leg), pattern.SpendsMargin)
            : default;

    private long[] Continued(Pattern onward, Pattern feeder, double walk)
    {
        var latest =
            feeder.Latest
            + feeder.Starts[^1]
            + (2 * (feeder.Runs.Sum() + feeder.LeastDwells.Sum()))
            + feeder.Freedom
            + grid.Ticks(walk + 3600);
        var more = Math.Max(0, latest - onward.Earliest - onward.Starts[^1]) / onward.Headway;
        return
        [
            .. onward.Starts,
            .. Enumerable.Range(1, (int)more + 1).Select(i => onward.Starts[^1] + (i * onward.Headway)),
        ];
    }
}
