using System.Runtime.CompilerServices;
using static System.Double;

namespace TrainSim.Simulator.RollingStock;

/// <summary>
/// The equation of motion and the power that goes with it (docs/model.md). All that moves or plans a train uses these.
/// </summary>
internal static class Dynamics
{
    /// <summary>Standard gravity, m/s².</summary>
    public const double Gravity = 9.80665;

    /// <summary>The mass that resists acceleration, kg.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Inertia(TrainType train) => (train.Mass * train.RotatingMassFactor) + train.Payload;

    /// <summary>
    /// The force that only keeps the speed, N. Railway grades are small, so the sine of the angle is taken as the
    /// gradient.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Drag(TrainType train, double speed, double gradient) =>
        train.Resistance.At(speed) + ((train.Mass + train.Payload) * Gravity * gradient);

    /// <summary>The force at the wheel that gives an acceleration, N; negative when braking.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Force(TrainType train, double speed, double gradient, double acceleration) =>
        (Inertia(train) * acceleration) + Drag(train, speed, gradient);

    /// <summary>The acceleration with neither motors nor brakes, m/s².</summary>
    public static double Coasting(TrainType train, double speed, double gradient) =>
        -Drag(train, speed, gradient) / Inertia(train);

    /// <summary>The acceleration with the motors at their utmost, m/s².</summary>
    public static double FullTraction(TrainType train, double speed, double gradient) =>
        (train.Traction.At(speed) - Drag(train, speed, gradient)) / Inertia(train);

    /// <summary>
    /// The power asked of the line, W; negative when the train offers some back. Friction takes what regeneration
    /// cannot.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Demand(TrainType train, double speed, double force) =>
        train.AuxiliaryPower
        + (
            force >= 0
                ? force * speed / train.TractionEfficiency
                : -MinNative(-force, train.Regeneration.At(speed)) * speed * train.RegenEfficiency
        );
}
