namespace TrainSim.Reports.Schematics;

/// <summary>
/// Gives every slot of a connected network a column, in order along each strand. Throats take the even columns and
/// cells the odd ones, so that no way through a node runs over another line's words.
/// </summary>
internal static class Columns
{
    public static void Assign(List<Strand> strands)
    {
        var groups = strands.SelectMany(strand => strand.Slots).Distinct().ToDictionary(slot => slot, Group.Of);
        foreach (var slots in strands.Select(strand => strand.Slots))
        {
            foreach (var (left, right) in slots.Zip(slots.Skip(1)))
            {
                groups[left].Next.Add(right);
                groups[right].Previous.Add(left);
            }
        }

        AlignPartsOfStations(groups);
        var order = LeftToRight(groups);

        // Pushed left, then right, and left again: free ends are drawn in, and what has play is put in its middle.
        PushLeft(order, groups);
        PushRight(order, groups);
        PushLeft(order, groups);
        foreach (var (slot, group) in groups)
        {
            slot.Column = (2 * ((group.Earliest + group.Latest) / 2)) + (slot is Cell ? 1 : 0);
        }
    }

    /// <summary>Once lanes are known, moves apart the throats of a column that reach over one another.</summary>
    public static void Stagger(IEnumerable<Throat> throats)
    {
        foreach (var column in throats.GroupBy(throat => throat.Column))
        {
            List<Throat> placed = [];
            foreach (var throat in column.OrderBy(each => each.TopLane))
            {
                var taken = placed.Where(other => other.BottomLane >= throat.TopLane).Select(other => other.SubColumn);
                throat.SubColumn = Enumerable.Range(0, placed.Count + 1).Except(taken).First();
                placed.Add(throat);
            }
        }
    }

    /// <summary>A throat shares its pair of columns with the cell after it.</summary>
    private static int StepAfter(Slot slot) => slot is Cell ? 1 : 0;

    private static void PushLeft(List<Group> order, Dictionary<Slot, Group> groups)
    {
        foreach (var group in order)
        {
            var bounds = group.Previous.Select(slot => groups[slot].Earliest + StepAfter(slot));
            group.Earliest = bounds.DefaultIfEmpty(group.Latest).Max();
        }
    }

    private static void PushRight(List<Group> order, Dictionary<Slot, Group> groups)
    {
        foreach (var group in order.AsEnumerable().Reverse())
        {
            var bounds = group.Next.Select(slot => groups[slot].Latest - StepAfter(group.Slots[0]));
            group.Latest = bounds.DefaultIfEmpty(group.Earliest).Min();
        }
    }

    private static List<Group> LeftToRight(Dictionary<Slot, Group> groups)
    {
        var waitingFor = groups.Values.Distinct().ToDictionary(group => group, group => group.Previous.Count);
        List<Group> order = [.. waitingFor.Keys.Where(group => group.Previous.Count == 0)];
        for (var i = 0; i < order.Count; i++)
        {
            foreach (var next in order[i].Next.Select(slot => groups[slot]))
            {
                waitingFor[next]--;
                if (waitingFor[next] == 0)
                {
                    order.Add(next);
                }
            }
        }

        return order;
    }

    /// <summary>Puts them one above the other, unless one must come before the other.</summary>
    private static void AlignPartsOfStations(Dictionary<Slot, Group> groups)
    {
        var wholes = groups.Keys.OfType<Cell>().Where(cell => cell.Stations.Count > 0);
        foreach (var parts in wholes.GroupBy(cell => cell.Stations[0].Whole))
        {
            var first = groups[parts.First()];
            foreach (var other in parts.Skip(1).Select(part => groups[part]))
            {
                if (!Leads(first, other, groups) && !Leads(other, first, groups))
                {
                    first.Slots.AddRange(other.Slots);
                    first.Next.AddRange(other.Next);
                    first.Previous.AddRange(other.Previous);
                    groups[other.Slots[0]] = first;
                }
            }
        }
    }

    private static bool Leads(Group from, Group to, Dictionary<Slot, Group> groups)
    {
        HashSet<Group> seen = [from];
        Queue<Group> open = new(seen);
        while (!seen.Contains(to) && open.TryDequeue(out var group))
        {
            foreach (var next in group.Next.Select(slot => groups[slot]).Where(seen.Add))
            {
                open.Enqueue(next);
            }
        }

        return seen.Contains(to);
    }

    /// <summary>Slots that share a column. Its bounds count pairs of columns.</summary>
    private sealed class Group
    {
        public required List<Slot> Slots { get; init; }

        public List<Slot> Next { get; } = [];

        public List<Slot> Previous { get; } = [];

        public int Earliest { get; set; }

        public int Latest { get; set; }

        public static Group Of(Slot slot) => new() { Slots = [slot] };
    }
}
