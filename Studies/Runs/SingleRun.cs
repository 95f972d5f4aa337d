using TrainSim.Controllers;
using TrainSim.Reports.Results;
using TrainSim.Scenarios.Documents;
using TrainSim.Scenarios.Files;
using TrainSim.Simulator;
using TrainSim.Simulator.Records;
using TrainSim.Simulator.Running;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Studies.Runs;

/// <summary>One scenario, made ready and then run into its results folder.</summary>
internal sealed class SingleRun
{
    private readonly LoadedScenario loaded;
    private readonly CancellationToken cancellation;

    public SingleRun(LoadedScenario loaded, CancellationToken cancellation)
    {
        (this.loaded, this.cancellation) = (loaded, cancellation);
        Plan = loaded.Unsupported.Count == 0 ? new(loaded.Scenario, cancellation) : throw new InputException(loaded.Unsupported);
    }

    public Scenario Scenario => loaded.Scenario;

    public OperatingPlan Plan { get; }

    public IEnumerable<string> Warnings => PlanWarnings.For(Plan);

    /// <summary>Runs without writing anything.</summary>
    public RunResult Simulate(IRunObserver? observer = null, Action<double>? progress = null) =>
        Run.Simulate(Plan, new(PolicyCatalog.Factory(Scenario.Policy, Scenario.PolicySettings)) { Observer = observer, Progress = progress, Cancellation = cancellation });

    /// <summary>Runs, and only then replaces any earlier results. A run that stalls keeps its files; one that is cancelled leaves none.</summary>
    public RunResult RunInto(RunOutput output, Action<double>? progress = null)
    {
        var folder = output.FolderOf(Scenario);
        return Draft.Writing(folder, () =>
        {
            using Draft draft = new(folder);
            var result = output.Detail == Detail.Summary ? Simulate(null, progress) : WriteTables(draft.Folder, progress);
            File.WriteAllText(Path.Combine(draft.Folder, ResultFiles.Summary), Summary.Print(Scenario, result));
            if (output.Detail == Detail.TablesAndFigures)
            {
                Plots.DrawAll(draft.Folder, cancellation);
            }

            cancellation.ThrowIfCancellationRequested();
            bool IsNeeded(string name) => output.Detail == Detail.Summary && Path.GetFullPath(Path.Combine(folder, name)) == Path.GetFullPath(output.ScenarioPath ?? ".");
            draft.Publish([.. ResultFiles.All.Where(name => !IsNeeded(name))]);
            return result;
        });
    }

    private RunResult WriteTables(string folder, Action<double>? progress)
    {
        File.WriteAllText(Path.Combine(folder, ResultFiles.Scenario), JsonPrinter.Print(loaded.Document));
        using RunTables tables = new(folder, Scenario.Supply is not null);
        var result = Simulate(tables, progress);
        tables.Finish(result.Metrics);
        return result;
    }
}
