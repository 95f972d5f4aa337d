namespace TrainSim.Simulator.Driving;

/// <summary>A condition that holds up to some value and fails above it.</summary>
internal interface ICeiling
{
    bool Allows(double value);
}

/// <summary>
/// Finds a ceiling. MathNet's root finders take delegates, which would allocate in the control cycle, and may land on
/// the unsafe side.
/// </summary>
internal static class Bisection
{
    /// <summary>
    /// The highest allowed value in a range, never above the true one and within <paramref name="resolution"/> of it;
    /// or else the range's floor.
    /// </summary>
    public static double Highest<T>(in T ceiling, double low, double high, double resolution)
        where T : struct, ICeiling, allows ref struct
    {
        if (high <= low || ceiling.Allows(high))
        {
            return high;
        }

        // A train on its braking curve has nothing to spare, and that is the usual case.
        if (!ceiling.Allows(low + resolution))
        {
            return low;
        }

        while (high - low > resolution)
        {
            var middle = (low + high) / 2;
            (low, high) = ceiling.Allows(middle) ? (middle, high) : (low, middle);
        }

        return low;
    }
}
