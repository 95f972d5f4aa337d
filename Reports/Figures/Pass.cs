namespace TrainSim.Reports.Figures;

/// <summary>One train's run over one stretch of a corridor. Places are in the corridor's distance, m.</summary>
/// <param name="sign">1 if it runs the corridor's way, and −1 if against it.</param>
/// <param name="trainLength">m.</param>
internal sealed class Pass(int sign, double trainLength)
{
    public int Sign => sign;

    /// <summary>From here up to <see cref="High"/> the train is on the corridor.</summary>
    public required double Low { get; set; }

    public required double High { get; set; }

    /// <summary>At the latest row. Off the stretch it is reckoned by the distance run.</summary>
    public double Head { get; set; }

    /// <summary>Whether the train has left the stretch for good, so that <see cref="Head"/> means nothing.</summary>
    public bool IsOver { get; set; }

    public bool HoldsHead => !IsOver && Head >= Low && Head <= High;

    /// <summary>Whether all of the train is more than a distance outside a range.</summary>
    public bool IsClearOf(double low, double high, double distance)
    {
        var tail = TailOf(Head);
        return Math.Max(Head, tail) < low - distance || Math.Min(Head, tail) > high + distance;
    }

    public double TailOf(double head) => head - (sign * trainLength);
}
