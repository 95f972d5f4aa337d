namespace TrainSim.Controllers.Optimal;

/// <summary>
/// Sets μ from step to step. It is kept as a gap: μ times the number of hinges, as a share of the effort. In a convex
/// problem that bounds what could still be saved.
/// </summary>
internal sealed class Smoothing
{
    /// <summary>
    /// At the start, from a first path and from an earlier plan; at the end; and the factor between levels.
    /// </summary>
    private const double ColdGap = 1,
        WarmGap = 0.2,
        FinalGap = 0.002,
        Factor = 5;

    /// <summary>
    /// At the end, for trains that are planned together. In a queue that plan is made again within seconds, long before
    /// the last per cent of it could be had.
    /// </summary>
    private const double FinalJointGap = 0.04;

    /// <summary>A share of the Newton step that shows too little smoothing.</summary>
    private const double Short = 0.1;

    /// <summary>Three steps running that each gain less than this share of the effort are not worth a fourth.</summary>
    private const double Idle = 0.001;

    private const int MostRetreats = 4;

    private readonly int hinges;
    private readonly double finalGap;

    /// <summary>
    /// A level is done with when a step promises less than this share of its gap. It is looser for a joint plan, as the
    /// final gap is.
    /// </summary>
    private readonly double tolerance;
    private int retreats;
    private int idleSteps;

    public Smoothing(bool isWarm, bool isJoint, double effort, int hinges)
    {
        this.hinges = hinges;
        finalGap = isJoint ? FinalJointGap : FinalGap;
        tolerance = isJoint ? 0.2 : 0.05;

        // A path behind another train starts hard against its safe distance, however good the earlier plan was.
        Gap = isWarm && !isJoint ? WarmGap : ColdGap;
        Mu = Gap * effort / hinges;
    }

    public double Gap { get; private set; }

    public double Mu { get; private set; }

    /// <summary>Takes in how a step went.</summary>
    /// <param name="share">How much of it was taken.</param>
    /// <param name="fall">How fast the cost fell at its start.</param>
    /// <param name="gained">By how much the cost fell.</param>
    /// <param name="effort">The size of the cost now.</param>
    public bool IsDoneAfter(double share, double fall, double gained, double effort)
    {
        idleSteps = gained < Idle * effort ? idleSteps + 1 : 0;
        if (share < Short && idleSteps == 0 && fall > Mu * hinges && retreats++ < MostRetreats)
        {
            // Far from the answer, a path that hugs a curved constraint can only creep along it. More smoothing lifts
            // it clear.
            Gap = Gap * Factor;
            Mu = Mu * Factor;
        }
        else if (share == 0 || idleSteps >= 3 || Math.Min(fall, gained / (share * share)) < tolerance * Mu * hinges)
        {
            if (Gap <= finalGap)
            {
                return true;
            }

            Gap = Math.Max(finalGap, Gap / Factor);
            idleSteps = 0;
            Mu = Math.Min(Mu, Gap * effort / hinges);
        }

        return false;
    }
}
