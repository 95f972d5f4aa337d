namespace TrainSim.Studies.Timetables;

/// <summary>One moment must come no later than another.</summary>
/// <param name="Earlier">As a rule, when a train frees a place.</param>
/// <param name="Later">As a rule, when the next needs it.</param>
/// <param name="Eighths">Of the margin of the earlier one's leg, which puts it off by that much.</param>
internal readonly record struct Succession(Moment Earlier, Moment Later, int Eighths = 0)
{
    /// <summary>The ticks to spare; negative if it does not hold.</summary>
    public long Spare(Timing[] timings, long[][] departures)
    {
        var spent = ((Eighths * timings[Earlier.Pattern].Margins[Earlier.Leg]) + Spacing.Whole - 1) / Spacing.Whole;
        return Later.In(timings, departures) - Earlier.In(timings, departures) - spent;
    }
}

/// <summary>
/// Two trains that cannot have a place at once, so that all of one list or all of the other must hold.
/// </summary>
/// <param name="OneFirst">What lets the one go first.</param>
/// <param name="OtherFirst">What lets the other.</param>
/// <param name="Place">In words.</param>
internal sealed record Encounter(Succession[] OneFirst, Succession[] OtherFirst, string Place)
{
    /// <summary>The ticks to spare in the better order; negative if a train is hindered in either.</summary>
    public long Spare(Timing[] timings, long[][] departures) =>
        Math.Max(
            OneFirst.Min(succession => succession.Spare(timings, departures)),
            OtherFirst.Min(succession => succession.Spare(timings, departures))
        );
}

/// <summary>
/// What keeps a train working the trips that it does. Unlike an encounter, it is none the better for time to spare.
/// </summary>
internal sealed record LayoverRule(Succession Succession, string Place);
