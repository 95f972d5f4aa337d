namespace TrainSim.Studies.Capacities;

/// <summary>When each direction needs a single section and frees it, s after its own departure.</summary>
internal sealed record SectionUse(double OutFrom, double OutUntil, double BackFrom, double BackUntil)
{
    /// <summary>The least headway that it allows.</summary>
    public double Total => OutUntil - OutFrom + BackUntil - BackFrom;

    /// <summary>The offset of the return at which it takes the section just as the outward train frees it.</summary>
    public double Earliest => OutUntil - BackFrom;
}

/// <summary>When the return sets out after the outward trip, and the wait after each section but the last, s.</summary>
internal sealed record Crossings(double Offset, IReadOnlyList<double> Waits);

/// <summary>
/// Times two directions to cross between single sections at one headway. Each section allows a window of offsets
/// between them, which repeats every headway. A wait at a loop, by either train, adds to the offset at all the sections
/// nearer the outward train's origin. So it goes from the far end, and waits wherever the offset misses a window.
/// </summary>
/// <param name="sections">In the outward train's order.</param>
/// <param name="headway">s.</param>
/// <param name="longWaits">Whether a train may stand in a loop from one crossing until the next.</param>
internal sealed class CrossingTimes(IReadOnlyList<SectionUse> sections, double headway, bool longWaits)
{
    /// <summary>The times are rough, so an offset keeps this far inside a window that has the room, s.</summary>
    private const double Spare = 5;

    /// <summary>Covers rounding, s.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>The offset that comes nearest to suiting every section with no waits, within the limits.</summary>
    public Crossings WithoutWaits(double least, double most)
    {
        var offsets = Enumerable
            .Range(0, (int)(2 * Math.Min(headway, most - least)) + 1)
            .Select(i => least + (i / 2.0));
        var best = offsets.MaxBy(offset => Math.Min(Spare, sections.Min(section => Clearance(section, offset))));
        return new(best, new double[sections.Count - 1]);
    }

    /// <summary>For how long trains would be in each other's way at the worst section, s; 0 or less if never.</summary>
    public double Overlap(Crossings crossings) =>
        sections.Index().Max(each => -Clearance(each.Item, crossings.Offset + crossings.Waits.Skip(each.Index).Sum()));

    /// <summary>The timing that loses least time, or null if it would take a long wait that is not allowed.</summary>
    /// <param name="least">The least offset.</param>
    /// <param name="most">The greatest.</param>
    /// <param name="countsOffset">Whether a later start is time lost too, as at a turnback.</param>
    public Crossings? WithWaits(double least, double most, bool countsOffset) =>
        sections
            .SelectMany(section => new[] { Opens(section), Opens(section) + Width(section) })
            .Select(edge => least + Wrapped(edge - least))
            .Prepend(least)
            .Append(most)
            .Where(offset => offset <= most && (offset == least || WaitFor(sections[^1], offset) == 0))
            .Select(From)
            .OfType<Crossings>()
            .OrderBy(found => WaitFor(sections[^1], found.Offset) > 0 && least < most)
            .ThenBy(found => found.Waits.Sum() + (countsOffset ? found.Offset : 0))
            .FirstOrDefault();

    private Crossings? From(double start)
    {
        var waits = new double[sections.Count - 1];
        var offset = start;
        for (var loop = waits.Length - 1; loop >= 0; loop--)
        {
            waits[loop] = WaitFor(sections[loop], offset);
            if (!longWaits && waits[loop] > 0 && MeetsTwo(loop, offset, waits[loop]))
            {
                return null;
            }

            offset += waits[loop];
        }

        return new(start, waits);
    }

    /// <summary>
    /// Whether a wait is so long that a train stands in the loop from one crossing until the next. A long stretch of
    /// double track holds several crossings anyway.
    /// </summary>
    private bool MeetsTwo(int loop, double offset, double wait)
    {
        var near = sections[loop];
        var far = sections[loop + 1];
        var between = far.OutFrom - near.OutUntil + near.BackFrom - far.BackUntil;
        var nearIdle = Position(near, offset + wait);
        var farIdle = Slack(far) - Position(far, offset);
        var further = Math.Round((between + wait - nearIdle - farIdle) / headway);
        return further > Math.Max(0, Math.Floor(between / headway));
    }

    private double Slack(SectionUse section) => headway - section.Total;

    private double Opens(SectionUse section) => section.Earliest + Math.Min(Spare, Slack(section) / 2);

    private double Width(SectionUse section) => Math.Max(0, Slack(section) - (2 * Spare));

    private double WaitFor(SectionUse section, double offset)
    {
        var past = Wrapped(offset - Opens(section) + Tolerance);
        return past <= Width(section) + (2 * Tolerance) ? 0 : headway - past + Tolerance;
    }

    /// <summary>How far an offset is past the start of the nearest window; negative if it is before that.</summary>
    private double Position(SectionUse section, double offset) =>
        Wrapped(offset - section.Earliest + (section.Total / 2)) - (section.Total / 2);

    /// <summary>How far an offset is inside a window; negative if it is outside.</summary>
    private double Clearance(SectionUse section, double offset) =>
        Math.Min(Position(section, offset), Slack(section) - Position(section, offset));

    private double Wrapped(double time) => time - (headway * Math.Floor(time / headway));
}
