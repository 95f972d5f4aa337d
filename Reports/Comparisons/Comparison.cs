using TrainSim.Reports.Results;
using TrainSim.Scenarios.Files;
using TrainSim.Simulator.Setup;

namespace TrainSim.Reports.Comparisons;

/// <summary>A mean with its 95 % interval, which one replication does not have.</summary>
internal readonly record struct Estimate(double Mean, double? Low, double? High)
{
    /// <summary>Whether the interval excludes zero.</summary>
    public bool IsBeyondNoise => Low > 0 || High < 0;
}

/// <summary>One metric of one policy. The difference is paired, against the baseline.</summary>
internal sealed record MetricEstimate(Metric Metric, IReadOnlyList<double> Values, Estimate Value, Estimate Difference)
{
    public double BaselineMean => Value.Mean - Difference.Mean;

    /// <summary>The difference as a share of the baseline's mean; null where that is zero.</summary>
    public double? Share => Math.Abs(BaselineMean) > 1e-9 ? Difference.Mean / Math.Abs(BaselineMean) : null;

    public bool HasChanged => Math.Abs(Difference.Mean) > 1e-9;

    public string Show(double value) =>
        value.ToString($"N{(Metric.Decimals == 0 && Math.Abs(value) < 100 && Values.Count > 1 ? 1 : Metric.Decimals)}");

    /// <summary>The change in words: per cent, or the amount where the baseline is zero.</summary>
    public string Change =>
        !HasChanged ? "same"
        : Share is { } share ? $"{100 * share:+0.0;-0.0;0.0} %"
        : $"{(Difference.Mean > 0 ? "+" : "")}{Show(Difference.Mean)}";
}

/// <summary>One policy's runs, by replication, and what they add up to.</summary>
internal sealed record PolicyResults(
    string Policy,
    IReadOnlyList<RunSummary> Runs,
    IReadOnlyList<MetricEstimate> Metrics
);

/// <summary>
/// Policies compared on one scenario. The first is the baseline, and replication k has the scenario's seed plus k − 1.
/// </summary>
/// <param name="Loaded">The scenario.</param>
/// <param name="Policies">In the order asked for.</param>
/// <param name="Counted">
/// The replications that the estimates are of: those that every policy completed, or all if there is none.
/// </param>
internal sealed record Comparison(LoadedScenario Loaded, IReadOnlyList<PolicyResults> Policies, int Counted)
{
    public Scenario Scenario => Loaded.Scenario;

    public int Replications => Policies[0].Runs.Count;

    /// <summary>Each run that did not complete or broke a safety rule, in words.</summary>
    public IEnumerable<string> Failures =>
        Policies
            .SelectMany(policy => policy.Runs.Select((run, i) => (policy.Policy, Seed: Scenario.Seed + i, run)))
            .Where(each => !each.run.IsSound)
            .Select(each => $"{each.Policy}, seed {each.Seed}: {each.run.Failure}");

    /// <summary>What a reader should hear before trusting the figures, for each policy that it concerns.</summary>
    public IEnumerable<string> Warnings => Policies.SelectMany(WarningsOf);

    /// <summary>
    /// For each metric that people are shown, every policy's estimate of it. The count of steps says nothing of the
    /// railway.
    /// </summary>
    public IEnumerable<List<MetricEstimate>> Rows =>
        Policies[0]
            .Metrics.Select((_, row) => Policies.Select(policy => policy.Metrics[row]).ToList())
            .Where(row =>
                row[0].Metric.Name != "trainSteps"
                && (!row[0].Metric.IsAboutPlans || Policies.Any(policy => policy.Runs[0]["plans"] > 0))
                && (!row[0].Metric.IsExceptional || row.Exists(each => each.Values.Any(value => value != 0)))
            );

    private IEnumerable<string> WarningsOf(PolicyResults policy)
    {
        var warned = policy.Runs.Count(run => RunWarnings.For(run).Any());
        var runs = Replications == 1 ? "" : $", in {warned} of {Replications} runs and at worst";
        var worst = policy.Runs.MaxBy(run => run[Metric.SpareTrains])!;
        return RunWarnings.For(worst).Select(warning => $"under {policy.Policy}{runs}, {warning}");
    }
}
