using System.CommandLine;
using TrainSim.Cli.Output;
using TrainSim.Reports.Results;
using TrainSim.Studies.Runs;

namespace TrainSim.Cli.Commands;

/// <summary><c>trainsim schematic</c>.</summary>
internal static class SchematicCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new("schematic", "Draws a scenario's track, without running it.");
        ScenarioOptions scenarios = new(command, "The scenario to draw, if the file has several.");
        Option<string> file = new("--out")
        {
            Description = "A .png or .svg file.",
            HelpName = "FILE",
            DefaultValueFactory = _ => ResultFiles.Figure(FigureKind.Schematic),
        };
        command.Add(file);
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            SchematicPlots.Draw(scenarios.LoadOne(parsed).Scenario, path);
            terminal.Output.WriteLine(path);
        });
        return command;
    }
}
