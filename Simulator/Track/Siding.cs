namespace TrainSim.Simulator.Track;

/// <summary>A further track beside a line, between two chainages, m: a loop, a platform, a pocket or a tail.</summary>
internal sealed record Siding(string Id, double Low, double High)
{
    /// <summary>How far into a siding the limit of its switches reaches, m: about the length of a turnout.</summary>
    public const double SwitchLength = 30;

    /// <summary>The running track that it joins, by its direction; null for both, or for a single line.</summary>
    public Direction? Joins { get; init; }

    public bool IsDeadAtLow { get; init; }

    public bool IsDeadAtHigh { get; init; }

    /// <summary>Over its switches, m/s.</summary>
    public required double Speed { get; init; }

    public double Length => High - Low;

    /// <summary>The chainages of its switches.</summary>
    public IEnumerable<double> Switches
    {
        get
        {
            if (!IsDeadAtLow)
            {
                yield return Low;
            }

            if (!IsDeadAtHigh)
            {
                yield return High;
            }
        }
    }
}
