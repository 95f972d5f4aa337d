using TrainSim.Simulator.Records;
using TrainSim.Simulator.RollingStock;
using TrainSim.Simulator.Running;
using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Safety;

/// <summary>
/// Counts the intervals in which a train truly overspeeds, or could not stop short of another at the guaranteed
/// rate. It looks only at true positions, and on purpose shares no logic with the vital layer or the driver.
/// </summary>
internal sealed class SafetyMonitor(Scenario scenario, IEventLog log)
{
    /// <summary>m/s and m. They cover rounding only.</summary>
    private const double SpeedTolerance = 1e-3, GapTolerance = 1e-3;

    private readonly List<Watched> trains = new(256);

    /// <summary>The parts of trains on each track, furthest head first.</summary>
    private readonly List<Body>[] tracks = [.. scenario.Network.Tracks.Select(_ => new List<Body>())];

    private readonly List<List<Body>> used = new(64);

    public void Add(Train train) => trains.Add(new(train));

    public void Remove(Train train) => trains.RemoveAt(trains.FindIndex(watched => watched.Train == train));

    /// <summary>Returns how many trains break a rule now. Each is logged when it begins to.</summary>
    public int Check(double time)
    {
        Survey();
        var violations = 0;
        foreach (var watched in trains)
        {
            var train = watched.Train;
            var limit = Limit(watched, time);
            var other = InTheWay(watched);
            var isUnsafe = train.Motion.Speed > limit + SpeedTolerance || other is not null;
            if (isUnsafe && !watched.WasUnsafe)
            {
                var detail = other is null ? $"{train.Motion.Speed:0.00} m/s where the limit is {limit:0.00} m/s" : $"could not stop short of {other.Id}";
                log.Add(new(time, EventKind.Violation, train.Id, train.Route.Describe(train.Motion.Distance), detail));
            }

            watched.WasUnsafe = isUnsafe;
            violations += isUnsafe ? 1 : 0;
        }

        return violations;
    }

    private static double Limit(Watched watched, double time)
    {
        var (train, limits) = (watched.Train, watched.Train.Route.SpeedLimits);
        var (head, limit) = (train.Motion.Distance - GapTolerance, train.Type.MaxSpeed);
        for (var i = limits.IndexAt(train.Motion.Distance - train.Type.Length + GapTolerance, ref watched.TailLimit); i < limits.Count && limits.Starts[i] < head; i++)
        {
            limit = Math.Min(limit, limits.Values[i]);
        }

        foreach (var temporary in train.TemporaryLimits)
        {
            if (time >= temporary.From && time < temporary.Until && head > temporary.Start && train.Motion.Distance < temporary.End)
            {
                limit = Math.Min(limit, temporary.Speed);
            }
        }

        return limit;
    }

    private void Survey()
    {
        foreach (var track in used)
        {
            track.Clear();
        }

        used.Clear();
        foreach (var watched in trains)
        {
            var (train, route) = (watched.Train, watched.Train.Route);
            var tail = train.Motion.Distance - train.Type.Length;
            for (var i = train.HeadSegment; i > 0 && route.Segments[i].End > tail; i--)
            {
                Place(train, route.Segments[i], hasOpenStart: false);
            }

            if (route.Segments[0].End > tail)
            {
                foreach (var (segment, hasOpenStart) in route.StartingTracks)
                {
                    Place(train, segment, hasOpenStart);
                }
            }
        }
    }

    private void Place(Train train, Segment segment, bool hasOpenStart)
    {
        var head = train.Motion.Distance - segment.Start;
        var tail = head - train.Type.Length;
        if (tail >= segment.Track.Length)
        {
            return;
        }

        var track = tracks[segment.Track.Index];
        if (track.Count == 0)
        {
            used.Add(track);
        }

        // Trains mostly entered in the order in which they run, so this seldom takes a step.
        var index = track.Count;
        while (index > 0 && track[index - 1].Head < head)
        {
            index--;
        }

        track.Insert(index, new(train, hasOpenStart ? tail : Math.Max(0, tail), head));
    }

    private Train? InTheWay(Watched watched)
    {
        var (train, segments) = (watched.Train, watched.Train.Route.Segments);
        var head = train.Motion.Distance;
        var furthest = head + BrakingDistance(train, watched.SteepestDowngrade);
        for (var i = train.HeadSegment; i < segments.Length && segments[i].Start <= furthest; i++)
        {
            if (Nearest(tracks[segments[i].Track.Index], train, head - segments[i].Start) is { } body)
            {
                var tail = segments[i].Start + body.Tail + GapTolerance;
                return tail < furthest && tail < StoppingPoint(train) ? body.Train : null;
            }
        }

        return null;

        static Body? Nearest(List<Body> track, Train train, double head)
        {
            var (low, high) = (0, track.Count);
            while (low < high)
            {
                var middle = (low + high) / 2;
                (low, high) = track[middle].Head >= head ? (middle + 1, high) : (low, middle);
            }

            while (low > 0 && track[low - 1].Train == train)
            {
                low--;
            }

            return low > 0 ? track[low - 1] : null;
        }
    }

    /// <summary>Each downgrade that the train would reach lowers the rate for the whole distance, as the rule has it.</summary>
    private double StoppingPoint(Train train)
    {
        var (gradients, head) = (train.Route.Gradients, train.Motion.Distance);
        var stop = head + BrakingDistance(train, 0);
        for (int first = gradients.IndexAt(head), i = first; i < gradients.Count && (i == first || gradients.Starts[i] < stop); i++)
        {
            stop = Math.Max(stop, head + BrakingDistance(train, -gradients.Values[i]));
        }

        return stop;
    }

    private double BrakingDistance(Train train, double downgrade) => train.Motion.Speed * train.Motion.Speed
        / (2 * Math.Min(train.Type.ServiceBraking, scenario.Signalling.GuaranteedBraking - (Dynamics.Gravity * Math.Max(0, downgrade))));

    private readonly record struct Body(Train Train, double Tail, double Head);

    private sealed class Watched(Train train)
    {
        public int TailLimit;

        public Train Train { get; } = train;

        public double SteepestDowngrade { get; } = -train.Route.Gradients.Min;

        public bool WasUnsafe { get; set; }
    }
}
