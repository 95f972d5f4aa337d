using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using TrainSim.Simulator.Records;
using TrainSim.Simulator.RollingStock;
using TrainSim.Simulator.Setup;
using TrainSim.Simulator.Track;
using static System.Double;

namespace TrainSim.Simulator.Safety;

/// <summary>
/// Counts the intervals in which a train truly overspeeds, or could meet another if both braked at the guaranteed rate:
/// from behind, head-on, or from the side. It looks only at true bodies on physical track, and on purpose shares no
/// logic with the vital layer or the driver.
/// </summary>
internal sealed class SafetyMonitor(Scenario scenario, IEventLog log)
{
    /// <summary>Covers rounding only, m/s.</summary>
    private const double SpeedTolerance = 1e-3;

    private readonly double guaranteedBraking = scenario.Signalling.GuaranteedBraking;
    private readonly double foulingDistance = scenario.Signalling.FoulingDistance;
    private readonly bool hasCrossings = scenario.Network.Crossings.Count > 0;
    private readonly JunctionClaims junctions = new(scenario.Network);
    private readonly PostedLimits limits = new(scenario);
    private readonly ClaimMap claims = new(scenario.Network);
    private readonly List<Hazard> hazards = [];

    /// <summary>What is wrong with each train that breaks a rule now, by the index of its position.</summary>
    private readonly Dictionary<int, string> faults = [];

    /// <summary>The names of those that broke one at the last check.</summary>
    private readonly HashSet<string> wereUnsafe = [];

    /// <summary>Returns how many trains break a rule now. Each is logged when it begins to. Times must rise.</summary>
    public int Check(double time, ReadOnlySpan<TruePosition> trains)
    {
        limits.AdvanceTo(time);
        claims.Clear();
        junctions.Clear();
        hazards.Clear();
        faults.Clear();
        for (var index = 0; index < trains.Length; index++)
        {
            Survey(index, trains[index]);
        }

        junctions.FindHazards(hazards);
        claims.FindHazards(hazards);
        foreach (var hazard in CollectionsMarshal.AsSpan(hazards))
        {
            Blame(hazard, trains);
        }

        if (faults.Count > 0 || wereUnsafe.Count > 0)
        {
            LogNewFaults(time, trains);
        }

        return faults.Count;
    }

    /// <summary>Claims the track from a train's tail to where it would stop, and checks its speed.</summary>
    private void Survey(int index, in TruePosition train)
    {
        var segments = train.Alignment.Segments;
        var tail = train.Head - train.Type.Length;
        var stop = StoppingPoint(train);
        var limit = train.Type.MaxSpeed;
        var first = train.HeadSegment;
        while (first > 0 && segments[first].Start > tail)
        {
            first--;
        }

        if (first == 0)
        {
            // A train at its first stop lies on every approach that it may have come by.
            foreach (var (segment, hasOpenStart) in train.Alignment.StartingTracks)
            {
                if (segment.End > tail)
                {
                    Stake(index, train, segment, hasOpenStart ? tail : MaxNative(tail, segment.Start), stop);
                    limit = MinNative(limit, LimitThatMatters(train, segment));
                }
            }
        }

        for (
            var i = Math.Max(first, 1);
            i < segments.Length && (i <= train.HeadSegment || segments[i].Start < stop);
            i++
        )
        {
            Stake(index, train, segments[i], MaxNative(tail, segments[i].Start), stop);
            limit = MinNative(limit, LimitThatMatters(train, segments[i]));
        }

        // The tail has passed the switch at the start of its own segment, so only a crossing can matter there.
        var reach = stop + foulingDistance;
        for (var i = hasCrossings ? first : first + 1; i < segments.Length && segments[i].Start < reach; i++)
        {
            junctions.Add(index, segments, i, tail, reach);
        }

        if (train.Speed > limit + SpeedTolerance)
        {
            faults[index] = $"{train.Speed:0.00} m/s where the limit is {limit:0.00} m/s";
        }
    }

    private void Stake(int index, in TruePosition train, Segment segment, double tail, double stop) =>
        claims.Add(index, segment.Track, tail - segment.Start, train.Head - segment.Start, stop - segment.Start);

    /// <summary>
    /// Mostly a train is within every limit of its track, and then which of them it is under does not matter.
    /// </summary>
    private double LimitThatMatters(in TruePosition train, Segment segment) =>
        limits.IsWithinAll(segment.Track, train.Speed) ? PositiveInfinity : LimitUnder(train, segment);

    /// <summary>
    /// The lowest limit on the part of a segment that a train's body is on; infinite if it is on none.
    /// </summary>
    private double LimitUnder(in TruePosition train, Segment segment)
    {
        var head = train.Head - segment.Start - Claim.Tolerance;
        var tail = train.Head - train.Type.Length - segment.Start + Claim.Tolerance;
        if (head <= 0 || tail >= segment.Track.Length)
        {
            return PositiveInfinity;
        }

        // A train that starts past a merge may have come by either approach, so neither's lasting limit binds it.
        var temporary = limits.TemporaryOn(segment.Track, tail, head);
        return segment.Start < train.Alignment.KnownFrom
            ? temporary
            : MinNative(temporary, limits.LastingOn(segment.Track, tail, head));
    }

    /// <summary>
    /// Each downgrade that the train would reach lowers the rate for the whole distance, as the rule has it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double StoppingPoint(in TruePosition train)
    {
        var stop = train.Head + BrakingDistance(train, 0);
        if (!train.Alignment.HasDowngrade)
        {
            return stop;
        }

        var gradients = train.Alignment.Gradients;
        var first = gradients.IndexAt(train.Head);
        for (var i = first; i < gradients.Count && (i == first || gradients.Starts[i] < stop); i++)
        {
            stop = MaxNative(stop, train.Head + BrakingDistance(train, -gradients.Values[i]));
        }

        return stop;
    }

    private double BrakingDistance(in TruePosition train, double downgrade)
    {
        var braking = MinNative(
            train.Type.ServiceBraking,
            guaranteedBraking - (Dynamics.Gravity * MaxNative(0, downgrade))
        );
        return train.Speed * train.Speed / (2 * braking);
    }

    /// <summary>
    /// From behind, the follower is at fault. Otherwise both are, unless one stands and the other does not. This goes
    /// before any overspeed.
    /// </summary>
    private void Blame(Hazard hazard, ReadOnlySpan<TruePosition> trains)
    {
        var one = trains[hazard.Train];
        var other = trains[hazard.Other];
        var isRearEnd = hazard.Kind == HazardKind.RearEnd;
        if (isRearEnd || one.Speed > 0 || other.Speed == 0)
        {
            faults[hazard.Train] = hazard.Describe(other.Name);
        }

        if (!isRearEnd && (other.Speed > 0 || one.Speed == 0))
        {
            faults[hazard.Other] = hazard.Describe(one.Name);
        }
    }

    private void LogNewFaults(double time, ReadOnlySpan<TruePosition> trains)
    {
        List<string> areUnsafe = [];
        foreach (var (index, fault) in faults.OrderBy(each => each.Key))
        {
            var train = trains[index];
            areUnsafe.Add(train.Name);
            if (!wereUnsafe.Contains(train.Name))
            {
                log.Add(new(time, EventKind.Violation, train.Name, train.Alignment.Describe(train.Head), fault));
            }
        }

        wereUnsafe.Clear();
        wereUnsafe.UnionWith(areUnsafe);
    }
}
