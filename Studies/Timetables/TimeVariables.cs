using Google.OrTools.Sat;

namespace TrainSim.Studies.Timetables;

/// <summary>
/// The solver's variables for every pattern's times, and the truth of "this happens no later than that".
/// </summary>
internal sealed class TimeVariables
{
    private readonly CpModel model;
    private readonly TimetableProblem problem;

    /// <summary>Every time at its earliest, and at its latest.</summary>
    private readonly (Timing[] Timings, long[][] Departures) least,
        most;

    private readonly Dictionary<(Moment, Moment), IntVar> differences = [];
    private readonly Dictionary<(Moment, Moment, long), BoolVar> orders = [];

    public TimeVariables(CpModel model, TimetableProblem problem)
    {
        this.model = model;
        this.problem = problem;
        least.Timings = problem.EarliestTimings;
        most.Timings = problem.LatestTimings;
        least.Departures = problem.Departures(least.Timings);
        most.Departures = problem.Departures(most.Timings);
        IntVar[][] Between(Func<(Timing[] Timings, long[][] Departures), int, long[]> of) =>
            [
                .. problem.Patterns.Select(
                    (_, i) => of(least, i).Zip(of(most, i), (low, high) => model.NewIntVar(low, high, "")).ToArray()
                ),
            ];
        Departures = Between((all, i) => all.Departures[i]);
        Margins = Between((all, i) => all.Timings[i].Margins);
        Dwells = Between((all, i) => all.Timings[i].Dwells);
        foreach (var (i, pattern) in problem.Patterns.Index())
        {
            foreach (var leg in pattern.Legs.Skip(1))
            {
                model.Add(
                    Departures[i][leg]
                        == Departures[i][leg - 1]
                            + Margins[i][leg - 1]
                            + Dwells[i][leg]
                            + (pattern.Runs[leg - 1] + pattern.LeastDwells[leg])
                );
            }
        }
    }

    /// <summary>By pattern and leg.</summary>
    public IntVar[][] Departures { get; }

    public IntVar[][] Margins { get; }

    public IntVar[][] Dwells { get; }

    public LinearExpr At(Moment moment) =>
        Departures[moment.Pattern][moment.Leg]
        + moment.Ticks
        + ((moment.TakesMargin ? 1 : 0) * Margins[moment.Pattern][moment.Leg]);

    /// <summary>
    /// The weighted count of lags for which one moment, less another, is at most the lag. Those that no choice of times
    /// can change are constants.
    /// </summary>
    public LinearExpr CountAtMost(Moment one, Moment other, IEnumerable<(long Lag, long Weight)> lags)
    {
        // The lags hold the trips' starts, so the trips of a pattern can share variables.
        one = one with { Start = null };
        other = other with { Start = null };
        var (low, high) =
            one == other
                ? (0, 0)
                : (
                    one.In(least.Timings, least.Departures) - other.In(most.Timings, most.Departures),
                    one.In(most.Timings, most.Departures) - other.In(least.Timings, least.Departures)
                );
        var count = LinearExpr.NewBuilder();
        foreach (var (lag, weight) in lags.Where(each => each.Lag >= low))
        {
            _ = lag >= high ? count.Add(weight) : count.AddTerm(AtMost(one, other, lag, low, high), weight);
        }

        return count;
    }

    public Timing[] Read(CpSolver solver) =>
        [
            .. problem.Patterns.Select(
                (_, i) =>
                    new Timing(
                        solver.Value(Departures[i][0]),
                        [.. Margins[i].Select(solver.Value)],
                        [.. Dwells[i].Select(solver.Value)]
                    )
            ),
        ];

    /// <summary>Starts the next search from a solution.</summary>
    public void Hint(CpSolver solver)
    {
        model.ClearHints();
        model.Model.SolutionHint = new()
        {
            Vars = { Enumerable.Range(0, solver.Response!.Solution.Count) },
            Values = { solver.Response.Solution },
        };
    }

    private BoolVar AtMost(Moment one, Moment other, long lag, long low, long high)
    {
        if (!differences.TryGetValue((one, other), out var difference))
        {
            difference = model.NewIntVar(low, high, "");
            differences[(one, other)] = difference;
            model.Add(difference == At(one) - At(other));
        }

        if (!orders.TryGetValue((one, other, lag), out var holds))
        {
            holds = model.NewBoolVar("");
            orders[(one, other, lag)] = holds;
            model.Add(difference <= lag).OnlyEnforceIf(holds);
            model.Add(difference > lag).OnlyEnforceIf(holds.Not());
        }

        return holds;
    }
}
