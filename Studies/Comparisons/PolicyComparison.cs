using TrainSim.Reports.Comparisons;
using TrainSim.Reports.Drawing;
using TrainSim.Reports.Figures;
using TrainSim.Reports.Results;
using TrainSim.Scenarios.Documents;
using TrainSim.Scenarios.Files;
using TrainSim.Simulator.Running;
using TrainSim.Studies.Runs;
using TrainSim.Studies.Voltage;

namespace TrainSim.Studies.Comparisons;

/// <summary>One scenario under several policies, each over the same seeds. The results do not depend on how many run at once.</summary>
internal sealed class PolicyComparison
{
    public const int MostReplications = 100_000;

    private readonly IReadOnlyList<LoadedScenario> policies;
    private readonly int replications;
    private readonly CancellationToken cancellation;
    private readonly ModelStore models;
    private readonly List<SingleRun> firsts;

    /// <param name="policies">The scenario under each policy, the baseline first.</param>
    /// <param name="replications">How many seeds, from the scenario's on.</param>
    /// <param name="models">Shared by every run.</param>
    /// <param name="cancellation">Stops every run.</param>
    public PolicyComparison(IReadOnlyList<LoadedScenario> policies, int replications, ModelStore models, CancellationToken cancellation)
    {
        (this.policies, this.replications, this.cancellation, this.models) = (policies, replications, cancellation, models);
        firsts = policies[0].Scenario.Seed <= long.MaxValue - replications
            ? [.. policies.Select(loaded => new SingleRun(loaded, cancellation, models))]
            : throw new InputException("the seed is too large to count on from");
    }

    public IEnumerable<string> Warnings => firsts.SelectMany(run => run.Warnings).Distinct();

    /// <summary>Runs everything, and only then replaces the folder's earlier comparison.</summary>
    public Comparison RunInto(string folder, int jobs, Action<double>? progress = null) => Draft.Writing(folder, () =>
    {
        using Draft draft = new(folder);
        var request = Focus.On(firsts[0].Plan);
        var feeds = policies.Select(loaded => new FigureFeed(new(loaded), ComparisonReport.KindsOf(loaded.Scenario), request)).ToList();
        var comparison = PairedStatistics.Compare(policies[0], [.. policies.Select(loaded => loaded.Scenario.Policy)], RunAll(feeds, jobs, progress));
        foreach (var kind in feeds[0].Figures.Keys)
        {
            Figure.Align([.. feeds.Select(feed => feed.Figures[kind])]);
        }

        ComparisonFiles.WriteCsv(comparison, Path.Combine(draft.Folder, ComparisonFiles.Csv));
        File.WriteAllBytes(Path.Combine(draft.Folder, ComparisonFiles.Figure), Sheet.SideBySide([.. feeds.Select(feed => feed.Figures[FigureKind.TimeDistance].Draw())]));
        File.WriteAllText(Path.Combine(draft.Folder, ComparisonFiles.Report), new ComparisonReport(comparison, feeds).Print());
        File.WriteAllText(Path.Combine(draft.Folder, ComparisonFiles.Json), ComparisonFiles.PrintJson(comparison));
        cancellation.ThrowIfCancellationRequested();
        draft.Publish(ComparisonFiles.All);
        return comparison;
    });

    private RunResult[][] RunAll(List<FigureFeed> feeds, int jobs, Action<double>? progress)
    {
        RunResult[][] runs = [.. policies.Select(_ => new RunResult[replications])];
        var (all, done) = (Enumerable.Range(0, replications * policies.Count), 0);
        new Crew(jobs, cancellation).ForEach(all, index =>
        {
            var (replication, policy) = Math.DivRem(index, policies.Count);
            var (loaded, feed) = (policies[policy], replication == 0 ? feeds[policy] : null);
            var result = runs[policy][replication] = new SingleRun(loaded with { Scenario = loaded.Scenario with { Seed = loaded.Scenario.Seed + replication } }, cancellation, models).Simulate(feed);
            feed?.Run.Breakdown = result.Cause is null ? null : $"The run {Words.For(result.Outcome)}: {result.Cause}";
            progress?.Invoke((double)Interlocked.Increment(ref done) / (replications * policies.Count));
        });
        return runs;
    }
}
