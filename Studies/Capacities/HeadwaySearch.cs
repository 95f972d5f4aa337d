namespace TrainSim.Studies.Capacities;

/// <summary>Ways to search among headways. All are in ticks of the command grid.</summary>
internal static class HeadwaySearch
{
    /// <summary>Each headway of a scan is this much longer than the one before.</summary>
    private const double Step = 0.01;

    /// <summary>
    /// Of two headways of which only the second passes a test, halves its way to one that passes and is next to one
    /// that does not. The second may be the shorter.
    /// </summary>
    public static long Bisect(long failing, long passing, Func<long, bool> passes)
    {
        while (Math.Abs(passing - failing) > 1)
        {
            var middle = (failing + passing) / 2;
            if (passes(middle))
            {
                passing = middle;
            }
            else
            {
                failing = middle;
            }
        }

        return passing;
    }

    /// <summary>The headways of a scan, with both its ends.</summary>
    public static IEnumerable<long> Steps(long from, long until, double step = Step)
    {
        for (var headway = Math.Max(1, from); headway < until; headway += Math.Max(1, (long)(step * headway)))
        {
            yield return headway;
        }

        yield return Math.Max(from, until);
    }

    /// <summary>
    /// The least headway that works, where longer ones may fail again: it scans upwards, and halves only the last step.
    /// Null if none does.
    /// </summary>
    public static long? FirstThatWorks(long from, long until, Func<long, bool> works)
    {
        var failing = Math.Max(1, from) - 1;
        foreach (var headway in Steps(from, until))
        {
            if (works(headway))
            {
                return Bisect(failing, headway, works);
            }

            failing = headway;
        }

        return null;
    }
}
