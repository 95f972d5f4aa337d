using TrainSim.Simulator.Metrics;

namespace TrainSim.Reports.Results;

/// <summary>What a user should hear about a run before trusting its figures.</summary>
internal static class RunWarnings
{
    public static IEnumerable<string> For(RunMetrics metrics)
    {
        if (metrics.SpareTrains > 0)
        {
            var spares = metrics.SpareTrains == 1 ? "1 spare train" : $"{metrics.SpareTrains} spare trains";
            yield return $"the timetable needs {metrics.TrainsRequired - metrics.SpareTrains} trains, but the run took {spares} "
                + "from the depot in place of late ones, which hides delay; "
                + "give operations.turnbacks or operations.fleet to see what a real fleet loses";
        }
    }
}
