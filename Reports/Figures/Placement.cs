using TrainSim.Simulator.Track;

namespace TrainSim.Reports.Figures;

/// <summary>Where a line, from one chainage to a higher one, lies on a corridor's distance axis. Metres.</summary>
internal sealed record Placement(Line Line, double Low, double High, double AtLow, double AtHigh)
{
    /// <summary>The tables give chainages to the millimetre.</summary>
    public const double Tolerance = 1e-3;

    /// <summary>Whether it is another line than the corridor's own, which runs beside that.</summary>
    public bool IsBeside { get; init; }

    public double Start => Math.Min(AtLow, AtHigh);

    public double End => Math.Max(AtLow, AtHigh);

    public bool Holds(double chainage) => chainage >= Low - Tolerance && chainage <= High + Tolerance;

    public double At(double chainage) => double.Lerp(AtLow, AtHigh, (chainage - Low) / (High - Low));

    /// <summary>1 if a train that runs in a direction goes the corridor's way, and else −1.</summary>
    public int SignOf(Direction direction) => (direction == Direction.Up) == (AtHigh > AtLow) ? 1 : -1;
}
