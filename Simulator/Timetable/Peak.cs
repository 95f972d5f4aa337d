namespace TrainSim.Simulator.Timetable;

/// <summary>The most of some periods that go on at once, and the first time at which that many do, s.</summary>
internal readonly record struct Peak(int Count, double Time)
{
    /// <summary>One that ends as another begins does not count with it.</summary>
    public static Peak Of(IEnumerable<(double From, double Until)> periods)
    {
        var changes = periods.SelectMany(period =>
            new[] { (Time: period.From, Step: 1), (Time: period.Until, Step: -1) }
        );
        Peak peak = default;
        var count = 0;
        foreach (var (time, step) in changes.Order())
        {
            count += step;
            peak = count > peak.Count ? new(count, time) : peak;
        }

        return peak;
    }
}
