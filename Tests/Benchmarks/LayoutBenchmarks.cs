using BenchmarkDotNet.Attributes;
using TrainSim.Scenarios.Files;
using TrainSim.Studies.Runs;

namespace TrainSim.Tests.Benchmarks;

/// <summary>
/// The control cycle over the whole of <c>bart-closed</c>, with its routes and turnbacks. The time and the bytes are
/// for one train-step, to set beside those of <see cref="CycleBenchmarks"/>.
/// </summary>
[MemoryDiagnoser]
public class LayoutBenchmarks
{
    private const int TrainSteps = 1_123_000;

    private SingleRun? run;

    /// <summary>Whether the load flow is solved.</summary>
    [Params(false, true)]
    public bool IsSupplied { get; set; }

    /// <summary>Makes the plan.</summary>
    [GlobalSetup]
    public void Prepare()
    {
        Override[] changes = IsSupplied ? [] : [Override.Parse("power=null")];
        run = new(ScenarioFile.BuiltIn().Load("bart-closed", changes), CancellationToken.None);
        var steps = Run();
        if (Math.Abs(steps - TrainSteps) > TrainSteps / 100)
        {
            throw new InvalidOperationException($"The example now takes {steps} train-steps.");
        }
    }

    /// <summary>One run.</summary>
    [Benchmark(OperationsPerInvoke = TrainSteps)]
    public long Run() => run!.Simulate().Metrics.TrainSteps;
}
