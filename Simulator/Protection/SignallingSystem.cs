using TrainSim.Simulator.Driving;

namespace TrainSim.Simulator.Protection;

/// <summary>Turns a request into a command that is safe whatever was asked.</summary>
internal abstract class VitalLayer
{
    public abstract Command Decide(in Situation situation, in SpeedRequest request);
}

/// <summary>A system of signalling, as it applies to one kind of train on one alignment. It has no state.</summary>
internal abstract class SignallingSystem : VitalLayer
{
    /// <param name="settings">Which system.</param>
    /// <param name="course">The train and its track.</param>
    /// <param name="safeDistance">The same train's.</param>
    /// <param name="foulingPoints">
    /// Of the switches that trains must be able to draw up to. A fixed block ends where they then stand, and likewise
    /// before a buffer stop.
    /// </param>
    public static SignallingSystem For(
        SignallingSettings settings,
        Course course,
        SafeDistance safeDistance,
        IEnumerable<double> foulingPoints
    ) =>
        settings.IsFixedBlock
            ? new FixedBlock(
                settings,
                course,
                safeDistance,
                foulingPoints.Append(course.Alignment.BufferStop).Where(double.IsFinite)
            )
            : new MovingBlock(settings, course, safeDistance);

    /// <summary>The least authority under which the next command would let a train take an acceleration.</summary>
    public abstract double AuthorityWanted(in Motion motion, double acceleration, double rearmost);

    /// <summary>Where the track counts as occupied from, for a tail at a place.</summary>
    public abstract double OccupiedFrom(double tail);

    /// <summary>How far a reported head surely gets in the end, under an authority that ends at a place.</summary>
    public abstract double SureReach(double end);
}
