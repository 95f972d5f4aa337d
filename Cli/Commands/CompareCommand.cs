using System.CommandLine;
using TrainSim.Controllers;
using TrainSim.Reports.Comparisons;
using TrainSim.Scenarios.Documents;
using TrainSim.Scenarios.Files;
using TrainSim.Simulator;
using TrainSim.Studies.Comparisons;

namespace TrainSim.Cli.Commands;

/// <summary><c>trainsim compare</c>.</summary>
internal static class CompareCommand
{
    private const string UsualScenario = "backup-400";

    public static Command Create(Terminal terminal)
    {
        Command command = new("compare", "Runs one scenario under several policies, and says which is better and by how much.");
        ScenarioOptions scenarios = new(command, $"The scenario. By default the file's only one, or {UsualScenario}.");
        Option<string?> policies = new("--policies")
        {
            Description = "The first is the baseline; + chains them. By default nominal, recovery and interference, and coasting if the timetable has time to spare.",
            HelpName = "A,B,...",
        };
        Option<string> replications = new("--replications") { Description = "Runs of each policy, with seeds counting up.", HelpName = "N", DefaultValueFactory = _ => "10" };
        Option<string?> seed = new("--seed") { Description = "The first seed.", HelpName = "N" };
        var jobs = Values.Jobs();
        var folder = Values.StudyFolder();
        Array.ForEach<Option>([policies, replications, seed, jobs, folder], command.Add);
        command.SetAction(parsed =>
        {
            var file = scenarios.Open(parsed);
            var name = scenarios.One(file, parsed, UsualScenario);
            Override[] overrides = [.. scenarios.Overrides(parsed), .. parsed.GetValue(seed) is { } first ? new[] { Override.Option("seed", first) } : []];
            var names = parsed.GetValue(policies) is { } given ? Split(given) : UsualPolicies(file.Load(name, overrides).Scenario);
            var loaded = names.Select(policy => file.Load(name, [.. overrides, Override.Option("policy", policy, $"--policies {string.Join(',', names)}")])).ToList();
            var (atOnce, path) = (Values.JobsIn(parsed, jobs), Path.Combine(parsed.GetRequiredValue(folder), loaded[0].Scenario.Name));
            PolicyComparison study = new(loaded, Values.Count(parsed.GetRequiredValue(replications), replications, 1, PolicyComparison.MostReplications), terminal.NewModelStore(), terminal.Cancellation);
            terminal.Warnings(name, study.Warnings);
            return Show(terminal.WithProgress(name, progress => study.RunInto(path, atOnce, progress)), path, terminal);
        });
        return command;
    }

    private static string[] Split(string list) => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is [_, ..] names && names.Distinct().Count() == names.Length
        ? names
        : throw new InputException($"--policies {list}: name each policy once, as in nominal,recovery");

    private static string[] UsualPolicies(Scenario scenario) =>
        [PolicyCatalog.Default, "recovery", "interference", .. scenario.Services.Any(service => service.Margin > 0 || service.RunTimes is not null) ? ["coasting"] : Array.Empty<string>()];

    private static int Show(Comparison comparison, string folder, Terminal terminal)
    {
        ComparisonTable.Write(comparison, terminal);
        terminal.Output.WriteLine(comparison.Counted > 1 ? "" : "With one replication there is no telling a change from noise.\n");
        Verdict.Of(comparison).ToList().ForEach(terminal.Output.WriteLine);
        terminal.Output.WriteLine($"\nReport: {Path.Combine(folder, ComparisonFiles.Report)}");
        terminal.Errors(comparison.Failures);
        return comparison.Failures.Any() ? ExitStatus.RunFailed : ExitStatus.Done;
    }
}
