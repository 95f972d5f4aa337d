using TrainSim.Simulator.Junctions;

namespace TrainSim.Simulator.Interlocking;

/// <summary>
/// The sites that are locked for one train. They are taken and released in running order, so they are a range of its
/// passages.
/// </summary>
internal sealed class HeldLocks(Passage[] passages)
{
    public Passage[] Passages { get; set; } = passages;

    /// <summary>The index of the first passage that the train has not cleared.</summary>
    public int FirstHeld { get; set; }

    /// <summary>The index of the first passage beyond those that it holds.</summary>
    public int FirstUnlocked { get; set; }

    /// <summary>The passage that it needs next, if any is left.</summary>
    public Passage? Next => FirstUnlocked < Passages.Length ? Passages[FirstUnlocked] : null;

    public ReadOnlySpan<Passage> Held => Passages.AsSpan(FirstHeld..FirstUnlocked);
}
