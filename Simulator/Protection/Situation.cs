using TrainSim.Simulator.Driving;

namespace TrainSim.Simulator.Protection;

/// <summary>
/// The end of the track that a train may use, m along its path, and what lies there. It is taken as a standing tail.
/// </summary>
internal readonly record struct Authority(double End, LimitedBy Reason);

/// <summary>All that protection knows of a train when it commands it.</summary>
/// <param name="Motion">An upper bound on its motion when the command takes effect.</param>
/// <param name="Rearmost">The furthest back that its true head can be, m.</param>
/// <param name="Authority">How far it may go.</param>
internal readonly record struct Situation(Motion Motion, double Rearmost, Authority Authority)
{
    /// <summary>
    /// Its motion then if no command is lost. Null where that is <see cref="Motion"/>, or as good as: with no loss, or no
    /// latency.
    /// </summary>
    public Motion? Likely { get; init; }

    /// <summary>The speed of the command in force, m/s, if it is known. It only tells a search where to begin.</summary>
    public double? Commanded { get; init; }

    /// <summary>From the head to the end of the authority, m.</summary>
    public double Room => Authority.End - Motion.Distance;
}

/// <summary>
/// What is asked of protection: a speed, m/s, and the rates at which to reach it from below and from above, m/s².
/// </summary>
internal readonly record struct SpeedRequest(double Speed, double Acceleration, double Braking);
