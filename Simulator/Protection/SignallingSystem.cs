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
    /// <param name="switches">
    /// Where its locks begin. A fixed block ends at each, and where a train must stand for one or for a buffer stop.
    /// </param>
    public static SignallingSystem For(
        SignallingSettings settings,
        Course course,
        SafeDistance safeDistance,
        IReadOnlyList<double> switches
    ) =>
        settings.IsFixedBlock
            ? new FixedBlock(settings, course, safeDistance, switches)
            : new MovingBlock(settings, course, safeDistance);

    /// <summary>The least authority under which the next command would let a train take an acceleration.</summary>
    public abstract double AuthorityWanted(in Motion motion, double acceleration, double rearmost);

    /// <summary>Where the track counts as occupied from, for a tail at a place.</summary>
    public abstract double OccupiedFrom(double tail);

    /// <summary>How far a reported head surely gets in the end, under an authority that ends at a place.</summary>
    public abstract double SureReach(double end);
}
