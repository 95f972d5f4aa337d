using TrainSim.Simulator.Control;
using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Protection;
using TrainSim.Simulator.Records;
using TrainSim.Simulator.Safety;
using TrainSim.Simulator.Setup;
using TrainSim.Tests.Cases;

namespace TrainSim.Tests.Simulator.Safety;

public class SafetyTests
{
    /// <summary>Its run lasts three hours and makes 9,000 plans. That costs more than all other seeds.</summary>
    private const int LongFixedBlockSeed = 38;

    public static TheoryData<int> Batches { get; } = [.. Enumerable.Range(0, Seeded.Cases(10))];

    [Theory]
    [MemberData(nameof(Batches))]
    public void No_wish_on_any_railway_breaks_a_rule_or_strands_a_train(int batch)
    {
        foreach (var seed in Enumerable.Range(batch * 25, 25))
        {
            var scenario = Case.Load(new RandomRailway(seed).Json()).Scenario;
            Random random = new(seed);
            var error = Record.Exception(() =>
                Observed.Run(scenario, seed % 3 == 0 ? null : () => new Capricious(random)).Sound()
            );
            Assert.True(error is null, $"seed {seed}: {error?.Message}");
        }
    }

    [Theory]
    [MemberData(nameof(Batches))]
    public void No_built_in_policy_on_any_railway_breaks_a_rule_or_strands_a_train(int batch)
    {
        string[] policies = ["recovery", "interference", "coasting", "recovery+interference+coasting"];
        foreach (var seed in Enumerable.Range(batch * 8, 8))
        {
            var error = Record.Exception(() =>
                Case.Run(new RandomRailway(seed).Json(), $"policy={policies[seed % 4]}").Sound()
            );
            Assert.True(error is null, $"seed {seed}: {error}");
        }
    }

    [Theory]
    [MemberData(nameof(Batches))]
    public void Nor_does_any_wish_or_policy_under_fixed_block(int batch)
    {
        foreach (var seed in Enumerable.Range(batch * 12, 12).Except([LongFixedBlockSeed]))
        {
            AssertSoundUnderFixedBlock(seed);
        }
    }

    [Fact]
    public void Nor_does_a_planner_that_runs_for_hours_under_fixed_block()
    {
        Slow.SkipUnlessAskedFor();
        AssertSoundUnderFixedBlock(LongFixedBlockSeed);
    }

    [Theory]
    [MemberData(nameof(Batches))]
    public void Nor_does_a_train_that_closes_up_at_the_foot_of_the_steepest_downgrade(int batch)
    {
        foreach (var seed in Enumerable.Range(batch * 50, 50))
        {
            var error = Record.Exception(() => Case.Run(RandomCrest.Json(seed)).Sound());
            Assert.True(error is null, $"seed {seed}: {error?.Message}");
        }
    }

    [Fact]
    public void No_train_enters_ahead_of_one_that_will_gain_speed_before_the_commands_to_brake_arrive()
    {
        // Commands take 10 s. The first train is told to run for 12 s and then to stop, so it is slow both at its
        // latest report and when the next command arrives. In between it reaches 12 m/s at 72 m, and needs 107 m to
        // stop.
        foreach (var enters in Enumerable.Range(4, 12))
        {
            var scenario = Case.Load(
                Case.Line(0, 270, 2000),
                $$"""
                services=[{ "id": "a", "train": "plain", "stops": ["A", "C"], "departures": [0] },
                          { "id": "b", "train": "plain", "stops": ["B", "C"], "departures": [{{enters}}] }]
                """,
                """signalling={ "latency": 10, "runawayTime": 0, "coastTime": 0, "positionError": 0, "speedStep": 0 }""",
                Case.Disturbed(Case.Hold("b-1", "B", 60))
            ).Scenario;
            static void StopForAWhile(ZoneView zone)
            {
                if (zone.Time is >= 2 and < 40)
                {
                    zone.Lower(zone.Trains[0], new Wish(0));
                }
            }

            Observed.Run(scenario, () => new Spy(StopForAWhile)).Sound();
        }
    }

    [Fact]
    public void The_monitor_fires_when_protection_is_defeated()
    {
        var scenario = Case.Load(
            Case.Line(0, 2000, 4000),
            "services.up.departures=[0, 60]",
            Case.Disturbed(Case.Hold("up-1", "B", 300))
        ).Scenario;
        Observed.Run(scenario).Sound();

        var run = Observed.Run(scenario, vital: new GrantsEverything());

        // The tail stands at 1900 m. At 20 m/s and 1.5 mph/s a train needs 298.3 m, so it is lost beyond 1601.7 m,
        // which it passes 90.1 s after leaving.
        Assert.False(run.Result.IsSound);
        Assert.Equal(
            (150.5, "up-2", "could not stop short of up-1"),
            run.EventsOf(EventKind.Violation).Select(seen => (seen.Time, seen.Trip, seen.Detail)).First()
        );
    }

    [Fact]
    public void The_monitor_fires_at_an_unprotected_merge()
    {
        var run = Observed.Run(
            Case.Load(Case.Merge, "services.s.departures=[2]").Scenario,
            vital: new GrantsEverything()
        );

        // The later train comes within 298.3 m of the fouling point 92.6 s after it leaves, long before either is
        // there.
        Assert.Equal(
            [(95, "n-1", "could meet s-1 at a switch"), (95, "s-1", "could meet n-1 at a switch")],
            run.EventsOf(EventKind.Violation).Take(2).Select(seen => (seen.Time, seen.Trip, seen.Detail))
        );
    }

    [Theory]
    [InlineData("""network.lines.L.speedLimits=[[0, "5 m/s"]]""", 5.5, 15)]
    [InlineData("""network.lines.L.speedLimits=[[0, "20 m/s"], [50, "5 m/s"], [60, "20 m/s"]]""", 10.5, 15)]
    [InlineData(
        """disturbances=[{ "kind": "speed-restriction", "line": "L", "between": [0, 1000], "speed": "5 m/s" }]""",
        5.5,
        15
    )]
    [InlineData(
        """disturbances=[{ "kind": "speed-restriction", "line": "L", "between": [0, 1000], "speed": "5 m/s", "from": 8, "until": 12 }]""",
        8,
        11.5
    )]
    public void The_monitor_fires_while_a_train_is_over_a_limit(string limit, double first, double last)
    {
        // The train starts at 1 m/s² and heeds no limit, so its speed is the time and it has gone half its square.
        var scenario = Case.Load(Case.StopToStop, limit).Scenario;
        var alignment = OperatingPlan.AlignmentsOf(scenario)[0];
        EventList log = [];
        SafetyMonitor monitor = new(scenario, log);

        var times = Enumerable
            .Range(1, 30)
            .Select(tick => tick / 2.0)
            .Where(time =>
                monitor.Check(time, [new("up-1", scenario.Services[0].Train, alignment, 0, time * time / 2, time)]) > 0
            )
            .ToList();

        Assert.Equal((first, last, 1 + (2 * (last - first))), (times[0], times[^1], times.Count));
        Assert.Equal($"{first:0.00} m/s where the limit is 5.00 m/s", Assert.Single(log).Detail);
    }

    [Theory]
    [InlineData(0, 0, "90 kW")]
    [InlineData(10, 0, "10 MW")]
    [InlineData(0, 2, "90 kW")]
    public void A_train_that_only_seems_to_have_left_a_downgrade_can_still_stop(
        double error,
        double latency,
        string power
    )
    {
        // The safe distance falls by half at the foot of the grade. Each foot puts it at another point of a command's
        // interval.
        foreach (var foot in Enumerable.Range(0, 40).Select(step => 1000 + (0.7 * step)))
        {
            Case.Run(
                    Case.Line(0, 1280, 2000),
                    "services.up.departures=[0, 60]",
                    Case.Disturbed(Case.Hold("up-1", "B", 150)),
                    $"""network.lines.L.gradients=[[0, "0 %"], [900, "-3.5 %"], [{foot}, "0 %"]]""",
                    "trains.plain.mass=15 t",
                    $"trains.plain.maxTractionPower={power}",
                    $$"""
                    signalling={ "commandInterval": 2, "runawayTime": 0, "coastTime": 0,
                                 "positionError": {{error}}, "latency": {{latency}} }
                    """,
                    $"seed={Math.Round(10 * foot)}"
                )
                .Sound();
        }
    }

    private static void AssertSoundUnderFixedBlock(int seed)
    {
        string[] policies = ["nominal", "recovery+interference+coasting", "optimal"];
        Random random = new(seed);
        var codes = seed % 5 == 0 ? "[0, 15 km/h, 60 km/h]" : "null";
        var scenario = Case.Load(
            new RandomRailway(seed).Json(),
            "signalling.system=fixed-block",
            $"signalling.blockLength={random.GetItems([30, 244, 900], 1)[0]}",
            $"signalling.speedCodes={codes}",
            $"policy={policies[seed % 3]}"
        ).Scenario;
        var error = Record.Exception(() =>
            Observed.Run(scenario, seed % 2 == 0 ? null : () => new Capricious(random)).Sound()
        );
        Assert.True(error is null, $"seed {seed}: {error?.Message}");
    }

    private sealed class GrantsEverything : VitalLayer
    {
        public override Command Decide(in Situation situation, in SpeedRequest request) => Command.Unrestricted;
    }
}
