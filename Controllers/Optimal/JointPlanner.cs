using TrainSim.Controllers.Planning;

namespace TrainSim.Controllers.Optimal;

/// <summary>
/// Plans trains together by an interior-point method: Newton steps on the smoothed cost, with less smoothing each time
/// they have done their work.
/// </summary>
internal sealed class JointPlanner(Weights weights) : IPlanner
{
    private const int MostIterations = 80;

    /// <summary>How many times the last share of a joint step the next search may start at.</summary>
    private const double MostGrowth = 4;

    public int MostTrains { get; init; } = 5;

    public double StageTime => 2.5;

    public PlanResult Plan(IReadOnlyList<TrainProblem> trains)
    {
        // What one start and stop costs each train: the scale of the problem where the paths themselves cost next to
        // nothing.
        var size = trains.Sum(train => weights.OfAStart(train.Type));
        var penalty = (1000 * weights.Delay * trains.Count) + (100 * size);
        TrainCost[] costs =
        [
            .. trains.Select(train => new TrainCost(train, weights, LeaderOf(train, trains), penalty)),
        ];
        Riccati riccati = new(costs);
        double Effort() => Math.Max(costs.Sum(cost => cost.Effort), 0.05 * size);

        Evaluate(costs, 1);
        var isJoint = trains.Count > 1;
        Smoothing smoothing = new(trains.All(train => train.IsWarm), isJoint, Effort(), costs.Sum(cost => cost.Hinges));
        var share = 0.0;
        for (var iteration = 1; iteration <= MostIterations; iteration++)
        {
            var cost = costs.Sum(train => train.Remodel(smoothing.Mu, share));
            var fall = riccati.Solve();
            if (!double.IsFinite(cost + fall))
            {
                return new(PlanStatus.Failed, iteration, smoothing.Gap);
            }

            // Coupled trains mostly take short steps, and a share far above the last is not worth trying.
            var longest = isJoint && share > 0 ? Math.Min(1, MostGrowth * share) : 1;
            (share, var gained) = Search(costs, riccati, smoothing.Mu, cost, fall, longest);
            if (smoothing.IsDoneAfter(share, fall, gained, Effort()))
            {
                return new(PlanStatus.Solved, iteration, smoothing.Gap);
            }
        }

        return new(PlanStatus.Inaccurate, MostIterations, smoothing.Gap);
    }

    private static int LeaderOf(TrainProblem train, IReadOnlyList<TrainProblem> trains) =>
        train.Authorities is [{ IsRival: false } ahead, ..]
            ? trains.TakeWhile(other => other != train).Select(other => other.Path).ToList().IndexOf(ahead.Path)
            : -1;

    private static double Evaluate(TrainCost[] costs, double mu) => costs.Sum(cost => cost.Evaluate(mu));

    /// <summary>
    /// Takes the longest share of the step, by halving, that lowers the cost enough. Returns it and the gain, or zeros.
    /// </summary>
    private static (double Share, double Gained) Search(
        TrainCost[] costs,
        Riccati riccati,
        double mu,
        double cost,
        double fall,
        double longest
    )
    {
        for (var share = longest; share > 1e-4; share /= 2)
        {
            riccati.Take(share);
            if (cost - Evaluate(costs, mu) is var gained && gained >= 1e-4 * share * fall)
            {
                return (share, gained);
            }
        }

        riccati.Undo();
        Evaluate(costs, mu);
        return (0, 0);
    }
}
