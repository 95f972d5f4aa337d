using TrainSim.Simulator.Protection;
using TrainSim.Simulator.RollingStock;

namespace TrainSim.Simulator.Control;

/// <summary>
/// How a policy wants a train to run. The train never exceeds its own limits, so any of these may be infinite.
/// </summary>
public readonly record struct Wish
{
    /// <summary>Makes a wish. No value may be negative or NaN.</summary>
    public Wish(double speed, double acceleration = double.PositiveInfinity, double braking = double.PositiveInfinity)
    {
        if (!(speed >= 0 && acceleration >= 0 && braking >= 0))
        {
            throw Invalid(speed, acceleration, braking);
        }

        Speed = speed;
        Acceleration = acceleration;
        Braking = braking;
    }

    /// <summary>As fast as the train can go.</summary>
    public static Wish Unrestricted { get; } = new(double.PositiveInfinity);

    /// <summary>The speed to run at, m/s. It is rounded down to a speed step.</summary>
    public double Speed { get; }

    /// <summary>The rate at which to reach that speed from below, m/s².</summary>
    public double Acceleration { get; }

    /// <summary>
    /// The rate at which to reach it from above, m/s². Limits, stops and protection brake as hard as they need to.
    /// </summary>
    public double Braking { get; }

    internal bool IsUnrestricted =>
        double.MinNative(Speed, double.MinNative(Acceleration, Braking)) == double.PositiveInfinity;

    internal SpeedRequest Request => new(Speed, Acceleration, Braking);

    /// <summary>
    /// The wish for one acceleration, of either sign, at a speed: that rate, toward a speed that is just out of reach.
    /// </summary>
    public static Wish AtRate(double speed, double acceleration) =>
        acceleration < 0 ? new(Math.Max(0, speed - 1), 0, -acceleration) : new(double.PositiveInfinity, acceleration);

    /// <summary>The wish under which neither motors nor brakes act.</summary>
    internal static Wish Coasting(TrainType train, double speed, double gradient) =>
        AtRate(speed, Dynamics.Coasting(train, speed, gradient));

    /// <summary>
    /// The slower of two wishes for a train at a speed. Softer braking is faster, so of two that brake the harder rate
    /// is kept.
    /// </summary>
    internal Wish Lowered(in Wish other, double speed)
    {
        var slower = other.Speed < Speed ? other : this;
        var bothBrake = Speed < speed && other.Speed < speed;
        var braking = bothBrake ? Math.Max(Braking, other.Braking) : slower.Braking;
        return new(Math.Min(Speed, other.Speed), Math.Min(Acceleration, other.Acceleration), braking);
    }

    private static ArgumentException Invalid(double speed, double acceleration, double braking) =>
        new($"A wish needs a speed and rates of at least 0, not {speed}, {acceleration} and {braking}.");
}
