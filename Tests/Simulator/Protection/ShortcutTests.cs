using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Movements;
using TrainSim.Simulator.Protection;
using TrainSim.Simulator.Setup;
using TrainSim.Tests.Cases;

namespace TrainSim.Tests.Simulator.Protection;

/// <summary>Protection leaves out work whose answer it knows. Each shortcut is tried against doing all of it.</summary>
public class ShortcutTests
{
    private static readonly string[] HillyQueue =
    [
        "network.lines.L.gradients=[[0, \"0 %\"], [900, \"-3 %\"], [2600, \"2 %\"], [3300, \"-1 %\"]]",
        "trains.plain.maxJerk=0.8 m/s3",
        "signalling=null",
        "services.up.departures=[0, 80, 160, 240]",
        Case.Disturbed(Case.Hold("up-1", "B", 200)),
    ];

    [Theory]
    [InlineData("system=moving-block")]
    [InlineData("system=fixed-block")]
    [InlineData("speedStep=0")]
    [InlineData("speedStep=5 mph")]
    [InlineData("latency=1.5", "messageLoss=30 %")]
    [InlineData("system=fixed-block", "latency=1.5", "messageLoss=30 %")]
    public void A_command_that_stands_is_the_one_that_would_be_decided_afresh(params string[] signalling)
    {
        var scenario = Case.Load(
            Case.Line(0, 3000, 6000),
            [.. HillyQueue, .. signalling.Select(set => $"signalling.{set}")]
        ).Scenario;
        Afresh afresh = new(new OperatingPlan(scenario).Trips[0].Plan.Movement.Signalling);

        Assert.Equal(Commands(Observed.Run(scenario, vital: afresh)), Commands(Observed.Run(scenario)));
        Assert.Equal(
            Commands(Observed.Run(scenario, () => new Capricious(new(1)), afresh)),
            Commands(Observed.Run(scenario, () => new Capricious(new(1))))
        );
    }

    [Fact]
    public void The_speed_in_force_changes_no_command()
    {
        Random random = new(1);
        foreach (var movement in RandomMovements())
        {
            for (var trial = 0; trial < 200; trial++)
            {
                var motion = AnyMotion(movement, random);
                var room = movement.SafeDistance.HorizonAt(motion.Speed) * random.NextDouble();
                Situation situation = new(
                    motion,
                    motion.Distance - 10,
                    new(motion.Distance + room, LimitedBy.TrainAhead)
                );
                SpeedRequest request = new(2 * movement.Train.MaxSpeed * random.NextDouble(), 1, 1);
                var unaided = movement.Signalling.Decide(situation, request);
                var commanded = Math.Max(0, unaided.Speed + (4 * random.NextDouble()) - 2);

                var aided = movement.Signalling.Decide(situation with { Commanded = commanded }, request);

                Assert.Equal(unaided, aided);
            }
        }
    }

    [Fact]
    public void No_safe_distance_reaches_beyond_the_horizon_for_the_speed()
    {
        Random random = new(2);
        foreach (var movement in RandomMovements())
        {
            var handling = movement.Course.Handling;
            for (var trial = 0; trial < 200; trial++)
            {
                var motion = AnyMotion(movement, random);
                var peak = motion.Speed + handling.SettlingBound(handling.MaxAcceleration);

                var reach = movement.SafeDistance.Reach(motion, handling.Highest(motion), motion.Distance - 10);

                Assert.InRange(reach - motion.Distance, 0, movement.SafeDistance.HorizonAt(peak));
            }
        }
    }

    [Theory]
    [InlineData(40)]
    [InlineData(50)]
    [InlineData(60)]
    [InlineData(70)]
    public void A_train_that_enters_where_the_way_was_clear_is_seen_at_once(int entry)
    {
        // The local creeps off from B, in the way of a train that has already looked that far and found nothing.
        var run = Case.Run(
                Case.Line(0, 2000, 5000),
                $$"""
                services=[{ "id": "through", "train": "plain", "stops": ["A", "C"], "departures": [0] }, { "id": "local", "train": "plain", "stops": ["B", "C"], "departures": [{{entry}}] }]
                """,
                Case.Disturbed(Case.Hold("local-1", "L", 2010, 200))
            )
            .Sound();

        var stood = run.StepsOf("through-1").Single(step => step.Time == 200);
        Assert.Equal((0, LimitedBy.TrainAhead), (stood.Speed, stood.LimitedBy));
    }

    private static List<(double, double, Command)> Commands(Observed run) =>
        run.Steps.ConvertAll(step => (step.Time, step.Distance, step.Command));

    private static IEnumerable<Movement> RandomMovements() =>
        Enumerable
            .Range(0, Seeded.Cases(30))
            .Select(seed => new OperatingPlan(Case.Load(new RandomRailway(seed).Json()).Scenario))
            .Select(plan => plan.Trips[0].Plan.Movement);

    private static Motion AnyMotion(Movement movement, Random random) =>
        new(
            movement.Alignment.Path.Stops[^1].Distance * random.NextDouble(),
            movement.Train.MaxSpeed * random.NextDouble(),
            double.Lerp(-movement.Train.ServiceBraking, movement.Train.MaxAcceleration, random.NextDouble())
        );

    /// <summary>Is asked at every command, and is told nothing of the last.</summary>
    private sealed class Afresh(VitalLayer signalling) : VitalLayer
    {
        public override Command Decide(in Situation situation, in SpeedRequest request) =>
            signalling.Decide(situation with { Commanded = null }, request);
    }
}
