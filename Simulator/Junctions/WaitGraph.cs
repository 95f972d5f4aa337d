namespace TrainSim.Simulator.Junctions;

/// <summary>
/// Places, and which of them a train at one may wait for. Each holds a number of trains. Circles that few enough trains
/// could fill are drawn together into one place, a tangle.
/// </summary>
internal sealed class WaitGraph
{
    private readonly List<Place> places = [];

    /// <summary>Returns its index.</summary>
    /// <param name="length">Of one-way track, m; null for a lock site.</param>
    public int Add(double? length)
    {
        places.Add(new(places.Count) { Length = length });
        return places.Count - 1;
    }

    public void Connect(int from, int to)
    {
        places[from].Next.Add(places[to]);
        places[to].Previous.Add(places[from]);
    }

    /// <summary>The same for all places of a tangle; null for a place that is in none.</summary>
    public int? TangleOf(int place) => places[place].Root is { IsTangle: true } root ? root.Index : null;

    /// <param name="trainsIn">How many trains a length of track holds at the least, when it is full.</param>
    /// <param name="enough">A circle that holds this many never fills.</param>
    public void FindTangles(Func<double, double> trainsIn, double enough)
    {
        JoinChains();
        foreach (var place in places)
        {
            place.Room = place.Length is { } length ? trainsIn(length) : 0;
        }

        DropDeadEnds();
        foreach (var place in places.Where(place => place.Root == place))
        {
            while (TightCircleThrough(place.Root, enough) is { } circle)
            {
                var largest = circle.MaxBy(each => each.Next.Count + each.Previous.Count)!;
                circle.ForEach(other => largest.Absorb(other));
                largest.Next.Remove(largest);
                largest.Previous.Remove(largest);
                largest.Room = 0;
                largest.IsTangle = true;
            }
        }
    }

    /// <summary>Dijkstra's search, by the number of trains that it takes to fill the way.</summary>
    private static List<Place>? TightCircleThrough(Place first, double enough)
    {
        Dictionary<Place, Place> before = [];
        PriorityQueue<(Place Place, Place Before), (double Room, int, int)> open = new();
        void GoOnFrom(Place place, double room)
        {
            foreach (var next in place.Next.Where(next => room + next.Room < enough))
            {
                open.Enqueue((next, place), (room + next.Room, next.Index, place.Index));
            }
        }

        GoOnFrom(first, 0);
        while (!before.ContainsKey(first) && open.TryDequeue(out var step, out var priority))
        {
            if (before.TryAdd(step.Place, step.Before))
            {
                GoOnFrom(step.Place, priority.Room);
            }
        }

        if (!before.TryGetValue(first, out var last))
        {
            return null;
        }

        List<Place> circle = [first];
        for (var place = last; place != first; place = before[place])
        {
            circle.Add(place);
        }

        return circle;
    }

    /// <summary>Pieces of track with no lock and no fork between them hold one queue.</summary>
    private void JoinChains()
    {
        foreach (var place in places.Where(place => place.Root == place && place.Length is not null))
        {
            while (
                place.Next.Count == 1
                && place.Next.Single() is { Length: { } length, Previous.Count: 1 } next
                && next != place
            )
            {
                place.Next.Clear();
                next.Previous.Clear();
                place.Length += length;
                place.Absorb(next);
            }
        }
    }

    /// <summary>
    /// What nothing leads to, or leads to nothing, is on no circle. That is all of a network without one.
    /// </summary>
    private void DropDeadEnds()
    {
        Stack<Place> open = new(places);
        while (open.TryPop(out var place))
        {
            if (place.Next.Count > 0 && place.Previous.Count > 0)
            {
                continue;
            }

            foreach (var neighbour in place.Next.Concat(place.Previous))
            {
                neighbour.Next.Remove(place);
                neighbour.Previous.Remove(place);
                open.Push(neighbour);
            }

            place.Next.Clear();
            place.Previous.Clear();
        }
    }

    private sealed class Place(int index)
    {
        private Place? absorbedBy;

        public int Index { get; } = index;

        public double? Length { get; set; }

        public double Room { get; set; }

        public bool IsTangle { get; set; }

        public HashSet<Place> Next { get; } = [];

        public HashSet<Place> Previous { get; } = [];

        /// <summary>The place that now stands for this one.</summary>
        public Place Root
        {
            get
            {
                var root = this;
                while (root.absorbedBy is not null)
                {
                    root = root.absorbedBy;
                }

                return root;
            }
        }

        public void Absorb(Place other)
        {
            if (other == this)
            {
                return;
            }

            other.absorbedBy = this;
            foreach (var next in other.Next.Where(next => next != other))
            {
                next.Previous.Remove(other);
                next.Previous.Add(this);
                Next.Add(next);
            }

            foreach (var previous in other.Previous.Where(previous => previous != other))
            {
                previous.Next.Remove(other);
                previous.Next.Add(this);
                Previous.Add(previous);
            }

            other.Next.Clear();
            other.Previous.Clear();
        }
    }
}
