using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Junctions;

/// <summary>
/// Two-way track that two trains take in opposite directions, with no place on it where their ways let them pass.
/// </summary>
internal static class CommonTrack
{
    /// <summary>
    /// From a site that both need, follows it back the way that the first train came and the second goes on. Returns
    /// the indexes of their passages where it ends.
    /// </summary>
    public static (int Own, int Other) Behind(Passage[] own, int ownIndex, Passage[] other, int otherIndex)
    {
        while (
            Adjoining(own, ownIndex, -1) is { } before
            && Adjoining(other, otherIndex, 1) is { } after
            && own[before].Site == other[after].Site
        )
        {
            ownIndex = before;
            otherIndex = after;
        }

        return (ownIndex, otherIndex);
    }

    /// <summary>
    /// The next two-way track one way or the other, if the train runs straight onto it from this one or from it onto
    /// this.
    /// </summary>
    private static int? Adjoining(Passage[] passages, int index, int step)
    {
        var next = index + step;
        while (next >= 0 && next < passages.Length && passages[next].Site.HasPoints)
        {
            next += step;
        }

        if (next < 0 || next == passages.Length || passages[next].IsOverrun)
        {
            return null;
        }

        var gap = passages[Math.Max(index, next)].Node - passages[Math.Min(index, next)].Clear;
        return gap < TrackPath.Tolerance ? next : null;
    }
}
