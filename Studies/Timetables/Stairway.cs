using System.Runtime.InteropServices;
using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Protection;
using TrainSim.Simulator.Timetable;
using TrainSim.Simulator.Track;
using TrainSim.Studies.Runs;

namespace TrainSim.Studies.Timetables;

/// <summary>A time in a trip: so long after it leaves for a leg, s, if it runs flat out.</summary>
internal readonly record struct Instant(int Leg, double After);

/// <summary>
/// A service's blocking times: for each place on its route, from when protection needs it clear if the train is not
/// to be slowed, until when the train keeps it from another. They come from the real driver and the real protection.
/// </summary>
internal sealed class Stairway
{
    private static readonly SpeedRequest Everything = new(
        double.PositiveInfinity,
        double.PositiveInfinity,
        double.PositiveInfinity
    );

    private readonly double interval;

    /// <summary>From the head to the furthest back that the wayside may take the tail to be, m.</summary>
    private readonly double reach;
    private readonly List<Instant> instants = [];

    /// <summary>
    /// At each instant, the place of the head, the furthest authority wanted so far, and where the track is held from.
    /// </summary>
    private readonly List<double> heads = [],
        wanted = [],
        heldFrom = [];

    /// <param name="plan">The service on its tracks.</param>
    /// <param name="settings">The signalling.</param>
    /// <param name="isCautious">
    /// Whether it runs into each stop without the route beyond, as it must where it is to cross another train in a
    /// short loop. That can be slower, but the route is not needed until it leaves.
    /// </param>
    public Stairway(ServicePlan plan, SignallingSettings settings, bool isCautious = false)
    {
        var protection = plan.Movement.Signalling;
        var driver = new Driver(plan.Movement.Course, TemporaryLimits.None);
        var stops = plan.Path.Stops;
        Driven = new long[stops.Count - 1];
        Start = plan.Movement.Signalling.OccupiedFrom(-plan.Service.Train.Length - settings.PositionError);
        interval = plan.Grid.Interval;
        reach = plan.Service.Train.Length + (2 * settings.PositionError);
        Motion motion = default;
        for (var leg = 0; leg < Driven.Length; leg++)
        {
            var mark = stops[leg + 1].Distance;
            var routeEnd = isCautious ? RouteBeyond(plan, mark + settings.PositionError) : double.PositiveInfinity;
            Authority authority = new(Math.Min(routeEnd, plan.Movement.Alignment.BufferStop), LimitedBy.Junction);
            do
            {
                // Each report may be off, the follower's forward and the leader's back.
                var reported = motion with { Distance = motion.Distance + settings.PositionError };
                var command = double.IsFinite(authority.End)
                    ? protection.Decide(new(reported, motion.Distance, authority), Everything)
                    : Command.Unrestricted;
                var effort = driver.Decide(motion, new(mark, LimitedBy.Station), command, 0);
                var acceleration = effort.Acceleration;
                if (motion.IsAtRest && acceleration <= 0 && mark - motion.Distance > Driver.StopTolerance)
                {
                    var place = plan.Movement.Alignment.Describe(motion.Distance);
                    throw new StudyException($"even a lone train of {plan.Service.Id} does not get past {place}");
                }

                var needed = protection.AuthorityWanted(
                    reported,
                    acceleration,
                    motion.Distance - settings.PositionError
                );
                IsHeldShort |= needed > routeEnd || (command.Reason == LimitedBy.Junction && authority.End == routeEnd);
                instants.Add(new(leg, plan.Grid.Seconds(Driven[leg]++)));
                heads.Add(motion.Distance);
                wanted.Add(Math.Max(wanted.LastOrDefault(), Math.Min(needed, authority.End)));
                heldFrom.Add(
                    plan.Movement.Signalling.OccupiedFrom(
                        motion.Distance - plan.Service.Train.Length - settings.PositionError
                    )
                );
                motion = motion.After(acceleration, plan.Grid.Interval);
            } while (!motion.IsAtRest || mark - motion.Distance > Driver.StopTolerance);
        }

        // It leaves the network in the cycle after it arrives.
        instants.Add(new(Driven.Length - 1, plan.Grid.Seconds(Driven[^1] + 1)));
    }

    /// <summary>The ticks that each leg takes.</summary>
    public long[] Driven { get; }

    /// <summary>The first place that it ever holds, and the last that it ever needs, m along its route.</summary>
    public double Start { get; }

    public double End => wanted[^1];

    /// <summary>Whether being cautious makes any difference.</summary>
    public bool IsHeldShort { get; }

    /// <summary>Whether it is the one after the arrival at the last stop.</summary>
    public bool IsEnd(Instant instant) => instant == instants[^1];

    /// <summary>When a lock is released, which under fixed block too is as the tail passes.</summary>
    public Instant Clears(double place) => instants[FirstBeyond(heads, place + reach - TrackPath.Tolerance)];

    public Instant Needs(double place) => instants[Math.Min(FirstBeyond(wanted, place), wanted.Count - 1)];

    public Instant Frees(double place) => instants[FirstBeyond(heldFrom, place - TrackPath.Tolerance)];

    /// <summary>Gives <see cref="Needs"/> for rising places, with no search.</summary>
    public Walk WalkNeeding() => new(wanted, instants, wanted.Count - 1);

    /// <summary>Likewise for <see cref="Frees"/>.</summary>
    public Walk WalkFreeing() => new(heldFrom, instants, heldFrom.Count);

    /// <summary>When the head passes a place on a leg, s after it leaves.</summary>
    public double Passes(double place) =>
        Math.Clamp(FirstBeyond(heads, place), 1, heads.Count - 1) is var after
            ? instants[after - 1].After + (interval * (place - heads[after - 1]) / (heads[after] - heads[after - 1]))
            : 0;

    /// <summary>
    /// The start of the first route that a train can reach a place without, m; infinite if there is none.
    /// </summary>
    private static double RouteBeyond(ServicePlan plan, double place) =>
        Array
            .Find(plan.Movement.Passages, passage => !passage.Route.IsMerge && passage.Route.WaitingPlace >= place)
            ?.Route.Entry.FoulingPoint
        ?? double.PositiveInfinity;

    private static int FirstBeyond(List<double> rising, double place) =>
        ~CollectionsMarshal.AsSpan(rising).BinarySearch(new JustBeyond(place));

    /// <summary>Finds the first instant beyond each of some rising places, but none after a last one.</summary>
    internal sealed class Walk(List<double> rising, List<Instant> instants, int last)
    {
        private int index;

        public Instant At(double place)
        {
            while (index < last && rising[index] <= place)
            {
                index++;
            }

            return instants[index];
        }
    }

    /// <summary>Equal to no value, so that a search ends after all that are at the place.</summary>
    private readonly struct JustBeyond(double place) : IComparable<double>
    {
        public int CompareTo(double other) => other > place ? -1 : 1;
    }
}
