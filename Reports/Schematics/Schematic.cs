using ScottPlot;
using TrainSim.Reports.Drawing;
using TrainSim.Reports.Results;
using TrainSim.Simulator.Setup;
using TrainSim.Simulator.Track;
using TrainSim.Simulator.Workings;
using Line = TrainSim.Simulator.Track.Line;

namespace TrainSim.Reports.Schematics;

/// <summary>A line through some places on the sheet.</summary>
internal sealed record Stroke(Pen Pen, Pixel[] Points);

/// <summary>A text at its place on the sheet.</summary>
internal sealed record PlacedLabel(Caption Caption, Pixel Centre);

/// <summary>
/// A scenario's track, laid out as on a signalling diagram and ready to be drawn. Features keep their order and not
/// their distances. Places are in pixels, right and down from the top left corner.
/// </summary>
internal sealed class Schematic
{
    private readonly Dictionary<Line, LineCourse> courses;
    private readonly Folding folding;

    public Schematic(Scenario scenario)
    {
        var network = scenario.Network;
        var open = OpenPaths(scenario);
        ShowsOpenWays = open is not null;
        var paths = open ?? [.. scenario.Services.Select(service => service.Path)];
        var links = NodeLink.AllOf(network, paths);
        Lettering lettering = new(scenario);
        StrandGraph graph = new(network, links, lettering);
        Arrange(graph, links, network);
        courses = graph
            .Strands.Where(strand => !strand.IsStub)
            .ToDictionary(strand => strand.Line, strand => new LineCourse(strand, network.EdgesOf(strand.Line.Id)));

        Strip strip = new();
        var used = paths.SelectMany(path => path.Segments).Select(segment => segment.Track.Edge).ToHashSet();
        foreach (var course in courses.Values)
        {
            var stub = course.Strand.BreaksOff ? graph.StrandAt(course.Strand.RightEnd) : null;
            new LineSketch(strip, course, lettering, used).Draw(stub);
        }

        var linksAt = links.ToLookup(link => link.OneEnd.Node);
        foreach (var throat in graph.Throats)
        {
            new NodeSketch(strip, graph, throat, [.. linksAt[throat.Node]]).Draw(network);
        }

        folding = new(strip);
        FlatCrossings = [.. strip.FlatCrossings.SelectMany(each => MarksOf(each.Leaving, each.Arriving))];
    }

    /// <summary>Whether black track is all that trains may use, and not only the services' usual paths.</summary>
    public bool ShowsOpenWays { get; }

    public IReadOnlyList<Stroke> Strokes => folding.Strokes;

    public IReadOnlyList<PlacedLabel> Labels => folding.Labels;

    /// <summary>Where tracks cross on the level at a node.</summary>
    public IReadOnlyList<Pixel> FlatCrossings { get; }

    public IReadOnlyList<(double Top, double Bottom)> Rows => folding.Rows;

    public double Height => Rows[^1].Bottom;

    /// <summary>Where a chainage of an edge is drawn.</summary>
    public Pixel PlaceOf(TrackEdge edge, double chainage) => folding.Place(courses[edge.Line].PlaceOf(edge, chainage));

    /// <summary>Null if trains have only their usual paths, or the timetable cannot be worked.</summary>
    private static List<TrackPath>? OpenPaths(Scenario scenario)
    {
        try
        {
            return scenario.HasChoiceOfTracks ? OpenWay.AllOf(new(scenario)).ConvertAll(way => way.Path) : null;
        }
        catch (UnworkableException)
        {
            return null;
        }
    }

    /// <summary>Each part of the network that touches no other begins a new row.</summary>
    private static void Arrange(StrandGraph graph, List<NodeLink> links, Network network)
    {
        var chainsFrom = Chain.AllOf(graph, links).ToLookup(chain => chain.Strands[0]);
        var row = 0;
        foreach (var part in graph.Parts())
        {
            var slots = part.SelectMany(strand => strand.Slots).Distinct().ToList();
            Columns.Assign(part);
            Lanes.Assign([.. part.SelectMany(strand => chainsFrom[strand])], network.FlatJunctions);
            Columns.Stagger(slots.OfType<Throat>());
            row = RowFilling.Fill(slots, row);
        }
    }

    /// <summary>Where two straight ways through a node cross between their ends, if they do.</summary>
    private static Pixel? Intersection(Pixel[] one, Pixel[] other)
    {
        if (one.Length != 2 || other.Length != 2)
        {
            return null;
        }

        // Both reach from one side of the node to the other.
        var gaps = one.OrderBy(end => end.X).Zip(other.OrderBy(end => end.X), (a, b) => a.Y - b.Y).ToList();
        if (gaps[0] * gaps[1] >= 0)
        {
            return null;
        }

        var left = one.MinBy(end => end.X);
        var right = one.MaxBy(end => end.X);
        var share = gaps[0] / (gaps[0] - gaps[1]);
        return new(float.Lerp(left.X, right.X, share), float.Lerp(left.Y, right.Y, share));
    }

    /// <summary>Where the ways of a flat junction are seen to cross, or else the ends of both its tracks.</summary>
    private IEnumerable<Pixel> MarksOf(List<StripPoint[]> leaving, List<StripPoint[]> arriving)
    {
        var crossings =
            from one in leaving
            from other in arriving
            select Intersection(Array.ConvertAll(one, folding.Place), Array.ConvertAll(other, folding.Place));
        var seen = crossings.OfType<Pixel>().ToList();
        return seen.Count > 0 ? seen : leaving.Concat(arriving).Select(way => folding.Place(way[0])).Distinct();
    }
}
