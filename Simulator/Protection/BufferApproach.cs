using TrainSim.Simulator.Driving;

namespace TrainSim.Simulator.Protection;

/// <summary>What protection does to a lone train that runs up to a buffer stop, if its report is ahead of it.</summary>
internal sealed class BufferApproach(SignallingSystem signalling, Course course, double positionError)
{
    private static readonly SpeedRequest Everything = new(
        double.PositiveInfinity,
        double.PositiveInfinity,
        double.PositiveInfinity
    );

    private readonly Authority authority = new(course.Alignment.BufferStop, LimitedBy.BufferStop);

    /// <summary>How much further off the buffer stop must be for the train to reach its last mark, m.</summary>
    public double Shortfall => course.Alignment.Path.Length + positionError - signalling.SureReach(authority.End);

    /// <summary>Null if no buffer stop is near.</summary>
    public static BufferApproach? For(SignallingSystem signalling, Course course, SignallingSettings settings) =>
        double.IsFinite(course.Alignment.BufferStop) ? new(signalling, course, settings.PositionError) : null;

    public Command CommandAt(Motion motion)
    {
        var reported = motion with { Distance = motion.Distance + positionError };
        return signalling.Decide(new(reported, motion.Distance, authority), Everything);
    }
}
