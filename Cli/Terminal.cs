using Spectre.Console;
using TrainSim.Studies.Voltage;

namespace TrainSim.Cli;

/// <summary>Where a command talks: results to <paramref name="Output"/>, progress and messages to <paramref name="Messages"/>.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Messages, CancellationToken Cancellation)
{
    /// <summary>Whether messages go to a screen, and not to a pipe or a file.</summary>
    public bool ShowsProgress { get; init; }

    /// <summary>A store that says when it trains a model, since that takes some seconds.</summary>
    public ModelStore NewModelStore() => new(Cancellation) { Notify = TextWriter.Synchronized(Messages).WriteLine };

    public void Errors(IEnumerable<string> problems)
    {
        foreach (var problem in problems)
        {
            Messages.WriteLine($"error: {problem}");
        }
    }

    public void Warnings(string scenario, IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            Messages.WriteLine($"warning: {scenario}: {warning}");
        }
    }

    /// <summary>Writes a table. Cells are plain text, so that brackets in users' words are not taken for markup.</summary>
    public void Table(IReadOnlyList<(string Heading, Justify Alignment)> columns, IEnumerable<string[]> rows)
    {
        var table = new Table().Border(TableBorder.Simple);
        foreach (var (heading, alignment) in columns)
        {
            table.AddColumn(new TableColumn(new Text(heading, new Style(decoration: Decoration.Bold))) { Alignment = alignment });
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(string.Concat(cell.Select(letter => char.IsControl(letter) ? ' ' : letter)))));
        }

        ConsoleOn(Output, isScreen: Output == Console.Out && !Console.IsOutputRedirected).Write(table);
    }

    /// <summary>Does some work under a progress bar, if there is a screen for one. The work reports its share done.</summary>
    public T WithProgress<T>(string label, Func<Action<double>?, T> work) => !ShowsProgress ? work(null)
        : ConsoleOn(Messages, isScreen: true).Progress().AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn())
            .Start(context =>
            {
                var task = context.AddTask(Markup.Escape(label), maxValue: 1);
                return work(share => task.Value = share);
            });

    private static IAnsiConsole ConsoleOn(TextWriter writer, bool isScreen)
    {
        var console = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = isScreen ? AnsiSupport.Detect : AnsiSupport.No,
            ColorSystem = isScreen ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
            Interactive = isScreen ? InteractionSupport.Yes : InteractionSupport.No,
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        console.Profile.Width = isScreen && console.Profile.Width >= 20 ? console.Profile.Width : 120;
        return console;
    }
}
