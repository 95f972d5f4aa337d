using System.CommandLine;
using TrainSim.Cli.Commands;
using TrainSim.Scenarios.Documents;
using TrainSim.Studies.Runs;

namespace TrainSim.Cli;

/// <summary>The <c>trainsim</c> command: arguments in, text and an exit status out.</summary>
internal static class App
{
    public static int Run(string[] args, Terminal terminal)
    {
        RootCommand root = new("Simulates metro train control. A study tool, not certified for real signalling.")
        {
            RunCommand.Create(terminal),
            CompareCommand.Create(terminal),
            TradeOffCommand.Create(terminal),
            CapacityCommand.Create(terminal),
            TimetableCommand.Create(terminal),
            VoltageModelCommand.Create(terminal),
            PlotCommand.Create(terminal),
            ValidateCommand.Create(terminal),
            ListCommand.Create(terminal),
            InitCommand.Create(terminal),
            ImportCommand.Create(terminal),
        };

        // Without response files, a name that starts with @ is only a name.
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        try
        {
            RequireGoodUsage(parsed);
            return parsed.Invoke(new() { Output = terminal.Output, Error = terminal.Messages, EnableDefaultExceptionHandler = false });
        }
        catch (InputException error)
        {
            terminal.Errors(error.Problems);
            return ExitStatus.BadInput;
        }
        catch (StudyException error)
        {
            terminal.Errors([error.Message]);
            return ExitStatus.RunFailed;
        }
        catch (OperationCanceledException)
        {
            terminal.Messages.WriteLine("Interrupted. Earlier results are as they were.");
            return ExitStatus.Interrupted;
        }
    }

    private static void RequireGoodUsage(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var name = command is RootCommand ? "trainsim" : command.Parents.First() is RootCommand ? $"trainsim {command.Name}" : $"trainsim {command.Parents.First().Name} {command.Name}";

        // The parser would take a misspelt option for a file's name.
        var words = parsed.CommandResult.Tokens.Select(token => token.Value).Concat(parsed.UnmatchedTokens);
        var problem = words.FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal)) is { } option
            ? Spelling.Unknown("option", option.Split('=')[0], command.Options.Select(known => known.Name))
            : command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [var word, ..] ? Spelling.Unknown("command", word, command.Subcommands.Select(known => known.Name))
            : string.Join(' ', parsed.Errors.Select(error => error.Message));
        if (parsed.Errors.Count > 0 || (problem.Length > 0 && parsed.Action is not System.CommandLine.Help.HelpAction))
        {
            throw new InputException($"{problem}\nSee: {name} --help");
        }
    }
}
