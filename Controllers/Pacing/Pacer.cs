using TrainSim.Simulator.Control;

namespace TrainSim.Controllers.Pacing;

/// <summary>
/// Keeps each train's outlook up to date, plans a glide for one that would be hindered, and turns that into wishes
/// (docs/policies.md).
/// </summary>
internal sealed class Pacer<TOutlook>(PacingRules rules)
    where TOutlook : Outlook, new()
{
    /// <summary>
    /// How often a train looks for the one ahead, and how often a hindered or overdue one plans again, s.
    /// </summary>
    private const double LookEvery = 2,
        PlanEvery = 4;

    /// <summary>
    /// How long after its next stop an outlook goes on, s: until the train is well clear of any that follows it in.
    /// </summary>
    private const double BeyondStop = 150;

    /// <summary>A train this far from its outlook needs a new one, m.</summary>
    private const double Astray = 20;

    /// <summary>The least time over which an excess of speed is shed, s.</summary>
    private const double SettlingTime = 4;

    /// <summary>
    /// A hindrance that costs less than this is within the roughness of a rehearsal, and is left to protection, s.
    /// </summary>
    private const double Negligible = 1;

    private readonly Wall wall = new();

    /// <summary>Where the wall's gap was last fitted in the current rehearsal.</summary>
    private double fittedAt;

    /// <summary>
    /// Plans again if anything has changed. Without <paramref name="isPaced"/> the outlook is that of a train left to
    /// protection.
    /// </summary>
    public void Update(ZoneView zone, TrainView train, TOutlook own, double standsUntil, bool isPaced)
    {
        if (zone.Time < own.NextLookAt && own.Basis.Stop == train.StopDistance)
        {
            return;
        }

        own.NextLookAt = zone.Time + LookEvery;
        var leaders = train.TryGetTrainAhead(out var ahead) ? zone.Recall<TOutlook>(ahead.Train) : null;
        var rivals = train.TryGetMergeRival(out var rival) ? zone.Recall<TOutlook>(rival.Train) : null;
        OutlookBasis basis = new(
            WatchedTrain.Of(ahead.Train, leaders),
            WatchedTrain.Of(rival.Train, rivals),
            train.StopDistance,
            isPaced
        );
        var isOverdue = train.Speed == 0 && standsUntil >= zone.Time && !(train.DueToLeave > zone.Time);
        if (
            basis == own.Basis
            && zone.Time < own.NextPlanAt
            && !isOverdue
            && Math.Abs(own.HeadAt(train.ReportedAt) - train.Distance) < Astray
        )
        {
            return;
        }

        wall.Clear();
        own.BlockedUntil = isOverdue && !train.IsCommandedToStand || train.IsHalted ? standsUntil : 0;
        AddToWall(train, own, ahead, leaders);
        AddToWall(train, own, rival, rivals);
        own.Basis = basis;
        Plan(zone, train, own, standsUntil, isPaced);
    }

    public Wish WishFor(ZoneView zone, TrainView train, TOutlook own)
    {
        var speed = train.Speed;
        var crawl = Crawl(zone);
        var wanted = own.Glide?.SpeedWanted(train.ReportedAt, train.Distance, speed) ?? double.PositiveInfinity;
        if (speed == 0)
        {
            // A train that could not even crawl stays where it is, above all at a platform.
            own.HasBraked = false;
            return wanted < crawl && zone.Time < own.BlockedUntil
                ? new(0)
                : new(Math.Max(wanted, crawl), own.Glide?.Acceleration ?? double.PositiveInfinity);
        }

        wanted = Math.Max(wanted, crawl);
        own.HasBraked |= own.Glide is not null && train.Acceleration < train.CoastingAcceleration - 0.02;
        if (wanted < speed - 1e-6)
        {
            return Slow(train, own.Glide!.Value, wanted, crawl, zone.SpeedStep);
        }

        own.HasBraked =
            own.HasBraked && (speed > crawl + 0.1 || train.CoastingAcceleration > 0) && !IsWorthPowering(train, wanted);
        if (!own.HasBraked)
        {
            return new(wanted, Math.Max(train.LeastAcceleration, own.Glide?.Acceleration ?? double.PositiveInfinity));
        }

        return train.CoastingAcceleration < 0 ? train.Coasting : new(wanted, train.CoastingAcceleration);
    }

    /// <summary>Slows at no less than the rate of coasting, since anything gentler would take power.</summary>
    private static Wish Slow(TrainView train, in Glide glide, double wanted, double crawl, double step)
    {
        var excess = train.Speed - wanted;
        var isApproaching = glide.Approach < glide.Cruise && wanted == glide.Approach;

        // The last of the excess over an approach speed is shed in a second.
        var rate = isApproaching
            ? Math.Min(glide.Braking, excess)
            : Math.Min(train.Type.ServiceBraking, excess / TimeToShed(excess, wanted, crawl, glide.Leeway));
        return new(Math.Max(crawl, wanted - step), 0, Math.Max(-train.CoastingAcceleration, rate));
    }

    /// <summary>How long a train takes over shedding an excess of speed, s; infinity if coasting will do.</summary>
    private static double TimeToShed(double excess, double wanted, double crawl, double leeway)
    {
        if (excess < 0.15 * wanted && leeway > 20)
        {
            return double.PositiveInfinity;
        }

        // One steady, gentle rate has the same mean as the speed wanted, as long as it does not end below a crawl.
        var canBeGentle = wanted - excess > Math.Max(crawl, wanted / 2);
        return canBeGentle ? Math.Max(SettlingTime, leeway / 2) : SettlingTime;
    }

    private static double NextPlanTime(ZoneView zone, TrainView train, Outlook own)
    {
        if (own.Glide is not null)
        {
            return zone.Time + PlanEvery;
        }

        return train.DueToLeave ?? (own.End - (BeyondStop / 2));
    }

    /// <summary>The wish for a rehearsal's next step, at no more than a safe speed.</summary>
    private static Wish RehearsedWish(Rehearsal run, in Glide glide, double seconds, double safe, double crawl)
    {
        // Past its closest approach, later plans will let the train draw away behind the one ahead.
        if (run.Arrival is null && seconds < glide.Leeway)
        {
            var wanted = Math.Max(crawl, glide.SpeedWanted(run.Time, run.Distance, run.Speed));
            return new(Math.Min(safe, wanted), glide.Acceleration);
        }

        return new(safe);
    }

    /// <summary>When the train would reach its next stop with nothing ahead, looking no further than a time.</summary>
    private static double FreeArrival(TrainView train, Rehearsal run, double standsUntil, double latest)
    {
        run.Start(train, standsUntil, isRough: true);
        while (run.Arrival is null && run.Time < latest)
        {
            run.Step(Wish.Unrestricted);
        }

        return run.Arrival ?? latest;
    }

    private void AddToWall(TrainView train, TOutlook own, in Obstruction other, Outlook? outlook)
    {
        if (outlook is not null)
        {
            wall.Add(other, outlook, train.ReportedAt);
            own.BlockedUntil = Math.Max(own.BlockedUntil, outlook.BlockedUntil);
        }
    }

    private double Crawl(ZoneView zone) =>
        zone.SpeedStep > 0 ? Math.Ceiling(rules.Crawl / zone.SpeedStep) * zone.SpeedStep : rules.Crawl;

    private bool IsWorthPowering(TrainView train, double wanted)
    {
        var speed = train.Speed;
        var room = train.StopDistance - train.Distance;
        var braking = train.Type.ServiceBraking;
        var rate = Math.Max(0.05, train.AccelerationAt(train.Distance, speed));
        var peak = Math.Min(
            Math.Min(wanted, train.Type.MaxSpeed),
            Math.Sqrt(((2 * rate * Math.Max(0, room)) + (speed * speed)) * braking / (rate + braking))
        );
        double Time(double top) =>
            ((room - (top * top / (2 * braking)) - (((top * top) - (speed * speed)) / (2 * rate))) / top)
            + (top / braking)
            + ((top - speed) / rate);
        return peak > (1.15 * speed) + 0.5 && Time(speed) - Time(peak) > rules.WorthPowering;
    }

    private void Plan(ZoneView zone, TrainView train, TOutlook own, double standsUntil, bool isPaced)
    {
        var now = train.ReportedAt;
        var soonBefore = own.HeadAt(now + 40);
        var laterBefore = own.HeadAt(now + 100);
        var endBefore = own.End;
        own.Glide = null;
        if (RehearseToStop(zone, train, own, standsUntil) is { } hindered && isPaced && !train.IsHalted)
        {
            var soonest = own.Run.Arrival ?? (now + Wall.Horizon);
            if (soonest > FreeArrival(train, own.FreeRun, standsUntil, soonest) + Negligible)
            {
                wall.FitGap(train, hindered, zone.Interval);
                own.Glide = new GlidePlanner(train, wall, rules.SpareTime * Crawl(zone)).Plan(
                    now,
                    soonest - now,
                    rules.WorthPowering
                );
                RehearseToStop(zone, train, own, standsUntil);
            }
        }

        Rehearse(zone, train, own, BeyondStop);
        var hasMoved =
            Math.Abs(own.HeadAt(now + 40) - soonBefore) > Astray
            || Math.Abs(own.HeadAt(now + 100) - laterBefore) > Astray
            || Math.Abs(own.End - endBefore) > 4;
        if (hasMoved)
        {
            own.Version++;
        }

        own.NextPlanAt = NextPlanTime(zone, train, own);
    }

    /// <summary>
    /// Starts the outlook over, and fills it up to the next stop. Returns the last place at which protection would act.
    /// </summary>
    private double? RehearseToStop(ZoneView zone, TrainView train, TOutlook own, double standsUntil)
    {
        own.Run.Start(train, standsUntil, isRough: true);
        own.Restart(zone.Time);
        fittedAt = double.NegativeInfinity;
        return Rehearse(zone, train, own, beyondStop: double.NegativeInfinity);
    }

    /// <summary>Goes on filling the outlook, under the glide if there is one and under protection.</summary>
    private double? Rehearse(ZoneView zone, TrainView train, TOutlook own, double beyondStop)
    {
        var run = own.Run;
        var now = train.ReportedAt;
        var crawl = Crawl(zone);
        var longest = train.LongestSafeDistance;
        var glide = own.Glide ?? default;
        double? hindered = null;
        while (!run.HasEnded && run.Time - now < Wall.Horizon && !(run.Time > run.Arrival + beyondStop))
        {
            var seconds = run.Time - now;
            var safe = double.PositiveInfinity;
            var reach = run.Distance + (2 * run.Speed);
            var ahead = wall.At(seconds + 1);
            if (reach + longest > ahead && reach + train.SafeDistanceAt(run.Distance, run.Speed + 1) > ahead)
            {
                if (run.Distance > fittedAt + 100)
                {
                    fittedAt = run.Distance;
                    wall.FitGap(train, fittedAt, zone.Interval);
                }

                safe = wall.SpeedFor(ahead - run.Distance - run.Speed);
                if (run.Arrival is null && safe < run.Speed + 0.5 && safe < train.SpeedLimitAt(run.Distance))
                {
                    hindered = run.Distance;
                }
            }

            run.Step(RehearsedWish(run, glide, seconds, safe, crawl));
            own.Extend();
        }

        own.IsCutShort = run.Arrival is null && !run.HasEnded;
        return hindered;
    }
}
