using TrainSim.Simulator.Track;

namespace TrainSim.Reports.Schematics;

/// <summary>Chooses which way round to draw each line, so that trains pass straight through nodes.</summary>
internal static class LineOrientation
{
    /// <summary>
    /// The lines whose chainage rises to the left. Where not every way can be straight, as in a wye, those that
    /// services take come first, and then those along which chainage keeps rising.
    /// </summary>
    public static HashSet<Line> Flipped(IEnumerable<Line> lines, List<NodeLink> links)
    {
        var linksFrom = links
            .Concat(links.Select(link => new NodeLink(link.Other, link.One, link.IsUsed)))
            .ToLookup(link => link.One.Line);
        Dictionary<Line, bool> isFlipped = [];
        PriorityQueue<(Line Line, bool IsFlipped), (bool IsUnused, bool Turns, int Order)> waiting = new();
        var order = 0;
        foreach (var seed in lines.OrderByDescending(line => line.Length))
        {
            waiting.Enqueue((seed, false), default);
            while (waiting.TryDequeue(out var next, out _))
            {
                if (!isFlipped.TryAdd(next.Line, next.IsFlipped))
                {
                    continue;
                }

                foreach (var link in linksFrom[next.Line])
                {
                    var turns = link.OneEnd.IsHigh == link.OtherEnd.IsHigh;
                    order++;
                    waiting.Enqueue((link.Other.Line, next.IsFlipped != turns), (!link.IsUsed, turns, order));
                }
            }
        }

        return [.. isFlipped.Where(each => each.Value).Select(each => each.Key)];
    }
}
