namespace TrainSim.Simulator.Dispatching;

/// <summary>The timetable's order of the trips at one lock site, ties by id.</summary>
internal sealed class MergeOrder
{
    private readonly Turn[] turns;
    private readonly double patience;
    private int firstOpen;

    /// <param name="turns">All at the site.</param>
    /// <param name="patience">How long after its time a turn is kept, s.</param>
    public MergeOrder(IEnumerable<Turn> turns, double patience)
    {
        this.turns = [.. turns.OrderBy(turn => turn.Time).ThenBy(turn => turn.Trip.Trip.Id, StringComparer.Ordinal)];
        this.patience = patience;
        foreach (var (order, turn) in this.turns.Index())
        {
            turn.Order = order;
        }
    }

    /// <summary>The turns before a given one that have not run out of time, which happens in their order.</summary>
    public ReadOnlySpan<Turn> OpenBefore(Turn turn, double time)
    {
        while (firstOpen < turns.Length && (!turns[firstOpen].IsReserved || time >= turns[firstOpen].Time + patience))
        {
            turns[firstOpen].IsReserved = false;
            firstOpen++;
        }

        return turns.AsSpan(firstOpen, Math.Max(0, (int)Math.Ceiling(turn.Order) - firstOpen));
    }

    /// <summary>The order of a turn that the timetable does not have: after all that are no later.</summary>
    public double PlaceFor(double time)
    {
        var low = 0;
        var high = turns.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = turns[middle].Time <= time ? (middle + 1, high) : (low, middle);
        }

        return low - 0.5;
    }
}
