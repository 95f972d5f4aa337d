using Google.OrTools.Sat;

namespace TrainSim.Studies.Timetables;

/// <summary>
/// A timetable from the solver, and the least that any other can cost. It is proven if it is known to be the best.
/// </summary>
internal sealed record Solution(Timing[] Timings, bool IsProven, double Bound);

/// <summary>
/// A <see cref="TimetableProblem"/> for OR-Tools' CP-SAT. It runs on one thread and stops on its own count of work, so
/// that it always gives the same answer.
/// </summary>
internal sealed class IntegerProgram
{
    /// <summary>
    /// The solver takes whole numbers, so costs are counted in this share of the dearest price of a tick.
    /// </summary>
    private const double Resolution = 1e-4;

    private readonly CpModel model = new();
    private readonly TimetableProblem problem;
    private readonly TimeVariables times;
    private readonly IntVar buffer;
    private readonly LinearExpr cost;

    /// <summary>The trains of each kind.</summary>
    private readonly List<LinearExpr> fleets = [];
    private readonly double unit,
        effort;
    private readonly CancellationToken cancellation;

    public IntegerProgram(TimetableProblem problem, double effort, CancellationToken cancellation)
    {
        this.problem = problem;
        this.effort = effort;
        this.cancellation = cancellation;
        times = new(model, problem);
        unit = Resolution * Math.Max(1e-9, problem.ExcessCost / 1e4) * problem.Grid.Interval;
        buffer = model.NewIntVar(-problem.Grid.Ticks(86_400), problem.Grid.Ticks(TimetableProblem.MostBuffer), "");
        foreach (var conflict in problem.Conflicts)
        {
            KeepApart(conflict);
        }

        foreach (var encounter in problem.Encounters)
        {
            KeepApart(encounter);
        }

        KeepLayovers();
        cost = LinearExpr.Sum([
            .. problem.Patterns.Select(Running),
            .. problem.Termini.GroupBy(terminus => terminus.Train, Trains, FleetCost),
            .. problem.Transfers.Select(transfer =>
                Units(problem.Prices.Transfers * problem.Grid.Interval) * Wait(transfer)
            ),
        ]);
    }

    /// <summary>Told of the work that each search took, by the solver's own count.</summary>
    public Action<double>? OnWork { get; init; }

    /// <summary>
    /// The timetable with most time between its closest trains, which may be less than none. It always exists; null if
    /// the solver ran out of work first.
    /// </summary>
    public Solution? Roomiest(long enough)
    {
        var room = model.NewIntVar(-problem.Grid.Ticks(86_400), enough, "");
        model.Add(room <= buffer);
        return Minimise(-room, 6)?.Solution;
    }

    /// <summary>
    /// The cheapest with a buffer that <see cref="Roomiest"/> has shown to be possible. Of equals it takes the
    /// roomiest, and then the nearest to the given one.
    /// </summary>
    public Solution? Cheapest(long leastBuffer)
    {
        model.Add(buffer >= leastBuffer);
        if (Minimise(cost, 8) is not var (cheapest, units))
        {
            return null;
        }

        model.Add(cost <= units);
        var tidy = Minimise(
            Shifts() - (problem.Patterns.Sum(pattern => pattern.Latest - pattern.Earliest + 1) * buffer),
            2
        );
        return cheapest with { Timings = (tidy?.Solution ?? cheapest).Timings, Bound = unit * cheapest.Bound };
    }

    /// <summary>The one nearest to the given timetable that has some margins and a buffer.</summary>
    public Solution? Nearest(Timing[] margins, long leastBuffer)
    {
        model.Add(buffer >= leastBuffer);
        times
            .Margins.Zip(margins)
            .SelectMany(each => each.First.Zip(each.Second.Margins))
            .ToList()
            .ForEach(leg => model.Add(leg.First == leg.Second));
        return Minimise(
            Shifts() + (problem.Patterns.Count * LinearExpr.Sum(times.Dwells.SelectMany(own => own))),
            1
        )?.Solution;
    }

    /// <summary>The one nearest to some times that has a buffer and needs no more than so many trains.</summary>
    public Solution? NearestTo(Timing[] timings, long leastBuffer, int mostTrains)
    {
        model.Add(buffer >= leastBuffer);
        model.Add(LinearExpr.Sum(fleets) <= mostTrains);
        IntVar Distance(IntVar time, long wanted)
        {
            var distance = model.NewIntVar(0, int.MaxValue, "");
            model.AddAbsEquality(distance, time - wanted);
            return distance;
        }

        var distances = timings.SelectMany(
            (timing, i) =>
                times.Dwells[i].Zip(timing.Dwells, Distance).Append(Distance(times.Departures[i][0], timing.First))
        );
        return Minimise(LinearExpr.Sum([.. distances]), 1)?.Solution;
    }

    /// <summary>
    /// The one with as much margin as fits, shared fairly: the first seconds of any leg count for more than the last of
    /// another. Null if none fits.
    /// </summary>
    public Solution? Loosest()
    {
        model.Add(buffer >= 0);
        var steps = times
            .Margins.SelectMany(own => own)
            .SelectMany(margin =>
                Enumerable
                    .Range(0, 7)
                    .Select(power =>
                    {
                        var part = model.NewIntVar(0, problem.Grid.Ticks(2 << power), "");
                        model.Add(part <= margin);
                        return part;
                    })
            );
        return Minimise(-LinearExpr.Sum([.. steps]), 4)?.Solution;
    }

    private long Units(double price) => (long)Math.Round(price / unit);

    private (Solution Solution, long Value)? Minimise(LinearExpr objective, double work)
    {
        model.Minimize(objective);
        using CpSolver solver = new()
        {
            StringParameters = $"num_workers:1 max_deterministic_time:{work * effort} catch_sigint_signal:false",
        };
        using var stopping = cancellation.Register(solver.StopSearch);
        var status = solver.Solve(model);
        cancellation.ThrowIfCancellationRequested();
        OnWork?.Invoke(solver.Response!.DeterministicTime);
        if (status is not (CpSolverStatus.Optimal or CpSolverStatus.Feasible))
        {
            return status != CpSolverStatus.ModelInvalid
                ? null
                : throw new InvalidOperationException($"The timetable's program is {status}: {model.Validate()}");
        }

        times.Hint(solver);
        return (
            new(times.Read(solver), status == CpSolverStatus.Optimal, solver.BestObjectiveBound),
            solver.Value(objective)
        );
    }

    private void KeepApart(Conflict conflict)
    {
        var lags = conflict.Lags;
        var gaps = conflict.Lags.Skip(1).Select(_ => model.NewBoolVar("")).ToList();
        var (low, high) = (model.NewIntVar(lags[0], lags[^2], ""), model.NewIntVar(lags[1], lags[^1], ""));
        model.AddExactlyOne(gaps);
        model.Add(low == LinearExpr.WeightedSum(gaps, lags[..^1]));
        model.Add(high == LinearExpr.WeightedSum(gaps, lags[1..]));
        Array.ForEach(conflict.OneFirst, spacing => Follow(spacing, conflict.One, conflict.Other, high));
        Array.ForEach(conflict.OtherFirst, spacing => Follow(spacing, conflict.Other, conflict.One, -low));
    }

    private void KeepApart(Encounter encounter)
    {
        var isOneFirst = model.NewBoolVar("");
        Array.ForEach(encounter.OneFirst, succession => Keep(succession, buffer).OnlyEnforceIf(isOneFirst));
        Array.ForEach(encounter.OtherFirst, succession => Keep(succession, buffer).OnlyEnforceIf(isOneFirst.Not()));
    }

    /// <summary>They give way as far as the buffer is negative, so that there is always a roomiest timetable.</summary>
    private void KeepLayovers()
    {
        foreach (var rule in problem.LayoverRules)
        {
            var shortfall = model.NewIntVar(-problem.Grid.Ticks(86_400), 0, "");
            model.AddMinEquality(shortfall, [buffer, LinearExpr.Constant(0)]);
            Keep(rule, shortfall);
        }
    }

    private Constraint Keep(Succession succession, IntVar spare)
    {
        var (earlier, later, _, eighths) = succession;
        var between = times.At(later) - times.At(earlier) - spare;
        return model.Add(Spacing.Whole * between >= eighths * times.Margins[earlier.Pattern][earlier.Leg]);
    }

    private void Follow(Spacing spacing, int leader, int follower, LinearExpr lag) =>
        model.Add(
            Spacing.Whole
                * (
                    times.Departures[follower][spacing.FollowerLeg]
                    + lag
                    - times.Departures[leader][spacing.LeaderLeg]
                    - spacing.Ticks
                    - buffer
                )
                >= spacing.Eighths * times.Margins[leader][spacing.LeaderLeg]
        );

    private LinearExpr Running(Pattern pattern, int index) =>
        pattern.Starts.Length
        * LinearExpr.Sum(
            pattern.Legs.Select(leg =>
            {
                var curve = pattern.Energy[leg];
                var margin = times.Margins[index][leg];
                var price = problem.Prices.Energy;
                var most =
                    curve.Lines.Max(line => Math.Abs(Units(price * line.Slope))) * (pattern.MostMargins[leg] + 1);
                var energy = model.NewIntVar(-2 * most, 2 * most, "");
                curve
                    .Lines.ToList()
                    .ForEach(line =>
                        model.Add(
                            energy >= (Units(price * line.Slope) * margin) + Units(price * (line.AtNone - curve.At(0)))
                        )
                    );
                return energy + (Units(pattern.TickCost(problem.Prices)) * (margin + times.Dwells[index][leg]));
            })
        );

    /// <summary>At least, at each departure, the departures so far less the trains that have become ready.</summary>
    private IntVar Trains(Terminus terminus)
    {
        var trains = model.NewIntVar(0, terminus.Leaving.Sum(moment => StartsOf(moment).Length), "");
        foreach (
            var (leaving, start) in terminus.Leaving.SelectMany(moment =>
                StartsOf(moment).Select(start => (moment, start))
            )
        )
        {
            LinearExpr SoFar(Moment[] moments) =>
                LinearExpr.Sum(
                    moments.Select(moment =>
                        times.CountAtMost(moment, leaving, StartsOf(moment).Select(its => (start - its, 1L)))
                    )
                );
            model.Add(trains >= SoFar(terminus.Leaving) - SoFar(terminus.Ready));
        }

        return trains;
    }

    private LinearExpr FleetCost(string train, IEnumerable<IntVar> atTermini)
    {
        var trains = LinearExpr.Sum(atTermini);
        fleets.Add(trains);
        var trips = problem.Patterns.Sum(pattern => pattern.Starts.Length);
        var excess = model.NewIntVar(0, trips, "");
        model.Add(excess >= trains - problem.Scenario.Operations.Fleet.GetValueOrDefault(train, trips));
        return (Units(problem.Prices.Trains) * trains) + (Units(problem.ExcessCost) * excess);
    }

    /// <summary>
    /// For each arrival: the time to the first departure of all, and a headway more for each one that it misses.
    /// </summary>
    private LinearExpr Wait(Connection transfer) =>
        LinearExpr.Sum(
            StartsOf(transfer.Ready)
                .Select(start =>
                    times.At(transfer.Leaves)
                    - times.At(transfer.Ready)
                    - start
                    + times.CountAtMost(
                        transfer.Leaves,
                        transfer.Ready,
                        transfer
                            .Starts.Zip(transfer.Starts.Skip(1), (missed, next) => (start - missed - 1, next - missed))
                            .Append((start - transfer.Last - 1, transfer.Stranded))
                    )
                )
        );

    private long[] StartsOf(Moment moment) => problem.StartsOf(moment);

    private LinearExpr Shifts() =>
        LinearExpr.Sum(
            problem.Patterns.Select(
                (pattern, i) =>
                {
                    var distance = model.NewIntVar(0, pattern.Latest - pattern.Earliest + 1, "");
                    model.AddAbsEquality(distance, times.Departures[i][0] - pattern.Given);
                    return distance;
                }
            )
        );
}
