using TrainSim.Simulator.Junctions;
using TrainSim.Simulator.Protection;
using TrainSim.Simulator.Timetable;
using TrainSim.Simulator.Track;

namespace TrainSim.Studies.Timetables.Layouts;

/// <summary>One choice of tracks with its blocking times, which can be laid over another's.</summary>
internal sealed class BlockedWay
{
    /// <summary>Between the places that are tried, m.</summary>
    private const double Step = 5;

    private readonly SignallingSettings settings;
    private readonly Segment[] tracks;

    public BlockedWay(ServicePlan plan, SignallingSettings settings, bool isCautious)
    {
        this.settings = settings;
        var alignment = plan.Movement.Alignment;
        tracks = [.. alignment.Behind.OrderBy(segment => segment.Start), .. alignment.Segments];
        Plan = plan;
        Stairway = new(plan, settings, isCautious);
        Locks = Array.FindAll(plan.Movement.Passages, passage => passage.Route.Entry.FoulingPoint < Stairway.End);
        Tracks = tracks;
    }

    public ServicePlan Plan { get; }

    public Stairway Stairway { get; }

    /// <summary>The passages that it must be given.</summary>
    private Passage[] Locks { get; set; }

    /// <summary>Those on which it counts as following, or followed.</summary>
    private Segment[] Tracks { get; set; }

    /// <summary>The same with only the locks and tracks that its service cannot avoid by going another way.</summary>
    public static BlockedWay Unavoidable(ServicePlan plan, SignallingSettings settings)
    {
        BlockedWay way = new(plan, settings, isCautious: true);
        foreach (var other in plan.Ways!.Graph.Covering().Select(plan.Ways.PlanFor))
        {
            var taken = other.Movement.Alignment.Segments.Select(segment => segment.Track).ToHashSet();
            way.Locks = Array.FindAll(way.Locks, passage => other.Movement.Passages.Any(passage.IsSameAs));
            way.Tracks = Array.FindAll(way.Tracks, segment => taken.Contains(segment.Track));
        }

        return way;
    }

    public List<Contention> Against(BlockedWay other) => [.. ForLocks(other), .. ForTrack(other)];

    /// <summary>Of all the places on one pair of legs, only the most demanding counts.</summary>
    private static Handover[] MostDemanding(IEnumerable<Handover> all) =>
        [
            .. all.GroupBy(
                each => (each.Frees.Leg, each.Needs.Leg, each.IsStoodOn),
                (_, same) => same.MaxBy(each => each.IsStoodOn ? each.Setting - each.Needs.After : Demand(each))
            ),
        ];

    private static double Demand(Handover handover) => handover.Frees.After + handover.Setting - handover.Needs.After;

    /// <summary>
    /// A route is locked as a whole, so two are passed in one order at all the sites that they share.
    /// </summary>
    private IEnumerable<Contention> ForLocks(BlockedWay other)
    {
        var theirs = other.Locks.ToLookup(passage => passage.Site);
        return from own in Locks
            from its in theirs[own.Site]
            where own.Setting != its.Setting
            group (Own: own, OneFirst: Release(own, other, its), OtherFirst: other.Release(its, this, own)) by (
                own.Route,
                its.Route
            ) into sites
            let longest = sites.MaxBy(site => Demand(site.OneFirst) + Demand(site.OtherFirst)).Own
            select new Contention(
                MostDemanding(sites.Select(site => site.OneFirst)),
                MostDemanding(sites.Select(site => site.OtherFirst)),
                Describe(longest)
            );
    }

    /// <summary>A lock ahead of a train's last mark is given up on arrival, unless the train is foul of it.</summary>
    private Handover Release(Passage passage, BlockedWay next, Passage wanted)
    {
        var frees = Stairway.Clears(passage.Clear);
        return new(
            frees,
            Stairway.IsEnd(frees) && IsReached(passage.FoulingPoint),
            next.Stairway.Needs(wanted.Route.Entry.FoulingPoint),
            passage.Site.HasPoints ? settings.RouteSetting : 0
        );
    }

    private bool IsReached(double place) => place < Plan.Path.Length + settings.PositionError;

    private IEnumerable<Contention> ForTrack(BlockedWay other)
    {
        foreach (var shared in SharedTrack.Between(Tracks, other.Tracks))
        {
            // Only a way's very first track reaches back for ever.
            var start =
                other.Tracks[0] == other.tracks[0] ? shared.Start : Math.Max(shared.Start, other.Tracks[0].Start);
            var from = Math.Max(start, Math.Max(other.Stairway.Start, Stairway.Start - shared.Offset));
            var to = Math.Min(shared.End, Math.Min(other.Stairway.End, Stairway.End - shared.Offset));
            if (to <= from)
            {
                continue;
            }

            var places = Enumerable
                .Range(0, (int)Math.Ceiling((to - from) / Step) + 1)
                .Select(index => Math.Min(to, from + (index * Step)))
                .Select(theirs =>
                    (
                        Place: theirs + shared.Offset,
                        OneFirst: Vacate(theirs + shared.Offset, other, theirs),
                        OtherFirst: other.Vacate(theirs, this, theirs + shared.Offset)
                    )
                )
                .ToList();
            yield return new(
                MostDemanding(places.Select(each => each.OneFirst)),
                MostDemanding(places.Select(each => each.OtherFirst)),
                Plan.Movement.Alignment.Describe(places.MaxBy(each => TimeTaken(each.OneFirst, other)).Place)
            );
        }
    }

    /// <summary>How far apart two trains must start for a place's sake, s, dwells aside.</summary>
    private double TimeTaken(Handover handover, BlockedWay next)
    {
        var ownLegs = Stairway.Driven.Take(handover.Frees.Leg).Sum();
        var nextLegs = next.Stairway.Driven.Take(handover.Needs.Leg).Sum();
        return Demand(handover) + Plan.Grid.Seconds(ownLegs - nextLegs);
    }

    private Handover Vacate(double place, BlockedWay next, double nextPlace)
    {
        var frees = Stairway.Frees(place);
        return new(frees, Stairway.IsEnd(frees) && IsReached(place), next.Stairway.Needs(nextPlace - Step));
    }

    private string Describe(Passage passage)
    {
        var stops = Plan.Path.Stops;
        var middle = (passage.Node + passage.Clear) / 2;
        var nearest = stops.MinBy(stop => Math.Abs(stop.Distance - middle)).Station.Name;
        return passage.Site.Kind switch
        {
            SiteKind.Merge => $"the merge {passage.Site.Name}",
            SiteKind.Switch => $"the switch {passage.Site.Name} near {nearest}",
            SiteKind.Crossover => $"the crossover {passage.Site.Name} near {nearest}",
            SiteKind.FlatCrossing => $"the flat junction {passage.Site.Name}",
            _ => $"the two-way track {passage.Site.Name} near {nearest}",
        };
    }
}
