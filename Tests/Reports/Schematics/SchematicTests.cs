using ScottPlot;
using SkiaSharp;
using TrainSim.Reports.Drawing;
using TrainSim.Reports.Schematics;
using TrainSim.Simulator.Setup;
using TrainSim.Tests.Cases;

namespace TrainSim.Tests.Reports.Schematics;

public class SchematicTests
{
    private const string NoWayBetweenBranches = """network.forbidden=[{ "node": "J", "between": ["N", "S"] }]""";

    private static readonly Scenario Mixed = Layouts.Named("mixed");
    private static readonly Schematic Drawn = new(Mixed);

    public static TheoryData<string> Networks => ["mixed", "bart", "ladder", "mesh 1", "mesh 2", "mesh 3"];

    [Fact]
    public void Features_are_read_in_the_order_of_their_chainages()
    {
        string[] expected =
        [
            "scissors",
            "falling",
            "rising",
            "B",
            "pocket",
            "outer",
            "inner",
            "short",
            "C",
            "D",
            "last",
        ];

        var read = Drawn
            .Labels.OrderBy(label => Drawn.Rows.Count(row => row.Top <= label.Centre.Y))
            .ThenBy(label => label.Centre.X)
            .Select(label => label.Caption.Text);

        Assert.True(Drawn.Rows.Count > 1);
        Assert.Equal(expected, read.Where(expected.Contains));
    }

    [Theory]
    [InlineData("Main", "falling", "up", "down")]
    [InlineData("Main", "rising", "down", "up")]
    [InlineData("Back", "turned", "up", "down")]
    public void A_diagonal_is_read_from_its_low_end(string line, string id, string from, string to)
    {
        var diagonal = Mixed.Network.EdgesOf(line).Single(edge => edge.Name == id);

        Assert.Equal(60, diagonal.Length);
        Assert.Equal(Place(line, from, diagonal.Low), Drawn.PlaceOf(diagonal, diagonal.Low));
        Assert.Equal(Place(line, to, diagonal.High), Drawn.PlaceOf(diagonal, diagonal.High));
        Assert.True(Math.Abs(Place(line, from, diagonal.Low).X - Place(line, to, diagonal.High).X) > 40);
    }

    [Fact]
    public void Sidings_lie_on_the_side_that_they_join()
    {
        string[] downwards = ["outer", "inner", "up", "down", "short"];

        Assert.Equal(downwards, downwards.Reverse().OrderBy(track => Place("Main", track, 12000).Y));
        Assert.Equal(
            (Place("Main", "up", 5500).Y + Place("Main", "down", 5500).Y) / 2,
            Place("Main", "pocket", 5500).Y
        );
        Assert.True(Place("Back", "long", 3000).Y > Place("Back", "up", 3000).Y);
        Assert.True(Place("Back", "up", 3000).Y > Place("Back", "down", 3000).Y);
    }

    [Fact]
    public void Each_track_at_a_station_has_a_platform_and_each_dead_end_a_buffer_stop()
    {
        // A, B, D and F have two, C has five, and H has one on its loop too.
        Assert.Equal((4 * 2) + 5 + 2, Drawn.Strokes.Count(stroke => stroke.Pen == Pen.Platform));

        Pixel[] deadEnds =
        [
            Place("Main", "up", 0),
            Place("Main", "down", 0),
            Place("Main", "pocket", 5500),
            Place("Main", "stabling", 19000),
        ];
        var buffers = Drawn.Strokes.Where(stroke => stroke.Pen == Pen.BufferStop);
        Assert.Equivalent(
            deadEnds.Select(Tracer.Snapped),
            buffers.Select(stroke => Tracer.Snapped((stroke.Points[0] + stroke.Points[1]) / 2)),
            strict: true
        );
    }

    [Fact]
    public void A_turnback_marks_its_platforms_and_its_siding()
    {
        var turning = """operations={ "turnbacks": [{ "station": "B", "via": "pocket" }] }""";

        Schematic schematic = new(Case.Load(Layouts.Mixed, turning).Scenario);

        // The pocket and its ramp from each track.
        Assert.Equal(3, schematic.Strokes.Count(stroke => stroke.Pen == Pen.TurnbackSiding));
        Assert.Equal(2, schematic.Strokes.Count(stroke => stroke.Pen == Pen.TurnbackPlatform));
        Assert.Contains(schematic.Labels, label => label.Caption.Text == "turnback via pocket");
    }

    [Theory]
    [InlineData(6, "network.forbidden=[]")]
    [InlineData(4, NoWayBetweenBranches)]
    public void A_forbidden_movement_is_not_drawn(int ways, string forbidden)
    {
        Schematic schematic = new(Case.Load(Case.Merge, forbidden).Scenario);

        Assert.Equal(ways, WaysThroughNodes(schematic));
    }

    [Theory]
    [InlineData("ladder")]
    [InlineData("mesh 1")]
    [InlineData("mesh 2")]
    public void Nodes_hold_one_stroke_for_each_connection_and_its_reverse(string name)
    {
        var scenario = Layouts.Named(name);

        Assert.Equal(scenario.Network.Tracks.Sum(track => track.Next.Count), 2 * WaysThroughNodes(new(scenario)));
    }

    [Theory]
    [InlineData("N", "S")]
    [InlineData("S", "N")]
    public void A_flat_crossing_is_ringed_where_its_two_ways_cross(string leaving, string crosses)
    {
        var flat = $$"""network.flatJunctions=[{ "node": "J", "leaving": "{{leaving}}", "crosses": "{{crosses}}" }]""";
        var scenario = Case.Load(Case.Merge, NoWayBetweenBranches, flat).Scenario;
        Schematic schematic = new(scenario);
        Pixel At(string line, string track, double chainage) =>
            schematic.PlaceOf(scenario.Network.EdgesOf(line).Single(edge => edge.Name == track), chainage);

        var ring = Assert.Single(schematic.FlatCrossings);

        Assert.Equal(0, Detour(At("T", "down", 0), ring, At(leaving, "down", 2000)), 0.001);
        Assert.Equal(0, Detour(At(crosses, "up", 2000), ring, At("T", "up", 0)), 0.001);
    }

    [Theory]
    [MemberData(nameof(Networks))]
    public void A_reader_can_trace_every_connection(string name)
    {
        var scenario = Layouts.Named(name);
        Schematic schematic = new(scenario);
        Tracer tracer = new(schematic, scenario.Network);
        var connections = scenario.Network.Tracks.SelectMany(track => track.Next, scenario.Network.Between).ToList();

        Assert.NotEmpty(connections);
        Assert.All(connections, connection => Assert.True(tracer.CanTrace(connection)));
    }

    [Theory]
    [MemberData(nameof(Networks))]
    public void Labels_meet_no_label_and_no_track_and_stay_in_their_rows(string name)
    {
        Schematic schematic = new(Layouts.Named(name));
        var boxes = schematic.Labels.Select(BoxOf).ToList();
        var tracks = Tracer.Tracks(schematic).Select(BoxOf).ToList();

        Assert.All(boxes, box =>
        {
            Assert.Equal(1, boxes.Count(box.IntersectsWith));
            Assert.DoesNotContain(tracks, box.IntersectsWith);
            Assert.Single(schematic.Rows, row => row.Top <= box.Top && box.Bottom <= row.Bottom);
            Assert.True(box.Left >= 0 && box.Right <= Sheet.FullWidth - 32);
        });
    }

    private static Pixel Place(string line, string track, double chainage) =>
        Drawn.PlaceOf(
            Mixed.Network.EdgesOf(line).First(edge => edge.Name == track && edge.Holds(chainage, chainage)),
            chainage
        );

    private static int WaysThroughNodes(Schematic schematic)
    {
        var nodes = schematic.Strokes.Where(stroke => stroke.Pen == Pen.Node).Select(BoxOf).ToList();
        return Tracer.Tracks(schematic).Select(BoxOf).Count(way => nodes.Exists(node => node.Contains(way)));
    }

    private static double Detour(Pixel from, Pixel via, Pixel to) =>
        from.DistanceFrom(via) + via.DistanceFrom(to) - from.DistanceFrom(to);

    private static SKRect BoxOf(PlacedLabel label) =>
        SKRect.Inflate(
            SKRect.Create(label.Centre.ToSKPoint(), SKSize.Empty),
            label.Caption.Width / 2,
            label.Caption.Size / 2
        );

    private static SKRect BoxOf(Stroke stroke) =>
        new(
            stroke.Points.Min(point => point.X),
            stroke.Points.Min(point => point.Y),
            stroke.Points.Max(point => point.X),
            stroke.Points.Max(point => point.Y)
        );
}
