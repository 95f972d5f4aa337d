using TrainSim.Scenarios.Files;
using TrainSim.Simulator.Running;
using TrainSim.Simulator.Setup;
using TrainSim.Studies.Runs;
using TrainSim.Tests.Cases;

namespace TrainSim.Tests.Scenarios.Files;

/// <summary>The figures that docs/layouts.md gives for its worked example.</summary>
public class MetroExampleTests
{
    [Theory]
    [InlineData("metro-24", 13)]
    [InlineData("metro-32", 16)]
    public void The_metro_is_on_time_with_the_fleet_that_the_manual_gives(string name, int trains)
    {
        SingleRun run = new(Case.File(Examples.Read("metro/metro.json").Text).Load(name), CancellationToken.None);

        var result = run.Simulate();

        Assert.Empty(PlanWarnings.For(run.Plan));
        Assert.Equal(
            (Outcome.Completed, 0, trains),
            (result.Outcome, result.Metrics.MaxDelayS, result.Metrics.TrainsRequired)
        );
    }
}
