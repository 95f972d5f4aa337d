using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Dispatching;

/// <summary>The trains that are due at their first stop, first come first served at each platform.</summary>
internal sealed class EntryQueue
{
    private readonly Dictionary<(RunningTrack Track, Station Station), Queue<DispatchedTrain>> platforms = [];

    /// <summary>The first train at each platform, in the order of dispatch.</summary>
    public List<DispatchedTrain> Firsts { get; } = new(16);

    public void Add(DispatchedTrain train)
    {
        var queue = QueueOf(train);
        queue.Enqueue(train);
        if (queue.Count == 1)
        {
            InsertFirst(train);
        }
    }

    /// <summary>
    /// Takes out one of <see cref="Firsts"/>. Its successor was dispatched later, so it lands at or after the same
    /// index.
    /// </summary>
    public void RemoveAt(int index)
    {
        var queue = QueueOf(Firsts[index]);
        queue.Dequeue();
        Firsts.RemoveAt(index);
        if (queue.TryPeek(out var next))
        {
            InsertFirst(next);
        }
    }

    private Queue<DispatchedTrain> QueueOf(DispatchedTrain train)
    {
        var path = train.Schedule.Plan.Path;
        var platform = (path.TrackAt(0), path.Stops[0].Station);
        platforms.TryAdd(platform, new());
        return platforms[platform];
    }

    private void InsertFirst(DispatchedTrain train)
    {
        var index = Firsts.Count;
        while (index > 0 && Firsts[index - 1].Schedule.Rank > train.Schedule.Rank)
        {
            index--;
        }

        Firsts.Insert(index, train);
    }
}
