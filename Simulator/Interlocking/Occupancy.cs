using System.Runtime.CompilerServices;
using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Interlocking;

/// <summary>
/// The reported trains on each track, rearmost first. Trains cannot pass each other, so the order is set once, as each
/// comes onto the track.
/// </summary>
internal sealed class Occupancy(Network network, double positionError)
{
    private readonly LinkedList<Occupant>[] tracks = [.. network.Tracks.Select(_ => new LinkedList<Occupant>())];

    /// <summary>Entries are used again, so that the control cycle need not allocate.</summary>
    private readonly Stack<LinkedListNode<Occupant>> spare = [];

    /// <summary>Changes whenever a train comes onto a track. Nothing else can put a tail where the way was clear.</summary>
    public long Version { get; private set; }

    /// <summary>Puts a train at its first stop.</summary>
    public void Add(SignalledTrain train)
    {
        foreach (var (segment, hasOpenStart) in train.Tracked.Movement.Alignment.StartingTracks)
        {
            Occupy(train, segment, hasOpenStart);
        }

        train.LastOccupied = 0;
        Update(train);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Update(SignalledTrain train)
    {
        var tracked = train.Tracked;
        while (train.LastOccupied < tracked.HeadSegment)
        {
            train.LastOccupied++;
            Occupy(train, tracked.Movement.Alignment.Segments[train.LastOccupied], hasOpenStart: false);
        }

        // A track is clear only when the true tail must have left it.
        for (var i = train.Occupies.Count - 2; i >= 0; i--)
        {
            if (tracked.Tail - positionError >= train.Occupies[i].ValueRef.End)
            {
                Vacate(train, i);
            }
        }
    }

    public void Remove(SignalledTrain train)
    {
        while (train.Occupies.Count > 0)
        {
            Vacate(train, train.Occupies.Count - 1);
        }
    }

    /// <summary>
    /// A train that may be on the same piece of track. On a ring that is too short, that is the train itself.
    /// </summary>
    public SignalledTrain? Overlapping(SignalledTrain train)
    {
        foreach (var node in train.Occupies)
        {
            if (node.Previous is { } behind && MayTouch(behind.Value, node.Value))
            {
                return behind.Value.Train;
            }

            if (node.Next is { } ahead && MayTouch(node.Value, ahead.Value))
            {
                return ahead.Value.Train;
            }
        }

        return null;
    }

    public bool IsClear(RunningTrack track) => tracks[track.Index].Count == 0;

    /// <summary>The nearest train with a reported tail before a place on the follower's way.</summary>
    public TrainAhead? FirstAhead(SignalledTrain train, double until)
    {
        var trains = Ahead(train, until);
        return trains.MoveNext() ? trains.Current : null;
    }

    /// <summary>The trains ahead, nearest first. One that spans several tracks comes once for each.</summary>
    public TrainsAhead Ahead(SignalledTrain train, double until) => new(tracks, train, until);

    private bool MayTouch(in Occupant behind, in Occupant ahead) => behind.Head + (2 * positionError) > ahead.Tail;

    private void Occupy(SignalledTrain train, Segment segment, bool hasOpenStart)
    {
        Version++;
        var node = spare.Count > 0 ? spare.Pop() : new(default);
        node.Value = new(train, segment.Start, segment.End, hasOpenStart);
        var track = tracks[segment.Track.Index];
        var ahead = track.First;
        while (ahead is not null && ahead.Value.Head < node.Value.Head)
        {
            ahead = ahead.Next;
        }

        if (ahead is null)
        {
            track.AddLast(node);
        }
        else
        {
            track.AddBefore(ahead, node);
        }

        train.Occupies.Add(node);
    }

    private void Vacate(SignalledTrain train, int index)
    {
        var node = train.Occupies[index];
        node.List!.Remove(node);
        node.Value = default;
        spare.Push(node);
        train.Occupies.RemoveAt(index);
    }

    /// <summary>A walk along one train's way that allocates nothing.</summary>
    internal struct TrainsAhead(LinkedList<Occupant>[] tracks, SignalledTrain train, double until)
    {
        private LinkedListNode<Occupant>? node = train.Occupies[^1];
        private int segment = train.LastOccupied;

        public TrainAhead Current { get; private set; }

        public readonly TrainsAhead GetEnumerator() => this;

        public bool MoveNext()
        {
            var segments = train.Tracked.Movement.Alignment.Segments;
            node = node?.Next;

            // On a ring a train can see its own tail, which is no obstacle.
            while (node is null || node.ValueRef.Train == train)
            {
                if (node is not null)
                {
                    node = node.Next;
                    continue;
                }

                segment++;
                if (segment == segments.Length || segments[segment].Start > until)
                {
                    return false;
                }

                node = tracks[segments[segment].Track.Index].First;
            }

            ref var occupant = ref node.ValueRef;
            var start = segments[segment].Start;
            Current = new(occupant.Train, start + occupant.Tail, start + occupant.Head);
            return Current.Tail <= until;
        }
    }
}
