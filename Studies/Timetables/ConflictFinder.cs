using TrainSim.Simulator.Protection;
using TrainSim.Simulator.Track;

namespace TrainSim.Studies.Timetables;

/// <summary>Lays two patterns' blocking times over each other wherever they share track.</summary>
internal sealed class ConflictFinder(IReadOnlyList<Pattern> patterns, SignallingSettings settings)
{
    /// <summary>Between the places that are tried, m.</summary>
    private const double Step = 5;

    private readonly CommandGrid grid = new(settings.CommandInterval);

    public IEnumerable<Conflict> Of(int one) =>
        from other in Enumerable.Range(one, patterns.Count - one)
        from shared in SharedBy(patterns[one], patterns[other])
        where one != other || shared.Offset > -1
        let oneFirst = Spacings(patterns[one], patterns[other], shared)
        let otherFirst = Spacings(
            patterns[other],
            patterns[one],
            new(shared.Start + shared.Offset, shared.End + shared.Offset, -shared.Offset)
        )
        where oneFirst.Length > 0 && otherFirst.Length > 0
        select new Conflict(
            one,
            other,
            oneFirst,
            otherFirst,
            Lags(patterns[one], patterns[other], oneFirst, otherFirst)
        );

    private static List<SharedTrack> SharedBy(Pattern one, Pattern other) =>
        SharedTrack.Between(TracksOf(one), TracksOf(other));

    private static Segment[] TracksOf(Pattern pattern) =>
        [
            .. pattern.Plan.Movement.Alignment.Behind.OrderBy(segment => segment.Start),
            .. pattern.Plan.Movement.Alignment.Segments,
        ];

    /// <summary>Only those that some choice of times could bring into conflict.</summary>
    private static long[] Lags(Pattern one, Pattern other, Spacing[] oneFirst, Spacing[] otherFirst)
    {
        static Timing Tightest(Pattern pattern) =>
            new(pattern.Earliest, new long[pattern.Runs.Length], new long[pattern.Runs.Length]);
        var (ours, theirs, room) = (
            one.Departures(Tightest(one)),
            other.Departures(Tightest(other)),
            one.Plan.Grid.Ticks(2 * TimetableProblem.MostBuffer) + one.Freedom + other.Freedom
        );
        var high = oneFirst.Max(spacing => spacing.Lack(ours, Tightest(one), theirs)) + room;
        var low = -otherFirst.Max(spacing => spacing.Lack(theirs, Tightest(other), ours)) - room;
        var lags = one.Starts.SelectMany(
            (start, i) => other.Starts.Where((_, j) => one != other || i != j).Select(its => its - start)
        );
        return [low, .. lags.Where(lag => lag > low && lag < high).Distinct().Order(), high];
    }

    /// <summary>
    /// The shared track is in the follower's distances. Of all the places on one pair of legs only the most demanding
    /// counts.
    /// </summary>
    private Spacing[] Spacings(Pattern leader, Pattern follower, SharedTrack shared)
    {
        var from = Math.Max(shared.Start, Math.Max(follower.Stairway.Start, leader.Stairway.Start - shared.Offset));
        var to = Math.Min(shared.End, Math.Min(follower.Stairway.End, leader.Stairway.End - shared.Offset));
        var places = Enumerable
            .Range(0, to > from ? (int)Math.Ceiling((to - from) / Step) + 1 : 0)
            .Select(i => Math.Min(to, from + (i * Step)));
        var onTrack = places.Select(place =>
            Between(
                leader,
                leader.Stairway.Frees(place + shared.Offset),
                follower.Stairway.Needs(place - Step),
                0,
                place
            )
        );
        var atMerges =
            from own in follower.Plan.Movement.Passages
            from its in leader.Plan.Movement.Passages
            where
                own.Site == its.Site
                && own.Approach != its.Approach
                && Math.Abs(own.Node + shared.Offset - its.Node) < 1e-3
                && own.FoulingPoint < follower.Stairway.End
                && its.FoulingPoint < leader.Stairway.End
            select Between(
                leader,
                leader.Stairway.Frees(its.Node),
                follower.Stairway.Needs(own.FoulingPoint),
                settings.RouteSetting,
                own.Node
            );
        return
        [
            .. onTrack
                .Concat(atMerges)
                .GroupBy(
                    spacing => (spacing.LeaderLeg, spacing.FollowerLeg, spacing.Eighths),
                    (_, same) => same.MaxBy(spacing => spacing.Ticks)!
                ),
        ];
    }

    /// <summary>
    /// A follower needs a place soonest if it runs flat out. A leader that spends its margin, or that the supply slows,
    /// frees it later, by the share of its leg that it has run.
    /// </summary>
    private Spacing Between(Pattern leader, Instant frees, Instant needs, double setting, double place)
    {
        var share = Math.Min(1, frees.After / grid.Seconds(leader.Stairway.Driven[frees.Leg]));
        var slower = share * grid.Seconds(leader.Taken[frees.Leg] - leader.Stairway.Driven[frees.Leg]);
        return new(
            frees.Leg,
            needs.Leg,
            grid.Ticks(frees.After + slower + setting - needs.After) + (2 * settings.LatencyTicks),
            leader.SpendsMargin ? (int)Math.Ceiling(share * Spacing.Whole) : 0,
            place
        );
    }
}
