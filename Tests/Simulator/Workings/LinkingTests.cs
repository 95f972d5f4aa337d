using TrainSim.Simulator.Setup;
using TrainSim.Tests.Cases;

namespace TrainSim.Tests.Simulator.Workings;

public class LinkingTests
{
    /// <summary>They arrive at 120, 420 and 720 s.</summary>
    private const string ThreeOut = "services.out.departures=[0, 300, 600]";

    [Fact]
    public void Each_departure_takes_the_earliest_arrival_that_is_due_early_enough()
    {
        var run = Case.Run(LayoutCase.Terminal, ThreeOut, "services.back.departures=[219, 520, 600, 820]").Sound();

        Assert.Equal(
            ["back-1", "out-1", "out-2", "out-3"],
            Enumerable.Range(1, 4).Select(trip => run.VehicleOf($"back-{trip}"))
        );
    }

    [Theory]
    [InlineData(1920, "out-1")]
    [InlineData(1921, "back-1")]
    public void A_train_with_no_trip_within_the_longest_layover_goes_to_the_depot(double departure, string vehicle) =>
        Assert.Equal(
            vehicle,
            Case.Run(LayoutCase.Terminal, $"services.back.departures=[{departure}]").Sound().VehicleOf("back-1")
        );

    [Fact]
    public void Named_vehicles_come_first_and_two_names_are_two_trains()
    {
        var run = Case.Run(
                LayoutCase.Terminal,
                "services.out.departures=null",
                "services.back.departures=null",
                Trips("out", ("o1", 0, "red"), ("o2", 150, null), ("o3", 1000, "blue")),
                Trips("back", ("b1", 400, null), ("b2", 600, "red"), ("b3", 1300, "green"))
            )
            .Sound();

        Assert.Equal(("o2", "red", "green"), (run.VehicleOf("b1"), run.VehicleOf("b2"), run.VehicleOf("b3")));
    }

    [Theory]
    [InlineData(500, 300, 520)]
    [InlineData(200, 300, 300)]
    public void Where_there_is_no_turnback_a_named_vehicle_is_away_for_the_turnaround_or_its_layover(
        double due,
        double turnaround,
        double leaves
    )
    {
        // It is due in at 120 s, and comes at 220 s.
        var run = Case.Run(
                LayoutCase.Terminal,
                $$"""operations={ "turnaround": {{turnaround}} }""",
                "network.lines.L.crossovers=null",
                "services.out.departures=null",
                "services.back.departures=null",
                Trips("out", ("o", 0, "red")),
                Trips("back", ("b", due, "red")),
                Case.Disturbed(Case.Hold("o", "A", 100))
            )
            .Sound();

        Assert.Equal((leaves, 1), (run.Departure("b", 0), run.Metrics.TrainsRequired));
        Assert.DoesNotContain(run.Steps, step => step.Time > 220 && step.Time < leaves);
    }

    [Theory]
    [InlineData(120, 4)]
    [InlineData(160, 3)]
    [InlineData(240, 2)]
    public void A_closed_service_needs_its_cycle_over_its_headway(double headway, int trains)
    {
        // Each way takes 115 s and 5 s more for the first train, and each end 100 s and some slack: a cycle of 480 s.
        string Regular(string service, double first) =>
            $$"""services.{{service}}.departures=[{{string.Join(", ", Enumerable.Range(0, 8).Select(trip => first + (trip * headway)))}}]""";
        var run = Case.Run(
                LayoutCase.Terminal,
                """network.lines.L.stations.A={ "id": "A", "at": 50, "platformLength": 100 }""",
                """network.lines.L.crossovers.W={ "id": "W", "at": 270, "speed": "20 m/s" }""",
                """operations.turnbacks=[{ "station": "A", "time": 100 }, { "station": "T", "time": 100 }]""",
                Regular("out", 0),
                Regular("back", 240)
            )
            .Sound();

        Assert.Equal(trains, run.Metrics.TrainsRequired);
        Assert.Equal(trains, run.Steps.DistinctBy(step => step.Trip.Working).Count());
    }

    [Fact]
    public void A_limited_fleet_is_of_vehicles_and_not_of_trips()
    {
        var run = Case.Run(
                LayoutCase.Terminal,
                "services.out.departures=[0, 400]",
                "services.back.departures=[270, 670]",
                "operations.fleet.plain=1",
                "operations.turnaround=100"
            )
            .Sound();

        // The one train is back at A at 385 s.
        Assert.Equal(485, run.Departure("out-2", 0));
    }

    [Fact]
    public void A_timetable_that_fits_gets_no_warning() =>
        Assert.All([LayoutCase.Terminal, LayoutCase.Tail, LayoutCase.Loop], layout => Assert.Empty(Warnings(layout)));

    [Fact]
    public void An_overfilled_terminal_is_named_with_the_trains_that_it_would_hold() =>
        Assert.Contains(
            "the timetable overfills the turnback at T: 3 trains stand there at 0:06:00, but it has 2 tracks for them",
            Warnings(
                LayoutCase.Terminal,
                "services.out.departures=[0, 120, 240]",
                "services.back.departures=[400, 520, 640]"
            )
        );

    [Fact]
    public void So_is_a_single_line_on_which_two_trains_are_due_to_meet() =>
        Assert.Contains(Warnings(LayoutCase.Loop, "services.west.departures=[300]"), warning =>
            warning.Contains("two-way track S single 4700-8000 m: east-1 and west-1", StringComparison.Ordinal)
        );

    [Fact]
    public void So_is_a_turnaround_off_the_network_that_no_terminal_could_hold() =>
        Assert.Contains(
            "a turnaround of 600 s at T needs 6 platforms",
            Assert.Single(
                Warnings(
                    LayoutCase.Terminal,
                    """operations={ "turnaround": 600 }""",
                    "services.out.departures=[0, 100, 200, 300, 400, 500, 600]",
                    "services.back.departures=[720, 820, 920, 1020, 1120, 1220, 1320]"
                )
            ),
            StringComparison.Ordinal
        );

    [Fact]
    public void So_is_a_turnback_at_which_no_train_turns() =>
        Assert.StartsWith(
            "no train turns back at T",
            Assert.Single(Warnings(LayoutCase.Terminal, "services.back.departures=[200]")),
            StringComparison.Ordinal
        );

    [Fact]
    public void So_is_a_fleet_that_is_too_small_for_the_workings() =>
        Assert.StartsWith(
            "the workings need 2 trains plain at 0:05:00, but the fleet has 1",
            Assert.Single(
                Warnings(
                    LayoutCase.Terminal,
                    "services.out.departures=[0, 300]",
                    "services.back.departures=[270, 570]",
                    "operations.fleet.plain=1"
                )
            ),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_hold_at_a_part_of_a_station_is_at_that_part_s_own_call()
    {
        var run = Case.Run(
            Case.Line(0, 1000, 2000, 3000),
            "network.lines.L.stations.B.partOf=W",
            "network.lines.L.stations.C.partOf=W",
            "services.up.dwell=0",
            Case.Disturbed(Case.Hold("up-1", "C", 100))
        );

        Assert.Equal((140, 240), (run.Arrival("up-1", 2), run.Departure("up-1", 2)));
    }

    private static List<string> Warnings(string json, params string[] sets) =>
        [.. PlanWarnings.For(new(Case.Load(json, sets).Scenario))];

    private static string Trips(string service, params (string Id, double Departure, string? Vehicle)[] trips) =>
        $"services.{service}.trips="
        + System.Text.Json.JsonSerializer.Serialize(
            trips.Select(trip => new
            {
                id = trip.Id,
                departure = trip.Departure,
                vehicle = trip.Vehicle,
            })
        );
}
