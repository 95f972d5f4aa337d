using TrainSim.Reports.Figures;
using TrainSim.Reports.Pages;
using TrainSim.Reports.Results;

namespace TrainSim.Reports.Comparisons;

/// <summary>
/// report.html: a comparison as one page to send to a colleague. The figures are of each policy's first replication.
/// </summary>
internal sealed class ComparisonReport(Comparison comparison, IReadOnlyList<Html> figures)
{
    /// <summary>
    /// Two figures of this width stand side by side on a desktop, and one is still legible on a phone.
    /// </summary>
    public const int PanelWidth = 640;

    private static readonly (FigureKind Kind, string Heading, string Help)[] Sections =
    [
        (
            FigureKind.TimeDistance,
            "Time and distance",
            "Each band is one train, from tail to head, and is flat where it stands."
        ),
        (FigureKind.Speed, "Speed", "By the place of the head."),
        (FigureKind.Voltage, "Voltage", "At the trains on that track, after any shutdown has relieved it."),
        (FigureKind.Power, "Substation power", "At the substations that work hardest under the baseline."),
    ];

    /// <summary>Of these more is better. Of those not listed here or below, less is.</summary>
    private static readonly string[] MoreIsBetter = ["trips", "minVoltageV"],
        Neither = ["regenReturnedKwh"];

    public static IEnumerable<FigureKind> KindsOf(DrawnRun run) =>
        Sections.Select(section => section.Kind).Intersect(Figure.KindsOf(run));

    /// <summary>
    /// One section of figures. They need only the first replication, and so can be drawn while the others run.
    /// </summary>
    public static Html Figures(FigureKind kind, IEnumerable<FigureFeed> feeds)
    {
        var (_, heading, help) = Sections.First(section => section.Kind == kind);
        return Html.Of(
            $"""
            <h2>{heading}</h2>
            <p class="note">{help} The first replication, on the same axes.</p>
            {Page.Figures(
                feeds.Select(feed => (feed.Figures[kind].Draw(), $"{heading} under {feed.Run.Scenario.Policy}"))
            )}
            """
        );
    }

    public string Print()
    {
        var (scenario, count) = (comparison.Scenario, comparison.Replications);
        var seeds =
            count == 1
                ? $"One run of each policy, with seed {scenario.Seed}"
                : $"{count} runs of each policy, with seeds {scenario.Seed} to {scenario.Seed + count - 1}";
        return Page.Print(
            $"Policies compared on {scenario.Name}",
            Html.Of(
                $"""
                <p class="note">{scenario.Description} {seeds}; every policy meets the same disturbances.</p>
                {Page.Box("verdict", Verdict.Of(comparison))}
                {Page.Box("failure", Failures())}{Page.Box(
                    "failure",
                    comparison.Warnings.Select(warning => $"Warning: {warning}.")
                )}
                {figures[0]}
                <h2>Metrics</h2>
                {Table()}
                {Html.Join(figures.Skip(1))}
                {Spread()}
                <h2>Assumptions</h2>
                {Assumptions.Of(comparison.Loaded, comparison.Policies.Select(policy => policy.Policy))}
                """
            )
        );
    }

    private static Html Row(IReadOnlyList<MetricEstimate> row)
    {
        var metric = row[0].Metric;
        var cells = Html.Join(row.Select((each, i) => i == 0 ? BaselineCell(each) : ChangeCells(each)));
        return Html.Of($"""<tr><th scope="row">{metric.Label} <small>{metric.Unit}</small></th>{cells}</tr>""");
    }

    private static Html BaselineCell(MetricEstimate each)
    {
        var interval = each.Value.High - each.Value.Mean is > 1e-9 and var half ? $"± {each.Show(half)}" : "";
        return Html.Of($"<td>{each.Show(each.Value.Mean)}<small>{interval}</small></td>");
    }

    private static Html ChangeCells(MetricEstimate each)
    {
        var difference = each.Difference;
        var interval = difference.High - difference.Mean is > 1e-9 and var spread
            ? $"{(difference.Mean > 0 ? "+" : "")}{each.Show(difference.Mean)} ± {each.Show(spread)}"
            : "";
        var star = difference.IsBeyondNoise ? " *" : "";
        var change = Html.Of($"""<span class="{StyleOf(each)}">{each.Change}{star}</span>""");
        return Html.Of($"<td>{each.Show(each.Value.Mean)}</td><td>{change}<small>{interval}</small></td>");
    }

    private static string StyleOf(MetricEstimate each)
    {
        if (!each.Difference.IsBeyondNoise || Neither.Contains(each.Metric.Name))
        {
            return "note";
        }

        return (each.Difference.Mean > 0) == MoreIsBetter.Contains(each.Metric.Name) ? "better" : "worse";
    }

    private IEnumerable<string> Failures() =>
        comparison.Failures.Any()
            ?
            [
                $"Not every run was sound. "
                    + $"The figures below are of {comparison.Counted} of {comparison.Replications} replications.",
                .. comparison.Failures.Take(10),
            ]
            : [];

    private Html Table()
    {
        var headings = comparison.Policies.Select(
            (policy, i) =>
                i == 0 ? Html.Of($"<th>{policy.Policy}</th>") : Html.Of($"<th>{policy.Policy}</th><th>change</th>")
        );
        var rows = comparison.Rows.Select(Row);
        var key =
            comparison.Counted > 1
                ? "Means, with 95 % intervals by Student's t. Changes are paired, run by run. "
                    + "A star marks one whose interval excludes zero: green for the better, red for the worse."
                : "With one replication there is no telling a change from noise.";
        return Html.Of(
            $"""
            <p class="note">{key}</p>
            <div class="scroll"><table><thead><tr><th>Metric</th>{Html.Join(headings)}</tr></thead><tbody>
            {Html.Join(rows)}</tbody></table></div>
            """
        );
    }

    private Html Spread()
    {
        var rows = comparison
            .Rows.Where(row =>
                Verdict.HeadlinesOf(comparison).Contains(row[0].Metric.Name)
                && row.Exists(each => each.Values.Any(value => value != 0))
            )
            .ToList();
        return comparison.Counted < 2
            ? Html.Empty
            : Html.Of(
                $"""
                <h2>Spread over replications</h2>
                {Page.Figures(
                    rows.Select(row =>
                        (SpreadFigure.Draw(comparison, row, PanelWidth), $"{row[0].Metric.Label} in each replication")
                    )
                )}
                """
            );
    }
}
