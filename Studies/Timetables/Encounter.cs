namespace TrainSim.Studies.Timetables;

/// <summary>One moment must come no later than another.</summary>
/// <param name="Earlier">As a rule, when a train frees a place.</param>
/// <param name="Later">As a rule, when the next needs it.</param>
/// <param name="Place">In words.</param>
/// <param name="Eighths">Of the margin of the earlier one's leg, which puts it off by that much.</param>
internal readonly record struct Succession(Moment Earlier, Moment Later, string Place, int Eighths = 0)
{
    /// <summary>
    /// The same with all its ticks in the earlier moment, so that those of a steady headway are equal.
    /// </summary>
    public Succession Reduced => this with { Earlier = Earlier.Plus(-Later.Ticks), Later = Later with { Ticks = 0 } };

    /// <summary>The ticks to spare; negative if it does not hold.</summary>
    public long Spare(Timing[] timings, long[][] departures)
    {
        var spent = ((Eighths * timings[Earlier.Pattern].Margins[Earlier.Leg]) + Spacing.Whole - 1) / Spacing.Whole;
        return Later.In(timings, departures) - Earlier.In(timings, departures) - spent;
    }
}

/// <summary>Two trains that cannot have a place at once: all of one list must hold, or all of the other.</summary>
internal sealed record Encounter(Succession[] OneFirst, Succession[] OtherFirst)
{
    /// <summary>The ticks to spare in the better order, and where; negative if a train is hindered in either.</summary>
    public (long Ticks, string Place) Spare(Timing[] timings, long[][] departures)
    {
        (long Ticks, string Place) Least(Succession[] all) =>
            all.Select(each => (Ticks: each.Spare(timings, departures), each.Place)).MinBy(each => each.Ticks);
        var oneFirst = Least(OneFirst);
        var otherFirst = Least(OtherFirst);
        return oneFirst.Ticks >= otherFirst.Ticks ? oneFirst : otherFirst;
    }

    /// <summary>This and another as one, for two that are always passed in the same order.</summary>
    public Encounter And(Encounter other) =>
        new(Strictest([.. OneFirst, .. other.OneFirst]), Strictest([.. OtherFirst, .. other.OtherFirst]));

    private static Succession[] Strictest(Succession[] all) =>
        [
            .. all.Select(each => each.Reduced)
                .GroupBy(
                    each => (each.Earlier with { Ticks = 0 }, each.Later, each.Eighths),
                    (_, alike) => alike.MaxBy(each => each.Earlier.Ticks)
                ),
        ];
}
