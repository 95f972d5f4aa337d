using TrainSim.Simulator.Control;

namespace TrainSim.Controllers.Coasting;

/// <summary>
/// What ordinary automatic operation does with a margin: full power, then coasting from the earliest point that still
/// keeps the timetable. It is the fair baseline for a saving of energy. It looks at no other train.
/// </summary>
internal sealed class CoastingPolicy(IReadOnlyDictionary<string, double> given) : IControlPolicy
{
    /// <summary>How often a train is compared with its plan, s.</summary>
    private const double CheckEvery = 5;

    /// <summary>A train that has lost this much distance to its plan since the last check was held back by something, and plans again, m.</summary>
    private const double Behind = 1;

    private static readonly Setting Reserve = new("reserve", SettingKind.Duration, 0.5, 0, 600, "how early a train aims to arrive, to allow for its position error");

    private readonly double reserve = Reserve.In(given);

    public static IReadOnlyList<Setting> Settings { get; } = [Reserve];

    public void Propose(ZoneView zone)
    {
        foreach (var train in zone.Trains)
        {
            var plan = zone.Memory<Plan>(train);
            if (train.Speed == 0)
            {
                plan.CheckAt = null;
                continue;
            }

            if (!(train.ReportedAt < plan.CheckAt))
            {
                Check(train, plan, zone.Interval);
            }

            if (train.ReportedAt >= plan.CoastFrom)
            {
                zone.Lower(train, train.Coasting);
            }
        }
    }

    private static void Rehearse(TrainView train, Rehearsal run, double coastFrom, double until)
    {
        for (run.Start(train); run.Arrival is null && run.Time < until - 1e-6;)
        {
            run.Step(run.Time >= coastFrom ? run.Coasting : Wish.Unrestricted);
        }
    }

    private void Check(TrainView train, Plan plan, double interval)
    {
        if (plan.CheckAt is not { } due || train.Distance - (train.Speed * (train.ReportedAt - due)) < plan.Expected - Behind)
        {
            plan.CoastFrom = EarliestCoast(train, plan.Run, interval);
        }

        Rehearse(train, plan.Run, plan.CoastFrom, train.ReportedAt + CheckEvery);
        (plan.CheckAt, plan.Expected) = (plan.Run.Time, plan.Run.Distance);
    }

    /// <summary>The later a train begins to coast the sooner it arrives, so the time can be found by halving.</summary>
    private double EarliestCoast(TrainView train, Rehearsal run, double interval)
    {
        var deadline = train.ScheduledArrival - reserve;
        bool IsInTime(double coastFrom)
        {
            Rehearse(train, run, coastFrom, deadline + interval);
            return run.Arrival <= deadline;
        }

        if (!IsInTime(double.PositiveInfinity))
        {
            return double.PositiveInfinity;
        }

        var (early, late) = (train.ReportedAt - interval, run.Time);
        while (late - early > interval / 2)
        {
            var middle = (early + late) / 2;
            (early, late) = IsInTime(middle) ? (early, middle) : (middle, late);
        }

        return late;
    }

    private sealed class Plan
    {
        public Rehearsal Run { get; } = new();

        public double CoastFrom { get; set; }

        /// <summary>When to compare the train with its plan next, and where it should then be; null for no plan.</summary>
        public double? CheckAt { get; set; }

        public double Expected { get; set; }
    }
}
