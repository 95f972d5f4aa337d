namespace TrainSim.PowerModel.Feeding;

/// <summary>
/// One track between two buses, in running order. Places are metres along the track; resistance is Ω/m.
/// </summary>
internal readonly record struct Conductor(int From, int To, double Start, double End, double Resistance);

/// <summary>
/// The part of the electrical network that never moves: buses at substations, stores, ties, changes of resistance
/// and the ends of lines, and the conductors between them. A track is an edge of the layout, by its index.
/// </summary>
internal sealed class Circuit
{
    private readonly Dictionary<Bus, int> buses = [];
    private readonly Conductor[] conductors;

    /// <summary>For each edge, the indexes of its first conductor and its last.</summary>
    private readonly (int First, int Last)[] ofEdge;

    public Circuit(SupplyLayout layout)
    {
        Layout = layout;
        var joints = layout
            .Feeders.Select(feeder => new Tie(feeder.LineId, feeder.At))
            .Concat(layout.Ties)
            .Distinct()
            .ToLookup(joint => joint.LineId, joint => joint.At);
        var meeting = layout
            .Lines.SelectMany(line => new[] { new End(line, IsFar: false), new End(line, IsFar: true) })
            .ToLookup(end => end.Node);
        List<Conductor> all = [];
        ofEdge = new (int, int)[layout.Edges.Count];
        foreach (var (index, edge) in layout.Edges.Index())
        {
            if (index > 0 && edge == layout.Edges[index - 1])
            {
                ofEdge[index] = ofEdge[index - 1];
                continue;
            }

            var first = all.Count;
            all.AddRange(Cut(edge, joints[edge.Line.Id], meeting));
            ofEdge[index] = (first, all.Count - 1);
        }

        conductors = [.. all];
        BusCount = buses.Count;
        SubstationBuses = [.. layout.Substations.Select(BusOf)];
        StoreBuses = [.. layout.Storage.Select(BusOf)];
        (Sections, SectionCount) = FindSections();
    }

    private enum Role
    {
        /// <summary>A substation, a store or a tie.</summary>
        Joint,

        /// <summary>Where one track's resistance changes.</summary>
        ChangeUp,
        ChangeDown,

        /// <summary>One track's end where no other line meets it.</summary>
        FreeUp,
        FreeDown,

        /// <summary>One of the two tracks that run on where two lines meet, or all of them where more do.</summary>
        Node,
        OtherTrackOfNode,
    }

    public SupplyLayout Layout { get; }

    public int BusCount { get; }

    public ReadOnlySpan<Conductor> Conductors => conductors;

    /// <summary>By the substation's index in the layout.</summary>
    public int[] SubstationBuses { get; }

    public int[] StoreBuses { get; }

    /// <summary>For each bus, its section: a part of the network that no conductor joins to the rest.</summary>
    public int[] Sections { get; }

    public int SectionCount { get; }

    public int SectionOfEdge(int edge) => Sections[conductors[ofEdge[edge].First].From];

    public int SectionOfSubstation(int substation) => Sections[SubstationBuses[substation]];

    /// <summary>A section in words: its lines.</summary>
    public string NameOf(int section)
    {
        var lines = Layout
            .Edges.Where((_, edge) => SectionOfEdge(edge) == section)
            .Select(edge => edge.Line.Id)
            .Distinct();
        return lines.ToList() switch
        {
            [var only] => $"line {only}",
            { Count: > 10 } many => $"lines {string.Join(", ", many.Take(10))} and {many.Count - 10} more",
            var some => $"lines {string.Join(", ", some)}",
        };
    }

    /// <summary>The indexes of a track's conductors, in its running order.</summary>
    public IEnumerable<int> ConductorsOf(int edge) =>
        Enumerable.Range(ofEdge[edge].First, ofEdge[edge].Last - ofEdge[edge].First + 1);

    /// <summary>The index of the conductor under a place on a track.</summary>
    public int ConductorAt(int edge, double along)
    {
        var (low, high) = ofEdge[edge];
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = conductors[middle].End < along ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The same, at no cost while a train is still on the conductor that it was on.</summary>
    public int ConductorAt(int edge, double along, int guess) =>
        guess >= ofEdge[edge].First
        && guess <= ofEdge[edge].Last
        && conductors[guess].Start < along
        && along <= conductors[guess].End
            ? guess
            : ConductorAt(edge, along);

    private static Bus BusAt(End end, bool isUp, ILookup<string?, End> meeting)
    {
        if (end.Node is null || meeting[end.Node].Count() == 1)
        {
            return new(end.Line.Id, end.IsFar ? end.Line.Length : 0, isUp ? Role.FreeUp : Role.FreeDown);
        }

        // Where two double lines meet, the track that arrives on one leaves on the other.
        var runsOn = meeting[end.Node].Count() == 2 && !meeting[end.Node].Any(each => each.Line.IsSingle);
        var arrives = end.IsFar == isUp;
        var isOther = runsOn && arrives == (meeting[end.Node].First() == end);
        return new(end.Node, 0, isOther ? Role.OtherTrackOfNode : Role.Node);
    }

    private IEnumerable<Conductor> Cut(SupplyEdge edge, IEnumerable<double> joints, ILookup<string?, End> meeting)
    {
        var line = edge.Line;
        var between = joints.Select(at => (Along: edge.Along(at), new Bus(line.Id, at, Role.Joint)));
        var role = edge.RunsUp ? Role.ChangeUp : Role.ChangeDown;
        var changes = line.Changes.Select(change =>
            (Along: edge.Along(change.From), new Bus(line.Id, change.From, role))
        );
        List<(double Along, Bus Bus)> taps =
        [
            (0, BusAt(new(line, IsFar: !edge.RunsUp), edge.RunsUp, meeting)),
            .. between.Concat(changes).OrderBy(joint => joint.Along),
            (edge.Length, BusAt(new(line, IsFar: edge.RunsUp), edge.RunsUp, meeting)),
        ];
        return taps.Zip(taps.Skip(1), (from, to) =>
        {
            var middle = edge.Chainage((from.Along + to.Along) / 2);
            return new Conductor(Index(from.Bus), Index(to.Bus), from.Along, to.Along, line.ResistanceAt(middle));
        });
    }

    private int BusOf(Feeder feeder) => buses[new(feeder.LineId, feeder.At, Role.Joint)];

    private int Index(Bus bus)
    {
        buses.TryAdd(bus, buses.Count);
        return buses[bus];
    }

    private (int[] Sections, int Count) FindSections()
    {
        var neighbours = conductors
            .SelectMany(conductor => new[] { (conductor.From, conductor.To), (conductor.To, conductor.From) })
            .ToLookup(pair => pair.Item1, pair => pair.Item2);
        var sections = Enumerable.Repeat(-1, BusCount).ToArray();
        var count = 0;
        foreach (var first in Enumerable.Range(0, BusCount).Where(bus => sections[bus] < 0))
        {
            for (Stack<int> open = new([first]); open.TryPop(out var bus); )
            {
                sections[bus] = count;
                neighbours[bus].Where(other => sections[other] < 0).ToList().ForEach(open.Push);
            }

            count++;
        }

        return (sections, count);
    }

    private readonly record struct Bus(string Name, double At, Role Role);

    private readonly record struct End(SupplyLine Line, bool IsFar)
    {
        public string? Node => IsFar ? Line.To : Line.From;
    }
}
