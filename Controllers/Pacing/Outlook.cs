using System.Runtime.InteropServices;
using TrainSim.Simulator.Control;

namespace TrainSim.Controllers.Pacing;

/// <summary>
/// Where a train is expected to be over the next few minutes, and how it means to get there. The train behind plans
/// against this; so news of a backup passes down a queue, and from zone to zone, without any zone seeing it all.
/// </summary>
internal class Outlook
{
    private List<double> heads = [];

    /// <summary>
    /// The heads before the latest cycle that changed them. Other zones' copies may still be reading them.
    /// </summary>
    private List<double> formerHeads = [];

    private double restartedAt = double.NaN;
    private double start;
    private double step = 1;

    /// <summary>When the outlook that it has borrowed was made, and that one's version; null if it has its own.</summary>
    private (double MadeAt, int Version)? borrowed;

    public Rehearsal Run { get; } = new();

    /// <summary>For how it would run with nothing ahead.</summary>
    public Rehearsal FreeRun { get; } = new();

    /// <summary>How it is paced; null if nothing is in its way.</summary>
    public Glide? Glide { get; set; }

    /// <summary>Counts the changes that matter to a follower.</summary>
    public int Version { get; set; }

    public OutlookBasis Basis { get; set; }

    public double NextPlanAt { get; set; }

    public double NextLookAt { get; set; }

    /// <summary>When the train at the head of the queue, which may be this one, is expected to move.</summary>
    public double BlockedUntil { get; set; }

    /// <summary>Whether it has braked since it last drew power.</summary>
    public bool HasBraked { get; set; }

    /// <summary>
    /// Whether the outlook runs out with the train still short of its next stop, so that it must be taken to stay
    /// there.
    /// </summary>
    public bool IsCutShort { get; set; }

    public double End => start + ((heads.Count - 1) * step);

    /// <summary>The head's distance at a time. Beyond the outlook's end the train is out of the way.</summary>
    public virtual double HeadAt(double time)
    {
        var known = CollectionsMarshal.AsSpan(heads);
        var place = double.MaxNative(0, (time - start) / step);
        if (place < known.Length - 1)
        {
            var index = (int)place;
            return double.Lerp(known[index], known[index + 1], place - index);
        }

        return IsCutShort ? heads[^1] : double.PositiveInfinity;
    }

    /// <summary>Starts the outlook over at the rehearsal's present state, in the cycle of a time.</summary>
    public void Restart(double now)
    {
        Clear(now);
        borrowed = null;
        heads.Add(Run.Distance);
        start = Run.Time;
    }

    /// <summary>Adds the rehearsal's latest step.</summary>
    public void Extend()
    {
        step = (Run.Time - start) / heads.Count;
        heads.Add(Run.Distance);
    }

    /// <summary>
    /// Takes another policy's outlook of the same train in place of a rehearsal, and none of its pacing. The next update
    /// plans afresh.
    /// </summary>
    public void Borrow(Outlook other, double now)
    {
        if (other.restartedAt == borrowed?.MadeAt)
        {
            return;
        }

        Clear(now);
        heads.AddRange(other.heads);
        start = other.start;
        step = other.step;
        IsCutShort = other.IsCutShort;
        BlockedUntil = other.BlockedUntil;
        Basis = other.Basis;
        Glide = null;
        NextLookAt = 0;
        NextPlanAt = 0;
        Version += other.Version == borrowed?.Version ? 0 : 1;
        borrowed = (other.restartedAt, other.Version);
    }

    private void Clear(double now)
    {
        if (now != restartedAt)
        {
            (heads, formerHeads) = (formerHeads, heads);
            restartedAt = now;
        }

        heads.Clear();
    }
}
