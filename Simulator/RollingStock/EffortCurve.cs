namespace TrainSim.Simulator.RollingStock;

/// <summary>The most force that the motors give, or take back, at each speed.</summary>
internal sealed class EffortCurve
{
    private readonly double[] speeds;
    private readonly double[] forces;

    private EffortCurve(double[] speeds, double[] forces, double maxEffort, double maxPower)
    {
        this.speeds = speeds;
        this.forces = forces;
        MaxEffort = Math.Min(maxEffort, forces.Length > 0 ? forces.Max() : maxEffort);
        MaxPower = maxPower;
    }

    /// <summary>N.</summary>
    public double MaxEffort { get; }

    /// <summary>W, at the wheel.</summary>
    public double MaxPower { get; }

    /// <summary>The fastest that force changes with speed, N/(m/s).</summary>
    public double SteepestSlope =>
        Enumerable
            .Range(1, Math.Max(0, speeds.Length - 1))
            .Select(i => Math.Abs(forces[i] - forces[i - 1]) / (speeds[i] - speeds[i - 1]))
            .Append(double.IsFinite(MaxEffort) ? MaxEffort * MaxEffort / MaxPower : 0)
            .Max();

    /// <summary>Constant effort up to the base speed, and constant power above it.</summary>
    public static EffortCurve Rated(double maxEffort, double maxPower) => new([], [], maxEffort, maxPower);

    /// <summary>Straight lines between points of rising speed, and level beyond the first and last.</summary>
    public static EffortCurve Tabulated(IReadOnlyList<(double Speed, double Force)> points) =>
        new(
            [.. points.Select(point => point.Speed)],
            [.. points.Select(point => point.Force)],
            double.PositiveInfinity,
            double.PositiveInfinity
        );

    /// <summary>The same curve, with either rating replaced.</summary>
    public EffortCurve With(double? maxEffort, double? maxPower) =>
        new(speeds, forces, maxEffort ?? MaxEffort, maxPower ?? MaxPower);

    public double At(double speed)
    {
        var effort = speeds.Length == 0 ? MaxEffort : Math.Min(MaxEffort, Interpolate(speed));
        return effort * speed > MaxPower ? MaxPower / speed : effort;
    }

    /// <summary>
    /// A quick test that a force is there at every speed up to one. It may say no when the answer is yes.
    /// </summary>
    public bool SurelyGives(double force, double speed) =>
        force <= 0 || (speeds.Length == 0 && force <= MaxEffort && force * speed <= MaxPower);

    /// <summary>The most power at the wheel up to a speed, W, sought in a hundred steps.</summary>
    public double PeakPower(double topSpeed) =>
        Enumerable.Range(1, 100).Select(step => topSpeed * step / 100).Max(speed => speed * At(speed));

    private double Interpolate(double speed)
    {
        var found = speeds.AsSpan().BinarySearch(speed);
        var above = found >= 0 ? found : ~found;
        if (above == 0 || above == speeds.Length)
        {
            return above == 0 ? forces[0] : forces[^1];
        }

        var share = (speed - speeds[above - 1]) / (speeds[above] - speeds[above - 1]);
        return double.Lerp(forces[above - 1], forces[above], share);
    }
}
