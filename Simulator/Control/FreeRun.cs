using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Protection;

namespace TrainSim.Simulator.Control;

/// <summary>
/// What a train's driver chose, step by step, when it was last rehearsed with nothing in its way. Every policy of a
/// chain rehearses the same run, and a standing train is rehearsed again and again, so most steps are known already.
/// </summary>
internal sealed class FreeRun(Course course, BufferApproach? bufferApproach)
{
    private readonly Driver driver = new(course, TemporaryLimits.None);
    private readonly List<(Motion From, double Mark, double Acceleration)> steps = new(256);

    public Course Course => course;

    /// <summary>Forgets the run, unless it began the same way.</summary>
    public void StartFrom(in Motion motion)
    {
        if (steps.Count > 0 && steps[0].From != motion)
        {
            steps.Clear();
        }
    }

    /// <summary>The acceleration of a train that runs to a mark with nothing in its way but a buffer stop.</summary>
    /// <param name="motion">Its state.</param>
    /// <param name="mark">m along its path.</param>
    /// <param name="step">How many free steps led to this one; −1 if it has been held back on the way.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Acceleration(in Motion motion, double mark, int step)
    {
        var known = CollectionsMarshal.AsSpan(steps);
        if (
            (uint)step < known.Length
            && known[step].From is var from
            && (from.Distance, from.Speed, from.Acceleration, known[step].Mark)
                == (motion.Distance, motion.Speed, motion.Acceleration, mark)
        )
        {
            return known[step].Acceleration;
        }

        var command = bufferApproach?.CommandAt(motion) ?? Command.Unrestricted;
        var acceleration = driver.Decide(motion, new(mark, LimitedBy.Station), command, 0).Acceleration;
        if (step == known.Length)
        {
            steps.Add((motion, mark, acceleration));
        }

        return acceleration;
    }

    public double GradientAhead(in Motion motion) => driver.GradientAhead(motion);
}
