using System.Runtime.CompilerServices;
using static System.Double;

namespace TrainSim.Simulator.Driving;

/// <summary>
/// Where a head is on its path (m), its speed (m/s), and the acceleration of the interval just ended (m/s²).
/// </summary>
internal readonly record struct Motion(double Distance, double Speed, double Acceleration)
{
    /// <summary>Speeds closer than this are equal, m/s. It covers rounding.</summary>
    public const double SpeedTolerance = 1e-7;

    public bool IsAtRest => Speed == 0;

    /// <summary>The motion after a steady acceleration. A train that stops on the way stays stopped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Motion After(double acceleration, double duration)
    {
        var speed = Speed + (acceleration * duration);
        return speed > SpeedTolerance || acceleration > 0
            ? new(Distance + ((Speed + speed) / 2 * duration), speed, acceleration)
            : new(Distance + (Speed / 2 * TimeMoving(acceleration, duration)), 0, 0);
    }

    /// <summary>For how much of a steady acceleration the train is moving, s.</summary>
    public double TimeMoving(double acceleration, double duration) =>
        acceleration < 0 ? MinNative(duration, Speed / -acceleration) : duration;
}
