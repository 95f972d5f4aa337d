using TrainSim.Simulator.Paths;
using TrainSim.Simulator.Timetable;
using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Workings;

/// <summary>
/// Finds out whether and how one service's trains can turn into another's, once for each pair that is asked about.
/// </summary>
internal sealed class TurnbackMoves(PlanMaker draft, ServiceGraphs graphs, CancellationToken cancellation)
{
    /// <summary>No siding is sought further from its station, m.</summary>
    private const double LongestEmptyRun = 20_000;

    /// <summary>Covers the tolerance with which a train stops, m.</summary>
    private const double Spare = 1;

    private readonly Dictionary<(string Arriving, string Departing), TurnbackMove?> known = [];

    public Turnback? TurnbackAtEndOf(Service service) => graphs.TurnbackAt(service.Path.Stops[^1].Station);

    public Turnback? TurnbackAtStartOf(Service service) => graphs.TurnbackAt(service.Path.Stops[0].Station);

    /// <summary>The turnback at which one service ends and another begins, if there is one.</summary>
    public Turnback? TurnbackBetween(Service arriving, Service departing) =>
        TurnbackAtEndOf(arriving) == TurnbackAtStartOf(departing) ? TurnbackAtEndOf(arriving) : null;

    /// <summary>Null if no track leads from the one to the other.</summary>
    public TurnbackMove? Between(Service arriving, Service departing)
    {
        if (!known.TryGetValue((arriving.Id, departing.Id), out var move))
        {
            move = Find(arriving, departing, TurnbackBetween(arriving, departing)!);
            known.Add((arriving.Id, departing.Id), move);
        }

        return move;
    }

    public UnworkableException NoWayBack(Service arriving, Service departing)
    {
        var turnback = TurnbackBetween(arriving, departing)!;
        var remedy = turnback.Via is { } siding
            ? $"check that {NameOf(siding)} can be reached from the arrival platform, and leads to the departure platform"
            : "it needs a crossover or a single line on the side from which it comes, clear of the standing train, or a siding as via";
        return new(
            $"the turnback at {turnback.Station} has no way back: a train that arrives as service {arriving.Id} "
                + $"cannot leave as service {departing.Id}; {remedy}"
        )
        {
            Turnback = turnback,
        };
    }

    private static string NameOf(TrackEdge siding) => siding.Siding?.Id ?? siding.Line.Id;

    private TurnbackMove? Find(Service arriving, Service departing, Turnback turnback)
    {
        List<IReadOnlyList<Berth>> stops = turnback.Via is null
            ? []
            : [arriving.Berths[^1], BerthsIn(turnback, arriving), departing.Berths[0]];
        var emptyBerths = stops.Zip(stops.Skip(1), (from, to) => new[] { from, to }).ToList();
        var emptyGraphs = emptyBerths.ConvertAll(berths => EmptyGraph(arriving, berths));
        TurnbackMove move = new(turnback, [graphs[arriving], .. emptyGraphs, graphs[departing]], departing.Berths[0]);
        var steps = graphs.EntriesOf(arriving).Select(move.Easiest).FirstOrDefault(found => found.Count > 0);
        if (steps is null)
        {
            return null;
        }

        move.Reversals = [.. steps.Select(step => step.Restart.Reverses)];
        foreach (var (index, step) in steps.Skip(1).Index())
        {
            var run = EmptyRun(arriving, step.Way.Path, emptyBerths[index]);
            graphs[run] = emptyGraphs[index];
            move.EmptyRuns.Add(
                (run, draft.PlanFor(new(run, run.Path, HoldsBody: true), cancellation).Fastest.LegTime(0))
            );
        }

        return move;
    }

    private static Service EmptyRun(Service arriving, TrackPath path, IReadOnlyList<Berth>[] berths) =>
        new()
        {
            Id = arriving.Id,
            Colour = arriving.Colour,
            IsEmptyRun = true,
            Train = arriving.Train,
            TimingTrain = arriving.Train,
            Path = path,
            Berths = berths,
            Dwell = [0, 0],
            Trips = [],
        };

    private PathGraph EmptyGraph(Service arriving, IReadOnlyList<Berth>[] berths) =>
        new(berths, [LongestEmptyRun], arriving.Train.Length)
        {
            CanEnd = way => draft.Shortfall(new(arriving, way.Path, HoldsBody: true)) == 0,
        };

    /// <summary>A train draws in until its tail is clear of the fouling point, or as far as there is room to.</summary>
    private List<Berth> BerthsIn(Turnback turnback, Service arriving)
    {
        var siding = turnback.Via!;
        var train = arriving.Train;
        var signalling = draft.Infrastructure.Signalling;
        var tracks = draft.Infrastructure.Network.TracksOver(siding);
        var hasBuffer = tracks.Any(track => track.EndsInBuffer);
        var shortOfEnd = hasBuffer ? draft.Standoff(train, siding.Line) + signalling.PositionError + Spare : 0;
        var inside = train.Length + (2 * signalling.PositionError) + Spare;
        if (siding.Length < inside + shortOfEnd)
        {
            throw new UnworkableException(
                $"siding {NameOf(siding)} is {siding.Length:0.#} m long, too short for train {train.Id}, which is "
                    + $"{train.Length:0.#} m long and needs {Math.Ceiling(inside + shortOfEnd):0} m with its safety margins"
            )
            {
                Turnback = turnback,
            };
        }

        var mark = Math.Min(inside + signalling.FoulingDistance, siding.Length - shortOfEnd);
        Berth On(RunningTrack track) =>
            new(new(NameOf(siding), NameOf(siding), siding.Line.Id, track.Chainage(mark), 0), track, mark);
        return [.. tracks.Where(track => !track.BeginsAtBuffer).Select(On)];
    }
}
