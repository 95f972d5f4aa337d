using TrainSim.Simulator.Protection;
using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Zones;

/// <summary>Cuts a network into zones, and finds which see which.</summary>
internal sealed class ZoneLayout
{
    private readonly List<Zone> zones = [];
    private readonly Dictionary<Line, List<Piece>> pieces = [];
    private readonly double zoneLength;

    public ZoneLayout(Network network, SignallingSettings settings)
    {
        zoneLength = Math.Max(settings.ZoneLength, settings.BlockAllowance);
        var shortLinesAt = network
            .Lines.Where(IsShort)
            .SelectMany(line => new[] { (Node: line.From, line), (Node: line.To, line) })
            .Where(end => end.Node is not null)
            .ToLookup(end => end.Node, end => end.line);
        foreach (var line in network.Lines.Where(line => !pieces.ContainsKey(line)))
        {
            if (IsShort(line))
            {
                Gather(line, shortLinesAt);
            }
            else
            {
                Cut(line);
            }
        }

        var all = pieces.Values.SelectMany(list => list).ToList();
        var piecesAt = all.SelectMany(piece => piece.Ends, (piece, end) => (piece, end))
            .ToLookup(entry => entry.end, entry => entry.piece);
        Zone[] everyZone = [.. zones];
        foreach (var own in all.GroupBy(piece => piece.Zone))
        {
            own.Key.Visible = settings.SeesWholeNetwork ? everyZone : Neighbours(own, piecesAt);
        }
    }

    public IReadOnlyList<Zone> Zones => zones;

    /// <summary>The two ends of each stretch of line that a zone has.</summary>
    public IEnumerable<(Zone Zone, Line Line, double At)> Ends =>
        pieces
            .Values.SelectMany(own => own)
            .SelectMany(piece => new[] { (piece.Zone, piece.Line, piece.From), (piece.Zone, piece.Line, piece.To) });

    public Zone At(Line line, double chainage) =>
        (pieces[line].Find(piece => chainage <= piece.To) ?? pieces[line][^1]).Zone;

    /// <summary>The zones that a path runs through.</summary>
    public ZoneStretch[] Along(TrackAlignment alignment)
    {
        List<ZoneStretch> stretches = [];
        foreach (var (start, zone) in alignment.Segments.SelectMany(PiecesOf))
        {
            if (stretches.Count == 0 || stretches[^1].Zone != zone)
            {
                stretches.Add(new(start, zone, double.PositiveInfinity));
            }
        }

        // From the end backward, so that no zone grants what the next could not see and would have to take back.
        for (var i = stretches.Count - 2; i >= 0; i--)
        {
            var zone = stretches[i].Zone;
            var next = stretches[i + 1].ViewEnd;
            var unseen =
                zone.Visible.Length == zones.Count
                    ? -1
                    : stretches.FindIndex(i, stretch => stretch.Start >= next || !zone.Sees(stretch.Zone));
            stretches[i] = stretches[i] with { ViewEnd = unseen < 0 ? next : stretches[unseen].Start };
        }

        return [.. stretches];
    }

    /// <summary>The zones on a segment, with the path distance at which each begins.</summary>
    public IEnumerable<(double Start, Zone Zone)> PiecesOf(Segment segment) =>
        from piece in pieces[segment.Track.Line]
        where segment.Track.Edge.Overlaps(piece.From, piece.To)
        let start = Math.Max(segment.Start, Math.Min(segment.DistanceAt(piece.From), segment.DistanceAt(piece.To)))
        orderby start
        select (start, piece.Zone);

    private bool IsShort(Line line) => line.ZoneBoundaries is null && line.Length < zoneLength / 2;

    private Zone NewZone(string name)
    {
        zones.Add(new(name, zones.Count));
        return zones[^1];
    }

    private void Cut(Line line)
    {
        var count = (int)Math.Max(1, Math.Round(line.Length / zoneLength, MidpointRounding.AwayFromZero));
        double[] cuts =
        [
            0,
            .. line.ZoneBoundaries ?? Enumerable.Range(1, count - 1).Select(i => line.Length * i / count),
            line.Length,
        ];
        pieces[line] =
        [
            .. cuts.Zip(cuts.Skip(1))
                .Select((ends, i) => new Piece(line, ends.First, ends.Second, NewZone($"{line.Id}.{i + 1}"))),
        ];
    }

    /// <summary>Short lines that meet share a zone, until it is as long as any other.</summary>
    private void Gather(Line first, ILookup<string?, Line> shortLinesAt)
    {
        List<Line> lines = [first];
        HashSet<Line> gathered = [first];
        var length = first.Length;
        for (var i = 0; i < lines.Count; i++)
        {
            foreach (var line in shortLinesAt[lines[i].From].Concat(shortLinesAt[lines[i].To]))
            {
                if (length < zoneLength && !pieces.ContainsKey(line) && gathered.Add(line))
                {
                    lines.Add(line);
                    length += line.Length;
                }
            }
        }

        var name = lines.Count switch
        {
            1 => $"{first.Id}.1",
            <= 3 => string.Join('+', lines.Select(line => line.Id)),
            _ => $"{first.Id}+{lines.Count - 1}",
        };
        var zone = NewZone(name);
        lines.ForEach(line => pieces[line] = [new(line, 0, line.Length, zone)]);
    }

    /// <summary>
    /// Zones that touch, or that only a few short lines part: a view that ended just beyond a junction would slow every
    /// train.
    /// </summary>
    private Zone[] Neighbours(IEnumerable<Piece> own, ILookup<Border, Piece> piecesAt)
    {
        HashSet<Zone> seen = [];
        HashSet<Border> reached = [];
        PriorityQueue<Border, double> open = new(own.SelectMany(piece => piece.Ends).Select(end => (end, 0.0)));
        while (open.TryDequeue(out var border, out var distance) && distance < zoneLength / 2)
        {
            foreach (var piece in reached.Add(border) ? piecesAt[border] : [])
            {
                seen.Add(piece.Zone);
                if (IsShort(piece.Line))
                {
                    open.EnqueueRange(piece.Ends, distance + piece.Line.Length);
                }
            }
        }

        return [.. seen.OrderBy(zone => zone.Index)];
    }

    /// <summary>A node, or a place on a line.</summary>
    private sealed record Border(string? Node, Line? Line = null, double At = 0);

    private sealed record Piece(Line Line, double From, double To, Zone Zone)
    {
        public Border[] Ends =>
            [
                From == 0 && Line.From is not null ? new(Line.From) : new(null, Line, From),
                To == Line.Length && Line.To is not null ? new(Line.To) : new(null, Line, To),
            ];
    }
}
