using ScottPlot;
using TrainSim.Reports.Schematics;
using TrainSim.Simulator.Track;
using Spot = (int X, int Y);

namespace TrainSim.Tests.Reports.Schematics;

/// <summary>Follows the track on a sheet as a reader would: along strokes, and from a mark to its twin.</summary>
internal sealed class Tracer
{
    private readonly Schematic schematic;
    private readonly List<Pixel> strokeEnds;
    private readonly ILookup<Spot, Spot> steps;

    public Tracer(Schematic schematic, Network network)
    {
        this.schematic = schematic;
        var strokes = Tracks(schematic).Select(stroke => (From: stroke.Points[0], To: stroke.Points[^1])).ToList();
        strokeEnds = [.. strokes.SelectMany(stroke => new[] { stroke.From, stroke.To })];
        var all = strokes.Concat(BetweenRows()).Concat(RoundRings(network)).ToList();
        steps = all.Concat(all.Select(step => (From: step.To, To: step.From)))
            .ToLookup(step => Snapped(step.From), step => Snapped(step.To));
    }

    public static IEnumerable<Stroke> Tracks(Schematic schematic) =>
        schematic.Strokes.Where(stroke => stroke.Pen is Pen.Track or Pen.UnusedTrack or Pen.TurnbackSiding);

    /// <summary>The odd offset keeps the halves, on which many places fall, away from the point of rounding.</summary>
    public static Spot Snapped(Pixel place) => ((int)(place.X + 0.137), (int)(place.Y + 0.137));

    /// <summary>In no more steps than its ramps, leads and marks can take.</summary>
    public bool CanTrace(Connection connection)
    {
        var from = schematic.PlaceOf(connection.From.Edge, connection.From.Chainage(connection.From.Length));
        var to = schematic.PlaceOf(connection.To.Edge, connection.To.Chainage(0));
        HashSet<Spot> reached = [Snapped(from)];
        for (var left = connection.Node is null ? 2 : 7; left > 0; left--)
        {
            reached.UnionWith([.. reached.SelectMany(spot => steps[spot])]);
        }

        return reached.Contains(Snapped(to));
    }

    private IEnumerable<(Pixel From, Pixel To)> BetweenRows() =>
        from mark in schematic.Labels
        where mark.Caption.Text.StartsWith('(')
        group mark.Centre by mark.Caption.Text into twins
        from end in strokeEnds
        where Math.Abs(end.X - twins.First().X) < 19 && Math.Abs(end.Y - twins.First().Y) < 30
        select (end, new Pixel(Folding.Margin, end.Y - twins.First().Y + twins.Last().Y));

    /// <summary>From the tracks under "on to" at a line's end to those under "from" and its id, top to top.</summary>
    private IEnumerable<(Pixel From, Pixel To)> RoundRings(Network network) =>
        from line in network.Lines
        from mark in schematic.Labels
        where mark.Caption.Text == $"from {line.Id}"
        let stub = strokeEnds.Where(end => IsUnder(mark, end)).OrderBy(end => end.Y)
        let ends = network
            .EdgesOf(line.Id)
            .SelectMany(edge => new[] { schematic.PlaceOf(edge, edge.Low), schematic.PlaceOf(edge, edge.High) })
        let broken = ends.Where(end =>
            schematic.Labels.Any(label =>
                label.Caption.Text.StartsWith("on to ", StringComparison.Ordinal) && IsUnder(label, end)
            )
        )
        from step in broken.OrderBy(end => end.Y).Zip(stub)
        select step;

    private static bool IsUnder(PlacedLabel label, Pixel place) =>
        Math.Abs(place.X - label.Centre.X) < 0.1 && place.Y - label.Centre.Y is > 0 and < 50;
}
