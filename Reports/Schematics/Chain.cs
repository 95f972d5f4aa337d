namespace TrainSim.Reports.Schematics;

/// <summary>Strands that are drawn straight on from one another, in one lane.</summary>
internal sealed class Chain(List<Strand> strands)
{
    private readonly Slot first = strands[0].Slots[0];
    private readonly Slot last = strands[^1].Slots[^1];

    /// <summary>From left to right.</summary>
    public List<Strand> Strands { get; } = strands;

    public List<Throat> Throats { get; } = [.. strands.SelectMany(strand => strand.Throats).Distinct()];

    public int FirstColumn => first.Column;

    public int LastColumn => last.Column;

    /// <summary>
    /// At each node the way that services take runs straight on, or else that between the longest lines.
    /// </summary>
    public static List<Chain> AllOf(StrandGraph graph, List<NodeLink> links)
    {
        Dictionary<Strand, Strand> next = [];
        HashSet<Strand> followers = [];
        var ranked = links
            .OrderByDescending(link => link.IsUsed)
            .ThenByDescending(link => link.One.Line.Length + link.Other.Line.Length);
        foreach (var link in ranked)
        {
            var ends = new[] { link.OneEnd, link.OtherEnd }.Select(end => (End: end, Strand: graph.StrandAt(end)));
            var left = ends.FirstOrDefault(each => each.End == each.Strand.RightEnd).Strand;
            var right = ends.FirstOrDefault(each => each.End == each.Strand.LeftEnd).Strand;
            if (left is not null && right is not null && !next.ContainsKey(left) && followers.Add(right))
            {
                next[left] = right;
            }
        }

        return [.. graph.Strands.Except(followers).Select(head => new Chain([.. From(head, next)]))];
    }

    public bool Overlaps(Chain other) => FirstColumn <= other.LastColumn && other.FirstColumn <= LastColumn;

    public bool Passes(Throat throat) => FirstColumn <= throat.Column && throat.Column <= LastColumn;

    private static IEnumerable<Strand> From(Strand head, Dictionary<Strand, Strand> next)
    {
        for (var strand = head; strand is not null; strand = next.GetValueOrDefault(strand))
        {
            yield return strand;
        }
    }
}
