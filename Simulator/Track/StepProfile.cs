using System.Runtime.CompilerServices;

namespace TrainSim.Simulator.Track;

/// <summary>A value that is constant from <paramref name="Start"/> to <paramref name="End"/>.</summary>
internal sealed record Section(double Start, double End, double Value);

/// <summary>
/// A value that changes in steps along the track, such as a speed limit. The first and last steps run on for ever.
/// </summary>
internal sealed class StepProfile
{
    /// <summary>Steps are unevenly spaced, and with this many cells few share one.</summary>
    private const int CellsAStep = 8;

    private readonly double[] starts;
    private readonly double[] values;

    /// <summary>
    /// The track is cut into cells of one length, several to a step. This is the last step that starts before each cell,
    /// so that a look-up seldom has more than one to choose from.
    /// </summary>
    private readonly int[] stepBeforeCell;
    private readonly double cellsAMetre;

    /// <summary>
    /// Takes steps in rising order. Equal neighbours are joined, so that cutting a line in pieces changes nothing.
    /// </summary>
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
        stepBeforeCell = new int[(CellsAStep * Count) + 2];
        cellsAMetre = Count > 1 ? CellsAStep * Count / (starts[^1] - starts[0]) : 0;
        var last = 0;
        for (var cell = 0; cell < stepBeforeCell.Length; cell++)
        {
            while (last + 1 < Count && CellAt(starts[last + 1]) < cell)
            {
                last++;
            }

            stepBeforeCell[cell] = last;
        }
    }

    public int Count => starts.Length;

    public ReadOnlySpan<double> Starts => starts;

    public ReadOnlySpan<double> Values => values;

    public double Min => values.Min();

    public double Max => values.Max();

    public static StepProfile Constant(double value) => new([(0, value)]);

    public double At(double place) => values[IndexAt(place)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexAt(double place)
    {
        var cell = CellAt(place);
        var index = stepBeforeCell[cell];
        for (var count = stepBeforeCell[cell + 1] - index + 1; count > 1; count -= count / 2)
        {
            index += starts[index + (count / 2)] <= place ? count / 2 : 0;
        }

        return index;
    }

    /// <summary>Walks from the step of the last look-up, which costs nothing as a train rolls on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexAt(double place, ref int cursor)
    {
        var index = cursor;
        var steps = starts;
        while (index + 1 < steps.Length && steps[index + 1] <= place)
        {
            index++;
        }

        while (index > 0 && steps[index] > place)
        {
            index--;
        }

        cursor = index;
        return index;
    }

    /// <summary>The lowest value anywhere in a stretch.</summary>
    public double MinBetween(double from, double to)
    {
        var index = IndexAt(from);
        var lowest = values[index];
        for (index++; index < starts.Length && starts[index] <= to; index++)
        {
            lowest = double.MinNative(lowest, values[index]);
        }

        return lowest;
    }

    /// <summary>The steps, cut to a stretch.</summary>
    public IEnumerable<Section> Between(double from, double to)
    {
        for (int first = IndexAt(from), index = first; index < Count && (index == first || starts[index] < to); index++)
        {
            yield return new(
                index == first ? from : starts[index],
                index + 1 < Count ? Math.Min(to, starts[index + 1]) : to,
                values[index]
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CellAt(double place) =>
        Math.Clamp((int)((place - starts[0]) * cellsAMetre), 0, stepBeforeCell.Length - 2);
}
