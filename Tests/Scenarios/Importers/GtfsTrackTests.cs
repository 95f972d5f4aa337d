using TrainSim.Scenarios.Importers.Gtfs;
using TrainSim.Simulator.Setup;
using TrainSim.Simulator.Track;
using TrainSim.Tests.Cases;

namespace TrainSim.Tests.Scenarios.Importers;

public class GtfsTrackTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Two_branches_merge_into_one_trunk(bool hasShapes)
    {
        var feed = new TinyFeed()
            .Stops(("A", -2000, 0), ("B", 0, 0), ("N", 3000, 1500), ("S", 3000, -1500))
            .Shape("n", (-2000, 0), (-1000, 0), (1000, 0), (3000, 1500))
            .Shape("s", (-2000, 0), (-1000, 0), (1000, 0), (3000, -1500))
            .Trip("n", "N 8:00:00, B 8:04:00, A 8:07:00", shape: hasShapes ? "n" : "")
            .Trip("s", "S 8:05:00, B 8:09:00, A 8:12:00", "b", hasShapes ? "s" : "");

        var run = Observed.Run(feed.Import().Scenario).Sound();

        var trunk = Assert.Single(run.Plan.Scenario.Network.Lines, line => line.Stations.Count == 2);
        Assert.Equal(
            (3, 1, 0),
            (run.Plan.Scenario.Network.Lines.Count, run.Plan.Infrastructure.Locks.Sites.Count, run.Metrics.MaxDelayS)
        );
        Assert.Equal(3000, trunk.Length, hasShapes ? 40.0 : 500);
    }

    [Fact]
    public void A_triangle_has_three_junctions_and_no_train_takes_the_long_way()
    {
        var feed = new TinyFeed()
            .Stops(
                ("W2", -4000, 0),
                ("W", -2000, 0),
                ("N", 0, 600),
                ("N2", 0, 2500),
                ("E", 500, -300),
                ("E2", 2500, -1500)
            )
            .Trip("wn", "W2 8:00:00, W 8:03:00, N 8:06:00, N2 8:09:00")
            .Trip("we", "W2 8:05:00, W 8:08:00, E 8:11:00, E2 8:14:00")
            .Trip("ne", "N2 8:00:00, N 8:03:00, E 8:05:00, E2 8:08:00");

        var scenario = feed.Import().Scenario.Scenario;

        Assert.Equal(6, scenario.Network.Lines.Count);
        Assert.All(scenario.Services, service => Assert.Equal(3, service.Path.Segments.Count));
    }

    [Theory]
    [InlineData("A 8:00:00, B 8:02:00, C 8:04:00, D 8:06:00", "A 8:10:00, D 8:14:00")]
    [InlineData("A 8:00:00, B 8:02:00, D 8:05:00", "A 8:10:00, C 8:13:00, D 8:15:00")]
    public void Expresses_and_skip_stop_trains_share_one_track(string one, string other) =>
        Assert.Equal(
            [0, 1000, 2000, 3000],
            Assert
                .Single(TinyFeed.Straight().Trip("1", one).Trip("2", other).Import().Scenario.Scenario.Network.Lines)
                .Stations.Select(station => station.At)
                .Order()
        );

    [Fact]
    public void Lines_that_meet_at_an_interchange_or_cross_never_block_each_other()
    {
        // Blue calls at B with Red, and its station X lies right over Red's track.
        var feed = TinyFeed
            .Straight()
            .Stops(("P", 1000, 1500), ("Q", 1500, -1000), ("X", 2500, 0), ("Y", 2500, 1500))
            .Trip("red", "A 8:00:00, B 8:02:00, C 8:04:00, D 8:06:00")
            .Trip("blue", "P 8:00:00, B 8:02:00, Q 8:04:00, X 8:06:00, Y 8:08:00", "b");

        var run = Observed.Run(feed.Import().Scenario).Sound();

        Assert.Equal([4, 5], run.Plan.Scenario.Network.Lines.Select(line => line.Stations.Count).Order());
        Assert.Equal((0, 0), (run.Plan.Infrastructure.Locks.Sites.Count, run.Metrics.MaxDelayS));
    }

    [Theory]
    [InlineData("A 8:00:00, B 8:02:00, C 8:04:00, B 8:06:00", false)]
    [InlineData("A 8:00:00, B 8:02:00, C 8:04:00, C 8:08:00, E 8:11:00", false)]
    [InlineData("A 8:00:00, B 8:02:00, C 8:04:00, E 8:08:00", true)]
    public void A_trip_is_split_where_it_reverses(string calls, bool hasShape)
    {
        var feed = TinyFeed
            .Straight()
            .Stops(("E", 1000, -1200))
            .Shape("s", (0, 0), (500, 0), (1500, 0), (2000, 0), (1500, 0), (1000, -1200))
            .Trip("t", calls, shape: hasShape ? "s" : "");

        var run = Observed.Run(feed.Import().Scenario).Sound();

        Assert.Equal(
            [("t/1", "A"), ("t/2", "C")],
            run.Plan.Trips.Select(trip => (trip.Trip.Id, trip.Plan.Service.Path.Stops[0].Station.Id))
        );
    }

    [Theory]
    [InlineData("A 8:00:00, B 8:02:00, B 8:03:00, C 8:05:00", 1)]
    [InlineData("A 8:00:00, B 8:02:00, B2 8:03:00, C 8:05:00", 1)]
    [InlineData("A 8:00:00, C 8:03:00, V 8:06:00", 2)]
    public void With_no_shape_the_bearings_tell_a_reversal(string calls, int parts) =>
        Assert.Equal(
            parts,
            TinyFeed
                .Straight()
                .Stops(("B2", 1035, 0), ("V", 300, 500))
                .Trip("t", calls)
                .Import()
                .Scenario.Scenario.Services.Count
        );

    [Fact]
    public void Two_routes_between_the_same_stations_have_a_track_each_if_their_shapes_part()
    {
        var feed = TinyFeed
            .Straight()
            .Stops(("P", 1000, -1000), ("Q", 2000, -1000))
            .Shape("r", (0, 0), (500, 0), (1500, 0), (2500, 0), (3000, 0))
            .Shape("b", (1000, -1000), (1000, -500), (1000, 700), (2000, 700), (2000, -500), (2000, -1000))
            .Trip("red", "A 8:00:00, B 8:02:00, C 8:04:00, D 8:06:00", shape: "r")
            .Trip("blue", "P 8:00:00, B 8:02:00, C 8:05:00, Q 8:07:00", "b", "b");

        Assert.Equal([3000, 4400], feed.Import().Scenario.Scenario.Network.Lines.Select(line => line.Length).Order());
    }

    [Theory]
    [InlineData("A 8:00:00, B 8:02:00, N 8:04:00, M 8:06:00", "A 8:10:00, M 8:14:00", "u", 3000)]
    [InlineData("A 8:00:00, B 8:02:00, N 8:04:00", "A 8:10:00, N 8:13:00", "", 2000)]
    public void An_express_follows_the_locals_round_a_bend(string local, string express, string shape, double length)
    {
        var feed = TinyFeed
            .Straight()
            .Stops(("N", 1000, 1000), ("M", 0, 1000))
            .Shape("u", (0, 0), (500, 0), (1000, 0), (1000, 500), (1000, 1000), (500, 1000), (0, 1000))
            .Trip("1", local, shape: shape)
            .Trip("2", express, shape: shape);

        Assert.Equal(length, Assert.Single(feed.Import().Scenario.Scenario.Network.Lines).Length);
    }

    [Fact]
    public void A_loop_is_one_line_that_ends_where_it_begins()
    {
        var feed = new TinyFeed()
            .Stops(("A", 0, 0), ("B", 1000, 0), ("C", 1000, 1000), ("D", 0, 1000))
            .Trip("with", "A 8:00:00, B 8:02:00, C 8:04:00, D 8:06:00, A 8:08:00, B 8:10:00")
            .Trip("against", "C 8:00:00, B 8:02:00, A 8:04:00, D 8:06:00, C 8:08:00");

        var run = Observed.Run(feed.Import().Scenario).Sound();

        var loop = Assert.Single(run.Plan.Scenario.Network.Lines);
        Assert.Equal((4000, loop.To, 2), (loop.Length, loop.From, run.Metrics.Trips));
    }

    [Fact]
    public void Platforms_and_twins_are_one_station_and_entrances_none()
    {
        var feed = TinyFeed
            .Straight()
            .Stops(("C2", 2010, 10))
            .With("stops", "B1,Up,,,B", "B2,Down,0.0001,0.00899,B", "way-in,Entrance,0.001,0.009,B")
            .Trip("up", "A 8:00:00, B1 8:02:00, C 8:04:00")
            .Trip("down", "C2 8:00:00, B2 8:02:00, A 8:04:00");

        Assert.Equal(3, Assert.Single(feed.Import().Scenario.Scenario.Network.Lines).Stations.Count);
    }

    [Theory]
    [InlineData("1.1", 1100)]
    [InlineData("1100", 1100)]
    [InlineData("3608.92", 1100)]
    [InlineData("0.68351", 1100)]
    [InlineData("77", 1000)]
    [InlineData("", 1000)]
    public void A_distance_is_read_in_the_unit_that_fits(string distance, double metres) =>
        Assert.Equal(
            metres,
            TinyFeed
                .Read(
                    TinyFeed
                        .Straight()
                        .Trip("t", $"A 8:00:00 0, B 8:02:00 {distance}")
                        .Zip(text => System.Text.Encoding.UTF8.GetBytes(text.Replace("traveled", "travelled")))
                )
                .Scenario.Scenario.Services[0]
                .Path.Length
        );

    [Fact]
    public void A_shape_of_somewhere_else_is_not_believed() =>
        Assert.Equal(
            1000,
            TinyFeed
                .Straight()
                .Shape("s", (0, 5000), (500, 9000), (1000, 5000))
                .Trip("t", "A 8:00:00, B 8:02:00", shape: "s")
                .Import()
                .Scenario.Scenario.Services[0]
                .Path.Length
        );

    [Fact]
    public void Any_trips_over_a_grid_of_stations_make_a_railway_that_runs() =>
        Assert.All(Enumerable.Range(0, Seeded.Cases(60)), seed =>
        {
            Random random = new(seed);
            var feed = new TinyFeed().Stops([
                .. Enumerable
                    .Range(0, 12)
                    .Select(i => ($"S{i}", (900.0 * (i % 4)) + random.Next(300), (900.0 * (i / 4)) + random.Next(300))),
            ]);
            foreach (var trip in Enumerable.Range(0, random.Next(1, 7)))
            {
                var stops = Enumerable.Range(0, 12).ToArray();
                random.Shuffle(stops);
                feed.Trip(
                    $"t{trip}",
                    string.Join(
                        ", ",
                        stops.Take(random.Next(2, 7)).Select((stop, i) => $"S{stop} {trip}:{5 * i:00}:00")
                    ),
                    random.Next(2) == 0 ? "r" : "b"
                );
            }

            Observed.Run(feed.Import(new(DateOnly.Parse(TinyFeed.Date)) { HasSupply = true }).Scenario).Sound();
        });

    [Theory]
    [InlineData("bart-2009.zip", "2009-06-10")]
    [InlineData("bart-2018.zip", "2018-06-13")]
    [InlineData("bart-2023.zip", "2023-06-14")]
    public void BARTs_feeds_give_the_Wye_and_one_trunk_through_the_tube(string feed, string date)
    {
        var scenario = GtfsImporter
            .Read(Checkout.DataPath($"gtfs/{feed}"), new(DateOnly.Parse(date)), TestContext.Current.CancellationToken)
            .Import.Scenario.Scenario;
        var stations = scenario.Network.Lines.SelectMany(line => line.Stations).ToList();
        Station Named(string name) =>
            Assert.Single(stations, station => station.Name.StartsWith(name, StringComparison.Ordinal));
        var trunk = scenario.Network.Lines.Single(line => line.Id == Named("West Oakland").LineId);
        var passages = new OperatingPlan(scenario, TestContext.Current.CancellationToken).Services.SelectMany(service =>
            service.MergeTimes.Where(passage =>
                passage.HasSlot
                && passage.Passage.Route.Description.EndsWith($"to {trunk.Id}", StringComparison.Ordinal)
            )
        );

        // BART's own distance from Embarcadero to West Oakland is 9,442 m.
        Assert.Equal(trunk.Id, Named("Embarcadero").LineId);
        Assert.Equal(9442, Math.Abs(Named("West Oakland").At - Named("Embarcadero").At), 500.0);
        Assert.Contains(passages.GroupBy(passage => passage.Passage.Site), merge =>
            merge.DistinctBy(passage => passage.Passage.Approach).Count() == 2
        );
        Assert.Equal(
            3,
            "West Oakland,12th,Lake Merritt".Split(',').Select(name => Named(name).LineId).Distinct().Count()
        );
    }
}
