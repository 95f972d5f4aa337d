namespace TrainSim.PowerModel.Learning;

/// <summary>A function to minimise, whose gradient is known.</summary>
internal interface ISmoothFunction
{
    /// <summary>Returns the value at a point, and fills in the gradient there.</summary>
    double Evaluate(ReadOnlySpan<double> point, Span<double> gradient);
}
