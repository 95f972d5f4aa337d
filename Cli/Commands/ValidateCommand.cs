using System.CommandLine;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Cli.Commands;

/// <summary><c>trainsim validate</c>.</summary>
internal static class ValidateCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new("validate", "Checks scenarios without running them.");
        ScenarioOptions scenarios = new(command);
        command.SetAction(parsed =>
        {
            foreach (var (scenario, _, unsupported) in scenarios.Load(scenarios.Open(parsed), parsed))
            {
                terminal.Warnings(scenario.Name, [.. unsupported, .. PlanWarnings.For(new(scenario, terminal.Cancellation))]);
                terminal.Output.WriteLine($"{scenario.Name}: valid");
            }
        });
        return command;
    }
}
