using System.CommandLine;
using TrainSim.Scenarios.Documents;
using TrainSim.Scenarios.Files;

namespace TrainSim.Cli.Commands;

/// <summary>The arguments with which a command picks and changes scenarios.</summary>
internal sealed class ScenarioOptions
{
    private readonly Argument<string?> file = new("FILE")
    {
        Description = "A scenario file. By default scenarios.json in this folder, or else the built-in examples.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string[]> scenarios = new("--scenario") { HelpName = "NAME" };
    private readonly Option<string[]> sets = new("--set") { Description = "Changes one field, as in services.up.headway=90; repeatable.", HelpName = "PATH=VALUE" };

    public ScenarioOptions(Command command, string scenarioHelp = "A scenario of the file; repeatable. By default all.")
    {
        scenarios.Description = scenarioHelp;
        command.Add(file);
        command.Add(scenarios);
        command.Add(sets);
    }

    public ScenarioFile Open(ParseResult parsed) => parsed.GetValue(file) is { } path && !Path.Exists(path) && !Path.HasExtension(path)
        ? throw new InputException($"{path}: there is no such file; to pick a scenario by name, write --scenario {path}")
        : ScenarioFile.Open(parsed.GetValue(file));

    /// <summary>Loads the chosen scenarios, or throws for the problems of all of them.</summary>
    public List<LoadedScenario> Load(ScenarioFile from, ParseResult parsed, params IEnumerable<Override> further) => from.LoadAll(
        parsed.GetValue(scenarios) is [_, ..] chosen ? chosen.Distinct() : from.Names,
        [.. Overrides(parsed), .. further]);

    /// <summary>Loads the one scenario of a command that takes only one, under another policy if one is given.</summary>
    public LoadedScenario LoadOne(ParseResult parsed, string? policy = null)
    {
        var from = Open(parsed);
        return from.Load(One(from, parsed), [.. Overrides(parsed), .. policy is null ? [] : new[] { Override.Option("policy", policy) }]);
    }

    public IEnumerable<Override> Overrides(ParseResult parsed) => (parsed.GetValue(sets) ?? []).Select(Override.Parse);

    /// <summary>The name of the one scenario for a command that takes only one.</summary>
    public string One(ScenarioFile from, ParseResult parsed, string? usual = null) => (parsed.GetValue(scenarios) ?? [], from.Names.ToList()) switch
    {
        ([var chosen], _) => chosen,
        ([], [var only]) => only,
        ([], var all) when usual is not null && all.Contains(usual) => usual,
        (_, var all) => throw new InputException($"{from.Name}: choose one scenario with --scenario, from {string.Join(", ", all)}"),
    };
}
