using TrainSim.Simulator.Control;

namespace TrainSim.Controllers.Pacing;

/// <summary>
/// Chooses how a train runs to its next stop behind a wall, so as to arrive soon and never be braked by protection. It
/// works with steady rates, and times from now.
/// </summary>
internal readonly struct GlidePlanner(TrainView train, Wall wall, double spare)
{
    /// <summary>
    /// The share of the service rate at which a train slows. Protection brakes about this gently, so a plan that slowed
    /// any later would be cut short by it.
    /// </summary>
    private const double BrakingShare = 0.6;

    /// <summary>
    /// A train aims to be at its gate early by this share of the time left. Time that it is late there is lost to all
    /// behind; being early only costs a little braking.
    /// </summary>
    private const double Earliness = 0.05;

    /// <summary>By how much a way of running must beat the best so far to take its place, s.</summary>
    private const double LeastGain = 0.25;

    /// <summary>With more than this long to its gate a train accelerates gently, s.</summary>
    private const double NoHurry = 100;

    /// <summary>The shares of full acceleration that are tried.</summary>
    private static readonly double[] Shares = [1, 0.7, 0.5, 0.35, 0.2];

    private readonly double start = train.Distance,
        speed = train.Speed,
        mark = train.StopDistance;
    private readonly double stopping = train.Type.ServiceBraking,
        slowing = BrakingShare * train.Type.ServiceBraking;

    /// <param name="now">Seconds since midnight.</param>
    /// <param name="soonest">
    /// When the train would arrive if left to protection, which is about the soonest that it can.
    /// </param>
    /// <param name="sacrifice">
    /// How much later it may arrive for the sake of not powering again after it has slowed.
    /// </param>
    public Glide Plan(double now, double soonest, double sacrifice)
    {
        var top = TopSpeed();
        var full = Math.Max(0.05, train.AccelerationAt(start, (speed + top) / 2));
        var (steady, arrival) = Steady(top, full);
        if (!wall.StandsBefore(mark + wall.Gap(top)))
        {
            return steady with { Leeway = Leeway(steady.Cruise) };
        }

        // A fast train needs a long gap, so a slower approach to a platform can be the sooner one.
        var approach = steady.Cruise;
        for (var tried = Math.Floor(steady.Cruise - 1); tried > 2; tried--)
        {
            var (time, place) = Gate(tried);
            var then = time + ((BrakingPoint(tried) - place) / tried) + (tried / stopping);
            if (then < arrival - (approach == steady.Cruise ? 1 : 0))
            {
                approach = tried;
                arrival = then;
            }
        }

        // Sooner still is to come up slowly and draw away behind the train ahead, which is how a queue clears.
        if (arrival > soonest + sacrifice)
        {
            approach = RollingApproach(steady.Cruise, top, soonest);
        }

        if (approach == steady.Cruise)
        {
            return steady with { Leeway = Leeway(approach) };
        }

        var gate = Gate(approach);
        var interceptNow = gate.Place - (approach * gate.Time);
        var (cruise, acceleration) = GentlestToCatch(
            top,
            full,
            approach,
            gate with
            {
                Time = gate.Time * (1 - Earliness),
            }
        );
        return new(cruise, acceleration, approach, interceptNow - (approach * now), slowing) { Leeway = gate.Time };
    }

    private (Glide Glide, double Arrival) Steady(double top, double full)
    {
        Glide best = new(0, double.PositiveInfinity, 0, 0, slowing);
        var arrival = double.PositiveInfinity;
        foreach (var share in Shares)
        {
            if (Arrival(top, share * full) >= arrival - LeastGain)
            {
                // Even with nothing ahead this rate would be too slow, and so would any lower one.
                break;
            }

            var highest = HighestSteady(top, share * full);
            var time = Arrival(highest, share * full);
            if (time < arrival - LeastGain)
            {
                best = new(highest, share == 1 ? double.PositiveInfinity : share * full, highest, 0, slowing);
                arrival = time;
            }
        }

        return (best, arrival);
    }

    /// <summary>
    /// The highest approach, up to the steady speed, from which following the wall brings the train in about as soon as
    /// from any.
    /// </summary>
    private double RollingApproach(double steady, double top, double soonest)
    {
        var best = steady;
        var arrival = ArrivalFromGate(steady, top);
        for (var tried = Math.Floor(steady - 1); tried > 2 && arrival > soonest - 1; tried--)
        {
            var time = ArrivalFromGate(tried, top);
            if (time < arrival - LeastGain)
            {
                best = tried;
                arrival = time;
            }
        }

        return best;
    }

    private double ArrivalFromGate(double approach, double top)
    {
        var (time, place) = Gate(approach);
        var now = approach;
        for (; place + now < BrakingPoint(now) && time < Wall.Horizon; time++)
        {
            var next = Math.Min(
                Math.Min(top, now + train.AccelerationAt(place, now)),
                wall.SpeedFor(wall.At(time + 1) - place - now)
            );
            place += (now + next) / 2;
            now = next;
        }

        return time + ((BrakingPoint(now) - place) / Math.Max(now, 0.1)) + (now / stopping);
    }

    /// <summary>How long until a train that keeps a steady speed from here is closest to the wall.</summary>
    private double Leeway(double cruise)
    {
        var closest = 0;
        var least = double.PositiveInfinity;
        for (var time = 0; time < wall.Length && start + (cruise * time) < BrakingPoint(cruise); time++)
        {
            var room = wall[time] - (cruise * time);
            if (room < least)
            {
                closest = time;
                least = room;
            }
        }

        return closest;
    }

    private double TopSpeed()
    {
        var top = 0.0;
        for (var i = 0; i <= 16; i++)
        {
            top = Math.Max(top, train.SpeedLimitAt(double.Lerp(start, mark, i / 16.0)));
        }

        return top;
    }

    private double BrakingPoint(double from) => mark - (from * from / (2 * stopping));

    private (double Distance, double Speed) At(double time, double cruise, double acceleration)
    {
        var rate = cruise >= speed ? acceleration : -slowing;
        var ramp = Math.Min(time, (cruise - speed) / rate);
        return (start + (speed * time) + (rate * ramp * (time - (ramp / 2))), speed + (rate * ramp));
    }

    /// <summary>The highest speed that the train can keep all the way without ever having to slow.</summary>
    private double HighestSteady(double top, double acceleration)
    {
        var low = Fits(top, acceleration) ? top : 0;
        var high = top;
        while (high - low > 0.05)
        {
            var middle = (low + high) / 2;
            (low, high) = Fits(middle, acceleration) ? (middle, high) : (low, middle);
        }

        return low;
    }

    /// <summary>
    /// Whether a speed keeps its gap up to a time. A train that will slow anyway needs only the gap of the speed that
    /// it slows to.
    /// </summary>
    private bool Fits(
        double cruise,
        double acceleration,
        double until = Wall.Horizon,
        double slowsTo = double.PositiveInfinity
    )
    {
        // The wall never draws nearer, so the room at one time is good for as long as the train takes to use it up.
        var end = Math.Min(until, wall.Length);
        var widest = Gap(Math.Min(cruise + 1e-9, slowsTo)) + 1e-6;
        var pace = 1 / Math.Max(cruise, speed);
        var clearUntil = 0.0;
        for (var time = 1; time < end; time += 1 + (time / 64))
        {
            if (time < clearUntil)
            {
                continue;
            }

            var (distance, now) = At(time, cruise, acceleration);
            if (distance >= BrakingPoint(now))
            {
                return true;
            }

            if (now <= cruise + 1e-9 && distance + Gap(Math.Min(now, slowsTo)) > wall[time])
            {
                return false;
            }

            clearUntil = time + ((wall[time] - widest - distance) * pace);
        }

        return true;
    }

    private double Arrival(double cruise, double acceleration)
    {
        // A short leg ends before the speed is reached.
        cruise = Math.Min(
            cruise,
            Math.Sqrt(
                ((2 * acceleration * Math.Max(0, mark - start)) + (speed * speed))
                    * stopping
                    / (acceleration + stopping)
            )
        );
        var rate = cruise >= speed ? acceleration : -slowing;
        var ramp = (cruise - speed) / rate;
        return ramp + ((BrakingPoint(cruise) - start - ((speed + cruise) / 2 * ramp)) / cruise) + (cruise / stopping);
    }

    /// <summary>
    /// When and where a train that came up to the stop at a steady speed, as early as it could, would last be closest
    /// to the wall.
    /// </summary>
    private (double Time, double Place) Gate(double approach)
    {
        var point = BrakingPoint(approach);
        var gap = Gap(approach);
        var time = 0;
        while (time < wall.Length && wall[time] - gap < point)
        {
            time++;
        }

        // Backward from where the wall lets it brake for the stop, for as long as the wall outruns it.
        (double Time, double Place) gate = (time, point);
        for (time--; time >= 0; time--)
        {
            var ahead = wall[time] - gap - gate.Place + (approach * (gate.Time - time));
            if (!(ahead < 10))
            {
                break;
            }

            if (ahead < 0)
            {
                gate = (time, wall[time] - gap);
            }
        }

        return gate;
    }

    /// <summary>
    /// The lowest acceleration that reaches the gate in time at not much more speed. When a queue is released, most of
    /// it is in no hurry.
    /// </summary>
    private (double Cruise, double Acceleration) GentlestToCatch(
        double top,
        double full,
        double approach,
        (double Time, double Place) gate
    )
    {
        var brisk = SlowestToCatch(top, full, approach, gate);
        for (var i = Shares.Length - 1; i > 0 && brisk > speed && gate.Time > NoHurry; i--)
        {
            var cruise = SlowestToCatch(top, Shares[i] * full, approach, gate);
            if (cruise <= 1.25 * brisk && Catches(cruise, Shares[i] * full, approach, gate))
            {
                return (cruise, Shares[i] * full);
            }
        }

        return (brisk, double.PositiveInfinity);
    }

    private bool Catches(double cruise, double acceleration, double approach, (double Time, double Place) gate)
    {
        var slowingTime = Math.Min(gate.Time, (cruise - approach) / slowing);
        var (distance, now) = At(gate.Time - slowingTime, cruise, acceleration);
        return distance + ((now + approach) / 2 * slowingTime) >= gate.Place;
    }

    /// <summary>
    /// The lowest cruising speed that brings the train to its gate in time, or else the highest that the wall allows on
    /// the way there.
    /// </summary>
    private double SlowestToCatch(double top, double acceleration, double approach, (double Time, double Place) gate)
    {
        var low = approach + 0.01;
        var high = top;
        while (high - low > 0.05)
        {
            var middle = (low + high) / 2;
            var isEnough =
                Catches(middle, acceleration, approach, gate)
                || !Fits(middle, acceleration, gate.Time - ((middle - approach) / slowing), approach);
            (low, high) = isEnough ? (low, middle) : (middle, high);
        }

        return high;
    }

    /// <summary>
    /// The gap to keep. A train at speed has room to crawl on within the distance that it would brake in; a slow one
    /// needs it added.
    /// </summary>
    private double Gap(double at) => Math.Max(wall.Gap(at), wall.Gap(1) + spare);
}
