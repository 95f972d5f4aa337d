namespace TrainSim.PowerModel.Learning;

/// <summary>One row to learn from.</summary>
internal readonly record struct Example(float[] Features, double Label);

/// <summary>A fitted function. It never changes, so threads can share it.</summary>
internal interface IRegression
{
    double Predict(ReadOnlySpan<float> features);

    /// <summary>Whether its arrays fit together, and take so many features. One read from a file may not.</summary>
    bool IsWellFormed(int features);
}
