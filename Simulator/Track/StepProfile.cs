using System.Runtime.CompilerServices;

namespace TrainSim.Simulator.Track;

/// <summary>A value that is constant from <paramref name="Start"/> to <paramref name="End"/>.</summary>
internal readonly record struct Section(double Start, double End, double Value);

/// <summary>A value that changes in steps along the track, such as a speed limit. The first and last steps run on for ever.</summary>
internal sealed class StepProfile
{
    private readonly double[] starts;
    private readonly double[] values;

    /// <summary>Takes steps in rising order. Equal neighbours are joined, so that cutting a line in pieces changes nothing.</summary>
    public StepProfile(IEnumerable<(double Start, double Value)> steps)
    {
        List<(double Start, double Value)> kept = [];
        foreach (var step in steps)
        {
            if (kept.Count == 0 || kept[^1].Value != step.Value)
            {
                kept.Add(step);
            }
        }

        starts = [.. kept.Select(step => step.Start)];
        values = [.. kept.Select(step => step.Value)];
    }

    public int Count => starts.Length;

    public ReadOnlySpan<double> Starts => starts;

    public ReadOnlySpan<double> Values => values;

    public double Min => values.Min();

    public double Max => values.Max();

    public static StepProfile Constant(double value) => new([(0, value)]);

    public double At(double place) => values[IndexAt(place)];

    public int IndexAt(double place)
    {
        var found = starts.AsSpan().BinarySearch(place);
        return found >= 0 ? found : Math.Max(0, ~found - 1);
    }

    /// <summary>Walks from the step of the last look-up, which costs nothing as a train rolls on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexAt(double place, ref int cursor)
    {
        while (cursor + 1 < starts.Length && starts[cursor + 1] <= place)
        {
            cursor++;
        }

        while (cursor > 0 && starts[cursor] > place)
        {
            cursor--;
        }

        return cursor;
    }

    /// <summary>The lowest value anywhere in a stretch.</summary>
    public double MinBetween(double from, double to)
    {
        var index = IndexAt(from);
        var lowest = values[index];
        while (++index < starts.Length && starts[index] <= to)
        {
            lowest = Math.Min(lowest, values[index]);
        }

        return lowest;
    }

    /// <summary>The steps, cut to a stretch.</summary>
    public IEnumerable<Section> Between(double from, double to)
    {
        for (int first = IndexAt(from), index = first; index < Count && (index == first || starts[index] < to); index++)
        {
            yield return new(index == first ? from : starts[index], index + 1 < Count ? Math.Min(to, starts[index + 1]) : to, values[index]);
        }
    }
}
