using TrainSim.Simulator.Paths;

namespace TrainSim.Simulator.Workings;

/// <summary>
/// Opens just the ways that the workings can need, since each further one can make more track two-way. Then finds from
/// which starts each vehicle can do all the rest of its working.
/// </summary>
internal sealed class WayOpener(Roster roster, ServiceGraphs graphs, TurnbackMoves moves)
{
    /// <summary>Most workings repeat the same few steps, and so share these sets.</summary>
    private readonly Dictionary<(Changeover, IReadOnlySet<PathNode>), IReadOnlySet<PathNode>> viable = [];
    private readonly List<HashSet<PathNode>> distinctSets = [];
    private readonly Dictionary<PathGraph, IReadOnlySet<PathNode>> allStarts = [];

    public void OpenAll()
    {
        foreach (var working in roster.Workings)
        {
            var offNetwork = working.Zip(working.Skip(1)).Where(pair => pair.First.Onward!.Changeover is null);
            foreach (var duty in offNetwork.Select(pair => pair.Second).Prepend(working[0]))
            {
                duty.Entries = graphs.EntriesOf(duty.Service);
            }
        }

        OpenFromEveryStart();
        roster.Workings.ForEach(KeepViable);
    }

    private void OpenFromEveryStart()
    {
        var trips = roster.Duties.FindAll(duty => !duty.Service.IsEmptyRun);
        var services = trips
            .Select(duty => duty.Service)
            .DistinctBy(service => service.Id)
            .ToDictionary(service => service.Id);
        HashSet<string> leaving =
        [
            .. trips.Where(duty => duty.Onward?.Changeover is null).Select(duty => duty.Service.Id),
        ];
        var movesAfter = roster.Moves.ToLookup(used => used.Arriving);
        Queue<(string Service, PathNode Start)> open = new(
            trips.SelectMany(duty => duty.Entries ?? [], (duty, start) => (duty.Service.Id, start)).Distinct()
        );
        HashSet<PathNode> done = [];
        while (open.TryDequeue(out var next))
        {
            if (!done.Add(next.Start))
            {
                continue;
            }

            if (leaving.Contains(next.Service))
            {
                graphs.AllowLeaving(services[next.Service], next.Start);
            }

            foreach (var (move, _, departing) in movesAfter[next.Service])
            {
                foreach (var start in move.Open(next.Start))
                {
                    open.Enqueue((departing, start));
                }
            }
        }
    }

    private void KeepViable(List<Duty> working)
    {
        IReadOnlySet<PathNode>? starts = null;
        for (var index = working.Count - 1; index >= 0; index--)
        {
            var duty = working[index];
            if (duty.Onward is { Changeover: { } changeover })
            {
                duty.Onward = duty.Onward with { ViableStarts = starts };
                starts = StartsLeadingTo(changeover, starts!);
            }
            else
            {
                starts = AllStartsOf(graphs[duty.Service]);
            }

            duty.Entries = duty.Entries?.Where(starts.Contains).ToList();
            if (starts.Count == 0 || duty.Entries is [])
            {
                throw Stranding(working, index);
            }
        }
    }

    private UnworkableException Stranding(List<Duty> working, int index)
    {
        var arriving = working.Take(index + 1).Last(duty => !duty.Service.IsEmptyRun);
        var departing = working.Skip(index + 1).First(duty => !duty.Service.IsEmptyRun);
        return moves.NoWayBack(arriving.Service, departing.Service);
    }

    private IReadOnlySet<PathNode> AllStartsOf(PathGraph graph)
    {
        if (!allStarts.TryGetValue(graph, out var starts))
        {
            starts = graph.Starts.ToHashSet();
            allStarts.Add(graph, starts);
        }

        return starts;
    }

    private IReadOnlySet<PathNode> StartsLeadingTo(Changeover changeover, IReadOnlySet<PathNode> nextStarts)
    {
        if (!viable.TryGetValue((changeover, nextStarts), out var starts))
        {
            HashSet<PathNode> found =
            [
                .. changeover
                    .Ways.Where(way => nextStarts.Contains(changeover.After(way)!.Start))
                    .Select(way => way.Start),
            ];
            starts = distinctSets.Find(found.SetEquals);
            if (starts is null)
            {
                starts = found;
                distinctSets.Add(found);
            }

            viable.Add((changeover, nextStarts), starts);
        }

        return starts;
    }
}
