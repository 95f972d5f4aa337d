using System.CommandLine;
using TrainSim.Cli.Output;
using TrainSim.Reports.Results;
using TrainSim.Scenarios.Quantities;
using TrainSim.Studies.Capacities;
using TrainSim.Studies.Runs;

namespace TrainSim.Cli.Commands;

/// <summary><c>trainsim capacity</c>.</summary>
internal static class CapacityCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new(
            "capacity",
            "Finds the least headway of a line, what limits it, and the fleet that it takes."
        );
        ScenarioOptions scenarios = new(command, "The scenario. By default the file's only one.");
        Option<string?> service = new("--service")
        {
            Description = "By default the one that runs the most train-kilometres, or its return if that allows less.",
            HelpName = "ID",
        };
        Option<string?> policy = new("--policy") { Description = "Replaces the scenario's policy.", HelpName = "P" };
        Option<string[]> headways = new("--headway")
        {
            Description = "Also says whether this headway works, and with how many trains. May be repeated.",
            HelpName = "T",
        };
        var jobs = Values.Jobs();
        var folder = Values.StudyFolder();
        Array.ForEach<Option>([service, headways, policy, jobs, folder], command.Add);
        command.SetAction(parsed =>
        {
            var loaded = scenarios.LoadOne(parsed, policy);
            var models = terminal.NewModelStore();
            var path = ScenarioFolder.In(parsed.GetRequiredValue(folder), loaded.Scenario.Name);
            CapacityStudy study = new(
                loaded,
                CapacityStudy.Choose(loaded.Scenario, parsed.GetValue(service)),
                models,
                new(Values.JobsIn(parsed, jobs), terminal.Cancellation)
            )
            {
                IsNamed = parsed.GetValue(service) is not null,
                Asked =
                [
                    .. (parsed.GetValue(headways) ?? []).Select(text =>
                        Values.Quantity(text, headways, Dimension.Duration, 1, 86_400)
                    ),
                ],
            };
            terminal.Warnings(loaded.Scenario.Name, new SingleRun(loaded, terminal.Cancellation, models).Warnings);
            new CapacityText(study.RunInto(path), terminal).Show(path);
        });
        return command;
    }
}
