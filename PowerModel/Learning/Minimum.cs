namespace TrainSim.PowerModel.Learning;

/// <summary>How a minimisation ended.</summary>
internal enum MinimumStatus
{
    /// <summary>The gradient is within the tolerance.</summary>
    Converged,

    /// <summary>No step, however short, lowers the function: rounding has the last word.</summary>
    NoProgress,

    OutOfGradients,
}

/// <summary>The outcome of a minimisation, with how often each safeguard acted.</summary>
internal sealed record Minimum(MinimumStatus Status, double Value, double GradientNorm, int Iterations, int Gradients)
{
    /// <summary>Steps that followed negative curvature to the edge of the trust region.</summary>
    public int NegativeCurvatureSteps { get; init; }

    /// <summary>Steps that were judged by the linear model.</summary>
    public int SteepestDescentSteps { get; init; }

    public bool UsedCentralDifferences { get; init; }
}
