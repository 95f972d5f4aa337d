using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Protection;
using TrainSim.Tests.Cases;

namespace TrainSim.Tests.Simulator.Protection;

public class MovingBlockTests
{
    /// <summary>
    /// S(0) of the plain train with no position error: 2.75 s of runaway, 3 s of coasting, and braking from 2.75 m/s.
    /// </summary>
    private const double StandingGap = (2.75 * 2.75 / 2) + (2.75 * 3) + (2.75 * 2.75 / (2 * 0.67056));

    private static readonly string Corridor = Case.Line(0, 3000, 6000);
    private static readonly string[] Queue =
    [
        "services.up.departures=[0, 90]",
        Case.Disturbed(Case.Hold("up-1", "B", 400)),
    ];

    [Theory]
    [InlineData(0, 0)]
    [InlineData(20, 0)]
    [InlineData(20, 0.03)]
    public void The_safe_distance_is_that_of_a_runaway_a_coast_and_guaranteed_braking(double speed, double downgrade)
    {
        var scenario = Case.Load(Corridor, "signalling.positionError=5").Scenario;
        var (pull, distance, now) = (9.80665 * downgrade, 10.0, speed);
        for (var time = 0.00005; time < 5.75 || now > 0; time += 0.0001)
        {
            now +=
                0.0001
                * (
                    pull
                    + (
                        time < 2.75 ? 1
                        : time < 5.75 ? 0
                        : -0.67056
                    )
                );
            distance += 0.0001 * now;
        }

        Assert.Equal(
            distance,
            SafeDistance.Formula(scenario.Services[0].Train, scenario.Signalling, speed, downgrade),
            0.01
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.03)]
    public void A_follower_closes_up_along_the_safe_distance_and_never_inside_it(double downgrade)
    {
        var run = Case.Run(Corridor, [.. Queue, $"network.lines.L.gradients=[[0, \"{-100 * downgrade} %\"]]"]).Sound();

        var scenario = run.Plan.Scenario;
        var spare = run.StepsOf("up-2")
            .Where(step => step is { LimitedBy: LimitedBy.TrainAhead, Time: < 500, Speed: > 0.2 })
            .Select(step =>
                2900
                - step.Distance
                - SafeDistance.Formula(scenario.Services[0].Train, scenario.Signalling, step.Speed, downgrade)
                - (0.5 * step.Speed)
            )
            .ToList();
        Assert.True(spare.Count > 50);
        Assert.InRange(spare.Max(), -0.1, 12);
        Assert.Equal(1, run.Metrics.StopsOutsideStations);
    }

    [Fact]
    public void A_follower_stands_the_standing_gap_behind() =>
        Assert.InRange(
            2900 - Case.Run(Corridor, Queue).StepsOf("up-2").Single(step => step.Time == 500).Distance,
            StandingGap,
            StandingGap + 1.5
        );

    [Fact]
    public void Commands_come_in_whole_steps_and_do_not_slow_a_lone_train()
    {
        var run = Case.Run(Corridor, [.. Queue, "signalling.speedStep=3 m/s"]).Sound();

        Assert.Equal([0, 3, 6, 9, 12, 15, 18, 21], run.Steps.Select(step => step.Command.Speed).Distinct().Order());
        Assert.Equal(170, run.Arrival("up-1", 1));
    }

    [Fact]
    public void A_train_due_just_ahead_of_a_moving_one_waits_and_the_wait_is_delay()
    {
        // At 97.5 s the through train is 250 m short of B at 20 m/s. Its tail is the standing gap beyond B at 115.9 s.
        var run = Case.Run(
                Case.Line(0, 2000, 5000),
                """
                services=[{ "id": "through", "train": "plain", "stops": ["A", "C"], "departures": [0] }, { "id": "local", "train": "plain", "stops": ["B", "C"], "departures": [97.5] }]
                """
            )
            .Sound();

        Assert.Equal(116, run.Departure("local-1", 0));
        Assert.Equal(270, run.Arrival("through-1", 1));
        Assert.True(run.Metrics.MaxDelayS >= 116 - 97.5);
    }

    [Fact]
    public void A_train_does_not_enter_inside_the_safe_distance_of_one_that_is_braking()
    {
        // The entering tail is at 2200 m. From 100 s the other train brakes for B, and its safe distance draws back
        // past that place.
        var run = Case.Run(
                Case.Line(0, 2000, 2250, 5000),
                "trains.plain.length=50",
                """
                services=[{ "id": "ahead", "train": "plain", "stops": ["C", "D"], "departures": [101] }, { "id": "behind", "train": "plain", "stops": ["A", "B"], "departures": [0] }]
                """
            )
            .Sound();

        var behind = run.StepsOf("behind-1").Single(step => step.Time == run.Departure("ahead-1", 0));
        Assert.InRange(
            2200
                - behind.Distance
                - SafeDistance.Formula(behind.Trip.Plan.Service.Train, run.Plan.Scenario.Signalling, behind.Speed, 0),
            0,
            10
        );
    }

    [Fact]
    public void A_train_beyond_the_last_stop_counts_even_on_the_next_line()
    {
        var run = Case.Run(
                Case.Merge,
                "services.s.stops=[N0, N2]",
                "services.s.departures=[60]",
                "trains.plain.length=10",
                Case.Disturbed(Case.Hold("n-1", "T", 20, 300))
            )
            .Sound();

        Assert.Contains(run.StepsOf("s-1"), step => step.LimitedBy == LimitedBy.TrainAhead);
        Assert.True(run.Arrival("s-1", 1) > 60 + 119 + 10);
    }

    [Fact]
    public void A_diverging_train_blocks_the_shared_track_until_its_true_tail_has_left()
    {
        foreach (var seed in Enumerable.Range(0, 8))
        {
            var run = Case.Run(
                    Case.Merge,
                    "services.n.stops=[T1, N0]",
                    "services.s.stops=[T1, S0]",
                    "services.s.departures=[60]",
                    "signalling.positionError=5",
                    $"seed={seed}",
                    Case.Disturbed(Case.Hold("n-1", "N", 1901, 300))
                )
                .Sound();

            Assert.True(run.Passing("s-1", 1990).Time > 420);
        }
    }

    [Fact]
    public void A_report_is_off_by_at_most_the_error_and_steadily_from_stop_to_stop()
    {
        Dictionary<double, double> reported = [];
        var scenario = Case.Load(Case.Line(0, 1000, 2000), "signalling.positionError=5").Scenario;

        var run = Observed.Run(scenario, () => new Spy(zone => reported[zone.Time] = zone.Trains[0].Distance));

        var errors = run
            .Steps.Where(step => step.Speed > 5)
            .GroupBy(step => step.Distance > 1000, step => Math.Round(reported[step.Time] - step.Distance, 6))
            .Select(leg => Assert.Single(leg.Distinct()))
            .ToList();
        Assert.All(errors, error => Assert.InRange(Math.Abs(error), 1e-3, 5));
        Assert.NotEqual(errors[0], errors[1]);
    }

    [Fact]
    public void A_train_that_would_fill_a_ring_waits_until_the_other_has_left()
    {
        // Two trains and their standing gaps take 235.3 m. Entering leaves each 0.35 m to spare, too little for a speed
        // step.
        var run = Case.Run(
            Case.Of(
                """{ "id": "O", "from": "o", "to": "o", "length": 236, "speedLimits": [[0, "20 m/s"]], "stations": [{ "id": "A", "at": 10 }, { "id": "B", "at": 60 }, { "id": "C", "at": 128 }, { "id": "D", "at": 180 }] }""",
                """{ "id": "x", "train": "plain", "stops": ["A", "B"], "departures": [0] }, { "id": "y", "train": "plain", "stops": ["C", "D"], "departures": [0] }"""
            )
        );

        Assert.True(run.Sound().Departure("y-1", 0) > run.Arrival("x-1", ^1));
    }
}
