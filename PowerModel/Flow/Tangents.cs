using static System.Double;

namespace TrainSim.PowerModel.Flow;

/// <summary>What both ways of solving a load flow share: the lines that stand for its curves, and when they will do.</summary>
internal static class Tangents
{
    /// <summary>A. Across a tenth of an ohm that is 10 µV.</summary>
    public const double Tolerance = 1e-4;

    /// <summary>
    /// The most of its voltage that a load loses in one step, since the tangent of P / V does not hold further.
    /// </summary>
    public const double LongestFall = 0.15;

    /// <summary>Connects each substation to its bus, by its tangent at the bus's voltage.</summary>
    public static void Connect(ReadOnlySpan<Feed> feeds, Span<Node> buses)
    {
        foreach (ref var bus in buses)
        {
            bus.Disconnect();
        }

        foreach (ref readonly var feed in feeds)
        {
            ref var bus = ref buses[feed.Bus];
            bus.Add(feed.At(bus.Voltage));
        }
    }

    /// <summary>
    /// The tangents balance exactly at the targets, so all that is left of Kirchhoff's law is how far each curve is
    /// from its tangent there. This is the worst of the substations, A.
    /// </summary>
    public static double Mismatch(ReadOnlySpan<Feed> feeds, ReadOnlySpan<Node> buses)
    {
        var worst = 0.0;
        foreach (ref readonly var feed in feeds)
        {
            worst = MaxNative(worst, feed.Mismatch(buses[feed.Bus]));
        }

        return worst;
    }
}
