using TrainSim.Controllers.Planning;

namespace TrainSim.Controllers.Optimal;

/// <summary>The smoothed cost of one train's path as it now is, and the quadratic models of its stages.</summary>
internal sealed class TrainCost
{
    private readonly StageCosts<Plain> trial;
    private readonly StageCosts<Dual> modelling;

    /// <param name="problem">The train.</param>
    /// <param name="weights">What each objective costs.</param>
    /// <param name="leader">Which of the trains being planned sets the first authority, or −1.</param>
    /// <param name="penalty">ρ for a constraint, for each m/s², m/s or s by which it is broken.</param>
    public TrainCost(TrainProblem problem, Weights weights, int leader, double penalty)
    {
        Problem = problem;
        Models = new StageModel[problem.Stages.Length];
        trial = new(problem, weights, leader, penalty, Models);
        modelling = new(problem, weights, leader, penalty, Models);
    }

    public TrainProblem Problem { get; }

    public StageModel[] Models { get; }

    /// <summary>
    /// Comfort, traction energy and mode changes at the last <see cref="Evaluate"/>: the size of what there is to save.
    /// </summary>
    public double Effort => trial.Effort;

    /// <summary>How many hinges the last <see cref="Evaluate"/> met.</summary>
    public int Hinges => trial.Hinges;

    public double Evaluate(double mu) => trial.Sum(mu, share: 0);

    /// <summary>The same after a share of a step. It also moves the multipliers on, and fills in the <see cref="Models"/>.</summary>
    public double Remodel(double mu, double share) => modelling.Sum(mu, share);
}
