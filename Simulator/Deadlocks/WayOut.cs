using System.Runtime.InteropServices;

namespace TrainSim.Simulator.Deadlocks;

/// <summary>One grant of a way out.</summary>
/// <param name="Grant">The grant.</param>
/// <param name="State">The fingerprint of all ghosts just before it; 0 once that no longer holds.</param>
internal readonly record struct WayOutStep(Grant Grant, ulong State);

/// <summary>
/// An order of grants that gets all trains out of a tangle. Where trains never leave one, that is the rest of their
/// day. So it remembers the states that it passes through, and a search for a new order can end as soon as it comes to
/// one.
/// </summary>
internal sealed class WayOut
{
    /// <summary>The last first, so that work at the front does not move the rest.</summary>
    private readonly List<WayOutStep> steps = [];

    /// <summary>For each state, how many steps are left from it.</summary>
    private readonly Dictionary<ulong, int> stepsLeft = [];

    public int Count => steps.Count;

    /// <summary>Counted from the one that is to come first.</summary>
    public Grant this[int place] => steps[^(place + 1)].Grant;

    /// <summary>How many of the last steps lead out from a state; null if it is not on the way.</summary>
    public int? StepsFrom(ulong state) => stepsLeft.TryGetValue(state, out var count) ? count : null;

    /// <summary>Puts a new beginning before the last so many steps.</summary>
    public void Replace(List<WayOutStep> beginning, int kept)
    {
        Forget(kept);
        CollectionsMarshal.SetCount(steps, kept);
        for (var index = beginning.Count - 1; index >= 0; index--)
        {
            steps.Add(beginning[index]);
            stepsLeft[beginning[index].State] = steps.Count;
        }
    }

    /// <summary>Takes one vehicle's grants out of the first so many.</summary>
    public void Drop(int working, int count)
    {
        var kept = steps.Count - count;
        while (kept < steps.Count && steps[kept].Grant.Working != working)
        {
            kept++;
        }

        Forget(kept);
        for (var index = kept; index < steps.Count; index++)
        {
            if (steps[index].Grant.Working != working)
            {
                steps[kept] = steps[index] with { State = 0 };
                kept++;
            }
        }

        CollectionsMarshal.SetCount(steps, kept);
    }

    private void Forget(int from)
    {
        foreach (var step in CollectionsMarshal.AsSpan(steps)[from..])
        {
            stepsLeft.Remove(step.State);
        }
    }
}
