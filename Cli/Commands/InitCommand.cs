using System.CommandLine;
using TrainSim.Reports.Results;
using TrainSim.Scenarios.Documents;
using TrainSim.Scenarios.Files;

namespace TrainSim.Cli.Commands;

/// <summary><c>trainsim init</c>.</summary>
internal static class InitCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> folder = new("DIR") { Description = "Where to write them.", DefaultValueFactory = _ => "." };
        Command command = new("init", "Writes the examples and their JSON Schema, to edit.") { folder };
        command.SetAction(parsed =>
        {
            var files = Examples.All.Select(file => file with { Name = Path.Combine(parsed.GetRequiredValue(folder), file.Name) }).ToList();
            if (files.Where(file => Path.Exists(file.Name) && TextFile.Read(file.Name) != file).ToList() is [_, ..] edited)
            {
                throw new InputException([.. edited.Select(file => $"{file.Name}: this file is already there with other content; move it away, or choose another folder")]);
            }

            foreach (var file in files)
            {
                Draft.Save(file.Name, file.Text);
                terminal.Output.WriteLine(file.Name);
            }
        });
        return command;
    }
}
