using TrainSim.Scenarios.Documents;
using TrainSim.Simulator.Records;
using TrainSim.Simulator.Running;
using TrainSim.Simulator.Setup;
using TrainSim.Tests.Cases;

namespace TrainSim.Tests.Simulator.Safety;

/// <summary>
/// On any railway that the format accepts, a run is safe and ends, and stops short only for a cause that is really
/// there.
/// </summary>
public class HarshRailwayTests
{
    private const int Batch = 25;

    public static TheoryData<int> Batches { get; } = [.. Enumerable.Range(0, Seeded.Cases(4))];

    [Theory]
    [MemberData(nameof(Batches))]
    public void Every_run_is_safe_and_ends(int batch)
    {
        foreach (var scenario in Accepted(firstSeed: 2 * Batch * batch).Take(Batch))
        {
            var error = Record.Exception(() => Judge(Run(scenario)));
            Assert.True(error is null, $"seed {scenario.Seed}: {error?.Message}");
        }
    }

    [Theory]
    [InlineData(2373)] // A train enters ahead of one that is gaining speed under a long latency.
    [InlineData(21111)] // A circle of waits runs through a train that may not ask for its merge.
    [InlineData(462)] // A train enters a ring with its head reported short of it.
    [InlineData(941)] // A ring is closed by a tail that hangs back over the track before its first stop.
    public void So_do_those_in_which_a_soak_found_a_fault(int seed) => Judge(Run(TryLoad(seed)!));

    [Fact]
    public void The_railways_have_what_they_are_meant_to()
    {
        var scenarios = Accepted(firstSeed: 0).Take(200).ToList();
        var lengths = scenarios
            .SelectMany(scenario => scenario.Services)
            .Select(service => service.Train.Length)
            .ToList();

        Assert.Equal((8, 750), (lengths.Min(), lengths.Max()));
        Assert.Contains(scenarios, scenario =>
            scenario.Services.Any(service => double.IsFinite(service.Path.ShortestLap()))
        );
        Assert.Contains(scenarios, scenario =>
            scenario.Services.Any(service => service.Path.Segments.Any(segment => segment.Track.Length < 5))
        );
        Assert.Contains(scenarios, scenario => scenario.Operations.Fleet.Count > 0);
        Assert.Contains(scenarios, scenario => scenario.Signalling is { CommandInterval: 10 });
        Assert.Contains(scenarios, scenario => scenario.Signalling is { IsFixedBlock: true, PositionError: 500 });
    }

    /// <summary>
    /// A random walk's stops may have two equal paths or a ring too short for the train, which the reader refuses.
    /// </summary>
    private static IEnumerable<Scenario> Accepted(int firstSeed) =>
        Enumerable.Range(firstSeed, 1000).Select(TryLoad).OfType<Scenario>();

    private static Scenario? TryLoad(int seed)
    {
        try
        {
            return Case.Load(new RandomRailway(seed, isHarsh: true).Json()).Scenario;
        }
        catch (InputException refusal) when (refusal.Message.Contains("services.", StringComparison.Ordinal))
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

    private static void Judge(Observed run)
    {
        Assert.Empty(run.EventsOf(EventKind.Violation));
        Assert.Null(Audit.Faults(run).FirstOrDefault());
        Assert.True(run.Result.Outcome == Outcome.Completed || CouldNotFinish(run), run.Result.Cause);
        Assert.Equal(
            run.Result.Outcome == Outcome.Completed,
            run.Metrics.Trips == run.Plan.Trips.Count && run.Result.Cause is null
        );
    }

    private static bool CouldNotFinish(Observed run)
    {
        var scenario = run.Plan.Scenario;
        var signalling = scenario.Signalling;
        bool Says(string words) => run.Result.Cause!.Contains(words, StringComparison.Ordinal);
        return (
                Says("waits for itself")
                && PlanWarnings.For(run.Plan).Any(warning => warning.Contains("its own tail", StringComparison.Ordinal))
            )
            || (Says("has no train") && scenario.Operations.Fleet.Count > 0)
            || (Says("does not see far enough") && !signalling.SeesWholeNetwork)
            || ((Says("no command has reached it") || Says("too few messages")) && signalling.MessageLoss >= 0.4);
    }
}
