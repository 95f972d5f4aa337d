using TrainSim.Scenarios.Documents;
using TrainSim.Simulator.Records;
using TrainSim.Simulator.Setup;
using TrainSim.Tests.Cases;

namespace TrainSim.Tests.Simulator.Deadlocks;

/// <summary>
/// On any layout that is accepted, every run is safe and completes, whatever the timetable and the wishes.
/// </summary>
public class RandomLayoutTests
{
    private const int Batch = 20;

    public static TheoryData<int> Batches { get; } = [.. Enumerable.Range(0, Seeded.Cases(4))];

    [Theory]
    [MemberData(nameof(Batches))]
    public void Every_run_is_safe_and_completes(int batch)
    {
        foreach (var scenario in Accepted(firstSeed: 2 * Batch * batch).Take(Batch))
        {
            var error = Record.Exception(() => Run(scenario).Sound());
            Assert.True(error is null, $"seed {scenario.Seed}: {error?.Message}");
        }
    }

    [Theory]
    [InlineData(417)] // A follower takes the switch beyond a turnback, which the train there needs set the other way.
    [InlineData(441)] // A policy keeps a train standing on the track that the one ahead waits for.
    [InlineData(893)] // A train is diverted as it enters, with its head reported beyond the fork.
    [InlineData(1057)] // A train waits to reverse while it is foul of the switch beyond its mark.
    [InlineData(6352)] // A train starts with its head on the switch that it must have set the other way.
    [InlineData(10443)] // A long train asks for a route within which a short one waits.
    [InlineData(12911)] // A train in a siding is reported beyond the switch at its end.
    [InlineData(13912)] // A crossover is long enough to pass for a place to queue.
    [InlineData(15173)] // A block that ran over a switch would keep a train from drawing into its loop.
    [InlineData(36708)] // The train within a longer one's route needs its last switch only to reach its mark.
    public void So_do_those_in_which_a_soak_found_a_fault(int seed) => Run(TryLoad(seed)!).Sound();

    [Fact]
    public void A_train_that_is_alone_is_never_late()
    {
        foreach (var scenario in Accepted(firstSeed: 0).Take(Seeded.Cases(60)))
        {
            var service = scenario.Services[0];
            var alone = scenario.WithOnly(service with { Trips = [service.Trips[0]] });

            // Short zones, a slow radio and a long interval each slow a lone train on plain track too.
            var signalling = alone.Signalling with
            {
                SeesWholeNetwork = true,
                Latency = 0,
                MessageLoss = 0,
                CommandInterval = 0.5,
            };
            var run = Observed.Run(alone with { Signalling = signalling }).Sound();
            Assert.True(run.Metrics.MaxDelayS <= 1, $"seed {scenario.Seed}: {run.Metrics.MaxDelayS} s late");
        }
    }

    [Fact]
    public void The_layouts_have_what_they_are_meant_to()
    {
        var runs = Accepted(firstSeed: 0).Take(25).Select(Run).ToList();
        var lines = runs.SelectMany(run => run.Plan.Scenario.Network.Lines).ToList();

        // About one in seven is refused. Many more would mean that workable layouts are.
        Assert.InRange(runs[^1].Plan.Scenario.Seed, 24, 35);
        Assert.Contains(lines, line => line.IsSingle && line.Sidings.Count > 0);
        Assert.Contains(lines, line => line.HasBufferAtTo && line.Crossovers.Count > 0);
        Assert.Contains(lines, line => line.Stations.Any(station => station.PartOf is not null));
        Assert.Contains(runs, run => run.Plan.Scenario.Network.FlatJunctions.Count > 0);
        Assert.Contains(runs, run => run.Plan.Schedules.Count > run.Plan.Trips.Count);
        Assert.Contains(runs, run =>
            run.EventsOf(EventKind.Diverted).Count > 0 && run.EventsOf(EventKind.Reversal).Count > 0
        );
    }

    private static IEnumerable<Scenario> Accepted(int firstSeed) =>
        Enumerable.Range(firstSeed, 1_000_000).Select(TryLoad).OfType<Scenario>();

    private static Scenario? TryLoad(int seed)
    {
        string[] expected = ["too short for", "buffer stop", "no way back"];
        try
        {
            return Case.Load(new RandomLayout(seed).Json()).Scenario;
        }
        catch (InputException refusal) when (expected.Any(refusal.Message.Contains))
        {
            return null;
        }
    }

    private static Observed Run(Scenario scenario)
    {
        Random random = new((int)scenario.Seed);
        return (scenario.Seed % 12) switch
        {
            0 or 3 or 6 => Observed.Run(scenario),
            9 => Observed.Run(scenario with { Policy = "recovery+interference+coasting" }),
            _ => Observed.Run(scenario, () => new Capricious(random)),
        };
    }
}
