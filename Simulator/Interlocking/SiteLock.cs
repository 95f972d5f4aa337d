using TrainSim.Simulator.Junctions;

namespace TrainSim.Simulator.Interlocking;

/// <summary>A train that holds a site, and which of its passages that is.</summary>
internal readonly record struct Holder(SignalledTrain Train, int Index)
{
    public Passage Passage => Train.Locks.Passages[Index];
}

/// <summary>The state of one site: who holds it, and how it is set.</summary>
/// <param name="routeSetting">The ticks that it takes to set another way.</param>
internal sealed class SiteLock(long routeSetting)
{
    private readonly List<Holder> holders = new(4);
    private long? setting;
    private long freedAt;

    /// <summary>All with one setting, in the order in which they took it.</summary>
    public IReadOnlyList<Holder> Holders => holders;

    /// <summary>
    /// The next route is known beforehand, so the points move as soon as the site is free, and not only when a train
    /// asks.
    /// </summary>
    /// <param name="wanted">The setting.</param>
    /// <param name="tick">When.</param>
    /// <param name="giving">
    /// A standing train that gives up its locks for this one: the same vehicle, as it arrived.
    /// </param>
    public bool IsReadyFor(long wanted, long tick, SignalledTrain? giving)
    {
        if (setting is null || setting == wanted)
        {
            return true;
        }

        return holders.Count == 0 ? tick >= freedAt + routeSetting : IsHeldOnlyBy(giving);
    }

    public void Lock(Holder holder)
    {
        holders.Add(holder);
        setting = holder.Passage.Setting;
    }

    public void Release(Holder holder, long tick)
    {
        holders.Remove(holder);
        freedAt = tick;
    }

    private bool IsHeldOnlyBy(SignalledTrain? train)
    {
        foreach (var holder in holders)
        {
            if (holder.Train != train)
            {
                return false;
            }
        }

        return true;
    }
}
