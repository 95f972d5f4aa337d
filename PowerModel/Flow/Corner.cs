namespace TrainSim.PowerModel.Flow;

/// <summary>A tangent holds only up to the next corner of a characteristic, so a Newton step stops there.</summary>
internal static class Corner
{
    /// <summary>How far beyond a corner a step ends, V, so that the next tangent is that of the other side.</summary>
    private const double Beyond = 1e-9;

    /// <summary>The end of a step, cut short if a corner lies on the way. A corner that is NaN lies nowhere.</summary>
    public static double Stop(double from, double to, double corner) =>
        from >= corner && to < corner ? double.MaxNative(to, corner - Beyond)
        : from <= corner && to > corner ? double.MinNative(to, corner + Beyond)
        : to;
}
