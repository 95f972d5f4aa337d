using TrainSim.Controllers.Optimal;
using TrainSim.Controllers.Planning;
using TrainSim.PowerModel.Prediction;
using TrainSim.Simulator.Metrics;
using TrainSim.Simulator.Records;
using TrainSim.Simulator.Running;
using TrainSim.Tests.Cases;

namespace TrainSim.Tests.Controllers.Planning;

public class TrafficTests
{
    public static TheoryData<string> Policies { get; } = ["optimal", "eco", "dp"];

    [Fact]
    public void Planning_together_beats_planning_train_by_train()
    {
        // The leader has over a minute to spare after B, and alone would creep out of the platform that the follower is
        // due at.
        var scenario = Case.Load(
            Case.Of(
                """{ "id": "L", "length": 3000, "speedLimits": [[0, "20 m/s"]], "stations": [{ "id": "A", "at": 0 }, { "id": "B", "at": 1500 }, { "id": "C", "at": 3000 }] }""",
                """
                { "id": "leader", "train": "plain", "stops": ["B", "C"], "departures": [40], "runTimes": [200] },
                { "id": "follower", "train": "plain", "stops": ["A", "B"], "departures": [0], "runTimes": [103] }
                """
            )
        ).Scenario;
        RunMetrics Planned(int together) =>
            new PlanSpy(new JointPlanner(PlanSpy.Normalised(Weights.ForComfort)) { MostTrains = together })
                .Run(scenario)
                .Metrics;

        var (alone, together) = (Planned(1), Planned(5));

        Assert.True(alone.MaxDelayS >= 3);
        Assert.Equal(0, together.MaxDelayS);
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void Trains_behind_a_hold_do_not_stop(string policy)
    {
        Slow.SkipUnlessAskedFor();
        var hold = Case.Disturbed(Case.Hold("up-3", "C", 250));

        var (nominal, planned) = (Metro.Run("nominal", hold).Metrics, Metro.Run(policy, hold).Metrics);

        Assert.Equal(
            (true, 0, 0),
            (nominal.StopsOutsideStations > 0, planned.StopsOutsideStations, planned.PlanFallbacks)
        );
        Assert.True(
            policy == "eco"
                ? planned.TrainEnergyKwh < nominal.TrainEnergyKwh
                : planned.ComfortCost < nominal.ComfortCost
        );
        Assert.InRange(planned.DelayMinutes / nominal.DelayMinutes, 0.9, 1.15);
    }

    [Theory]
    [InlineData("moving-block")]
    [InlineData("fixed-block")]
    public void A_queue_is_not_planned_over_and_over(string system)
    {
        var hold = Case.Disturbed(Case.Hold("up-1", "C", 250));

        var run = Metro.Run("optimal", "services.up.count=4", $"signalling.system={system}", hold);

        var trainSeconds = run.Metrics.TrainSteps * run.Plan.Grid.Interval;
        Assert.InRange(trainSeconds / run.Metrics.Plans, 9, 60);
    }

    [Fact]
    public void Under_latency_a_follower_makes_use_of_a_release_whenever_it_comes()
    {
        // One of these holds ends just as the held train is planned again, so that it never strays from that plan.
        double WaitAfter(double hold)
        {
            string[] sets =
            [
                "services.up.count=2",
                "signalling.latency=1",
                Case.Disturbed(Case.Hold("up-1", "B", hold)),
            ];
            var run = Metro.Run("optimal", sets);
            return run.Arrival("up-2", 1) - run.Departure("up-1", 1);
        }

        var waits = Enumerable.Range(200, 7).Select(hold => WaitAfter(hold)).ToList();

        Assert.InRange(waits.Max() - waits.Min(), 0, 3);
    }

    [Fact]
    public void A_plan_does_not_know_how_long_a_hold_will_last()
    {
        IEnumerable<double> Early(double hold) =>
            Metro
                .Run("optimal", "services.up.count=5", Case.Disturbed(Case.Hold("up-2", "C", hold)))
                .Steps.Where(step => step.Time < 520)
                .Select(step => step.Distance);

        Assert.Equal(Early(200), Early(400));
    }

    [Fact]
    public void A_plan_keeps_within_the_supply_by_itself()
    {
        // Leaving a stop in mid-section at full power trips the motors. Only the proposals count here, not the sharing
        // that follows them.
        var scenario = Case.Load(
            WeakLine.Json,
            "services.down=null",
            "services.up.count=1",
            "disturbances=null",
            "network.lines.L.stations.B.at=3000",
            "power.trackResistance=0.07 ohm/km"
        ).Scenario;
        static Spy Proposing() =>
            new(
                new PlanningPolicy(
                    new JointPlanner(PlanSpy.Normalised(Weights.ForComfort)),
                    Weights.ForComfort,
                    new Dictionary<string, double>()
                ).Propose
            );
        SupplyMetrics With(Func<IVoltagePredictor>? known) =>
            Observed.Run(scenario, new RunOptions(Proposing) { NewPredictor = known }).Sound().Metrics.Supply!;

        var bounded = With(() => new ExactPredictor(new(new(scenario.Supply!))));

        Assert.Equal((true, 0), (With(null).MotorShutdowns > 0, bounded.MotorShutdowns));
        Assert.InRange(bounded.MinVoltageV, WeakLine.Warning - 25, WeakLine.Warning + 5);
    }

    [Fact]
    public void A_queue_restarts_without_a_sag() =>
        Assert.Equal(
            0,
            WeakLine
                .Run("policy=optimal", WeakLine.Exact, "services.up.count=5", "services.down.count=5")
                .Metrics.Supply!.LowVoltageS
        );

    [Fact]
    public void A_failed_plan_is_counted_and_the_heuristics_drive_that_train()
    {
        var scenario = Metro
            .Run("nominal", "services.up.count=4", Case.Disturbed(Case.Hold("up-1", "C", 250)))
            .Plan.Scenario;
        PlanSpy failing = new(new JointPlanner(PlanSpy.Normalised(Weights.ForComfort)) { MostTrains = 1 })
        {
            Instead = trains => trains[0].Authorities.Count > 0 ? new(PlanStatus.Failed, 1, 1) : null,
        };

        var run = failing.Run(scenario);

        Assert.Equal(failing.Plans.Count(plan => plan.Result.Status == PlanStatus.Failed), run.Metrics.PlanFallbacks);
        Assert.Equal(failing.Plans.Count, run.Metrics.Plans);
        Assert.Equal(run.Metrics.PlanFallbacks, run.EventsOf(EventKind.PlanFallback).Count);
        Assert.True(run.Metrics.StopsOutsideStations < Observed.Run(scenario).Metrics.StopsOutsideStations);
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_train_that_cannot_climb_stalls_as_under_any_policy(string policy)
    {
        var run = Case.Run(
            Case.StopToStop,
            $"policy={policy}",
            "trains.plain.maxTractiveEffort=60 kN",
            "network.lines.L.gradients=[[0, \"0 %\"], [200, \"6 %\"]]"
        );

        Assert.Equal((Outcome.Stalled, true), (run.Result.Outcome, run.Metrics.PlanFallbacks > 0));
        Assert.Contains("short of tractive effort", run.Result.Cause);
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void Every_trip_ends_safely_on_a_disturbed_random_railway(string policy)
    {
        var runs = Enumerable
            .Range(0, Seeded.Cases(policy == "dp" ? 6 : 12))
            .Select(seed =>
            {
                RunMetrics? metrics = null;
                var error = Record.Exception(() =>
                    metrics = Case.Run(new RandomRailway(seed).Json(), $"policy={policy}").Sound().Metrics
                );
                Assert.True(error is null, $"seed {seed}: {error}");
                return metrics!;
            })
            .ToList();

        Assert.InRange(runs.Sum(run => run.PlanFallbacks), 0, runs.Sum(run => run.Plans) / 100);
    }
}
