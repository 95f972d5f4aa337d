using System.Runtime.InteropServices;
using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Protection;

namespace TrainSim.Simulator.Control;

/// <summary>
/// What a train's driver chose, step by step, on the last few legs that were rehearsed with nothing in its way. Every
/// policy of a chain rehearses the same run, and the legs after the next stop are rehearsed again and again, so most
/// steps are known already.
/// </summary>
internal sealed class FreeRun(Course course, BufferApproach? bufferApproach)
{
    /// <summary>The one that the train is on, and as many as an outlook reaches beyond that.</summary>
    private const int MostLegs = 4;

    private readonly Driver driver = new(course, TemporaryLimits.None);

    /// <summary>The latest to be used comes last.</summary>
    private readonly List<KnownLeg> legs = new(MostLegs);

    public Course Course => course;

    /// <summary>What is known of a leg that starts with a motion; perhaps nothing yet.</summary>
    public KnownLeg LegFrom(in Motion motion)
    {
        var leg = Find(motion) ?? BlankLeg(motion);
        legs.Remove(leg);
        legs.Add(leg);
        return leg;
    }

    /// <summary>The acceleration of a train that runs to a mark with nothing in its way but a buffer stop.</summary>
    /// <param name="motion">Its state.</param>
    /// <param name="mark">m along its path.</param>
    /// <param name="leg">The leg that it is on.</param>
    /// <param name="step">How many free steps of that led to this one; −1 if it has been held back on the way.</param>
    public double Acceleration(in Motion motion, double mark, KnownLeg leg, int step)
    {
        var known = CollectionsMarshal.AsSpan(leg.Steps);
        var isKnown = (uint)step < known.Length && known[step].IsFrom(motion, mark);
        return isKnown ? known[step].Acceleration : Decide(motion, mark, leg, step);
    }

    public double GradientAhead(in Motion motion) => driver.GradientAhead(motion);

    private KnownLeg? Find(in Motion start)
    {
        foreach (var leg in legs)
        {
            if (leg.Start == start)
            {
                return leg;
            }
        }

        return null;
    }

    /// <summary>
    /// A new leg, or the one longest unused. A rehearsal may still be on that, which does no harm: a step is only taken
    /// as known if it is from the very same motion.
    /// </summary>
    private KnownLeg BlankLeg(in Motion start)
    {
        var leg = legs.Count < MostLegs ? new() : legs[0];
        leg.Start = start;
        leg.Steps.Clear();
        return leg;
    }

    private double Decide(in Motion motion, double mark, KnownLeg leg, int step)
    {
        var command = bufferApproach?.CommandAt(motion) ?? Command.Unrestricted;
        var acceleration = driver.Decide(motion, new(mark, LimitedBy.Station), command, 0).Acceleration;
        if (step == leg.Steps.Count)
        {
            leg.Steps.Add(new(motion, mark, acceleration));
        }

        return acceleration;
    }

    internal sealed class KnownLeg
    {
        public Motion Start { get; set; }

        public List<KnownStep> Steps { get; } = new(128);
    }

    internal readonly record struct KnownStep(Motion From, double Mark, double Acceleration)
    {
        public bool IsFrom(in Motion motion, double mark) =>
            From.Distance == motion.Distance
            && From.Speed == motion.Speed
            && From.Acceleration == motion.Acceleration
            && Mark == mark;
    }
}
