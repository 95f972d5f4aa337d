using TrainSim.Simulator.Control;
using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Records;
using TrainSim.Simulator.Running;
using TrainSim.Simulator.Safety;
using TrainSim.Simulator.Signalling;
using TrainSim.Simulator.Timetable;
using TrainSim.Tests.Cases;

namespace TrainSim.Tests.Simulator.Safety;

public class SafetyTests
{
    public static TheoryData<int> Batches { get; } = [.. Enumerable.Range(0, Seeded.Cases(10))];

    [Theory]
    [MemberData(nameof(Batches))]
    public void No_wish_on_any_railway_breaks_a_rule_or_strands_a_train(int batch)
    {
        foreach (var seed in Enumerable.Range(batch * 25, 25))
        {
            var scenario = Case.Load(new RandomRailway(seed).Json()).Scenario;
            Random random = new(seed);
            var error = Record.Exception(() => Observed.Run(scenario, seed % 3 == 0 ? null : () => new Capricious(random)).Sound());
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
            var error = Record.Exception(() => Case.Run(new RandomRailway(seed).Json(), $"policy={policies[seed % 4]}").Sound());
            Assert.True(error is null, $"seed {seed}: {error}");
        }
    }

    [Theory]
    [MemberData(nameof(Batches))]
    public void Nor_does_any_wish_or_policy_under_fixed_block(int batch)
    {
        string[] policies = ["nominal", "recovery+interference+coasting", "optimal"];
        foreach (var seed in Enumerable.Range(batch * 12, 12))
        {
            Random random = new(seed);
            var codes = seed % 5 == 0 ? "[0, 15 km/h, 60 km/h]" : "null";
            var scenario = Case.Load(new RandomRailway(seed).Json(), "signalling.system=fixed-block", $"signalling.blockLength={random.GetItems([30, 244, 900], 1)[0]}", $"signalling.speedCodes={codes}", $"policy={policies[seed % 3]}").Scenario;
            var error = Record.Exception(() => Observed.Run(scenario, seed % 2 == 0 ? null : () => new Capricious(random)).Sound());
            Assert.True(error is null, $"seed {seed}: {error?.Message}");
        }
    }

    [Fact]
    public void The_monitor_fires_when_protection_is_defeated()
    {
        var scenario = Case.Load(Case.Line(0, 2000, 4000), "services.up.departures=[0, 60]", Case.Disturbed(Case.Hold("up-1", "B", 300))).Scenario;
        Observed.Run(scenario).Sound();

        var run = Observed.Run(scenario, vital: new GrantsEverything());

        // The tail stands at 1900 m. At 20 m/s and 1.5 mph/s a train needs 298.3 m, so it is lost beyond 1601.7 m, which it passes 90.1 s after leaving.
        Assert.False(run.Result.IsSound);
        Assert.Equal((150.5, "up-2", "could not stop short of up-1"), run.EventsOf(EventKind.Violation).Select(seen => (seen.Time, seen.Trip, seen.Detail)).First());
    }

    [Fact]
    public void The_monitor_fires_at_an_unprotected_merge()
    {
        var run = Observed.Run(Case.Load(Case.Merge, "services.s.departures=[2]").Scenario, vital: new GrantsEverything());

        Assert.Contains(run.EventsOf(EventKind.Violation), seen => seen is { Trip: "s-1", Detail: "could not stop short of n-1" });
    }

    [Fact]
    public void The_monitor_fires_when_a_train_overspeeds()
    {
        // A train that drives by one route's limits while the monitor holds it to another's.
        var scenario = Case.Load(Case.StopToStop, Case.Disturbed("""{ "kind": "speed-restriction", "line": "L", "between": [0, 1000], "speed": "5 m/s" }""")).Scenario;
        Train train = new(new OperatingPlan(scenario, TestContext.Current.CancellationToken).Trips[0], scenario);
        var restriction = train.TemporaryLimits[0];
        Log log = new();
        SafetyMonitor monitor = new(scenario, log);
        monitor.Add(train);
        train.RunTo(new(1000, 1));
        TrainStep step = default;
        List<int> violations = [];
        for (var tick = 0; tick < 13; tick++)
        {
            train.TemporaryLimits[0] = restriction with { Speed = 20 };
            train.Link.Commands.Send(tick, Command.Unrestricted);
            train.Drive(tick);
            train.Move(tick, ref step);
            train.TemporaryLimits[0] = restriction;
            violations.Add(monitor.Check(tick));
        }

        Assert.Equal([0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1], violations);
        Assert.Equal("5.50 m/s where the limit is 5.00 m/s", Assert.Single(log).Detail);
    }

    private sealed class Log : List<RunEvent>, IEventLog
    {
        public void Add(in RunEvent happened) => base.Add(happened);
    }

    private sealed class GrantsEverything : IVitalLayer
    {
        public Command Decide(TrackedTrain train, in Wish wish) => Command.Unrestricted;
    }

    /// <summary>Wishes for anything, from a dead stop to more than the train can do, and keeps each wish for a random while.</summary>
    private sealed class Capricious(Random random) : IControlPolicy
    {
        public void Propose(ZoneView zone)
        {
            foreach (var train in zone.Trains)
            {
                var whim = zone.Memory<Whim>(train);
                if (zone.Time >= whim.Until)
                {
                    whim.Wish = random.Next(3) == 0 ? Wish.Unrestricted : new(random.Next(6) == 0 ? 0 : 50 * random.NextDouble(), 2 * random.NextDouble(), 3 * random.NextDouble());
                    whim.Until = zone.Time + (random.Next(2) * 30 * random.NextDouble());
                }

                zone.Lower(train, whim.Wish);
            }
        }

        private sealed class Whim
        {
            public Wish Wish { get; set; }

            public double Until { get; set; }
        }
    }
}
