using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Junctions;

/// <summary>One movement's way through a lock site. Distances are the movement's, m.</summary>
/// <param name="site">The site.</param>
/// <param name="setting">How it must be set: the lie of a switch, or the direction of a track.</param>
/// <param name="approach">The track by which the train comes to it.</param>
/// <param name="node">Where it begins.</param>
internal sealed class Passage(LockSite site, long setting, RunningTrack approach, double node)
{
    public LockSite Site { get; } = site;

    public long Setting { get; } = setting;

    public RunningTrack Approach { get; } = approach;

    /// <summary>The track that it leads onto, or lies on.</summary>
    public required RunningTrack Onto { get; init; }

    public double Node { get; } = node;

    /// <summary>Without the lock, an authority ends here.</summary>
    public required double FoulingPoint { get; init; }

    /// <summary>The lock is released when the tail has passed this.</summary>
    public required double Clear { get; init; }

    /// <summary>It lies beyond the last stop: the train may need it for its safe distance, but never passes.</summary>
    public required bool IsOverrun { get; init; }

    /// <summary>
    /// Whether trains of other lines really come onto the same track here, and not only their overruns.
    /// </summary>
    public bool JoinsPaths { get; init; }

    /// <summary>
    /// Whether it is two-way track that runs on from the site before, with no place to pass between them.
    /// </summary>
    public bool RunsOn { get; init; }

    /// <summary>The passages that are locked together with this one.</summary>
    public Route Route { get; set; } = null!;

    /// <summary>The stay in a tangle that it is part of, if any.</summary>
    public Stay? Stay { get; set; }

    public bool IsMerge => Site.Kind == SiteKind.Merge;

    public bool IsSameAs(Passage other) => Site == other.Site && Setting == other.Setting;
}
