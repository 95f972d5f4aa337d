namespace TrainSim.Simulator.Interlocking;

/// <summary>
/// A train on one track. <paramref name="Start"/> and <paramref name="End"/> are the train's own distances at the
/// track's ends.
/// </summary>
internal readonly record struct Occupant(SignalledTrain Train, double Start, double End, bool HasOpenStart)
{
    /// <summary>Along the track; past its end once the head has left it.</summary>
    public double Head => Train.Tracked.Head - Start;

    /// <summary>Along the track. What lies before its start is on another track, unless there is none.</summary>
    public double Tail
    {
        get
        {
            var tail = Train.Tracked.Tail - Start;
            return HasOpenStart ? tail : double.MaxNative(tail, 0);
        }
    }
}

/// <summary>A train ahead of another, with its reported ends in the other's distances.</summary>
internal readonly record struct TrainAhead(SignalledTrain Train, double Tail, double Head)
{
    /// <summary>What to add to one of its own distances to get the other's.</summary>
    public double Offset => Head - Train.Tracked.Head;
}
