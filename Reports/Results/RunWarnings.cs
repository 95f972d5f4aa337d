using TrainSim.Simulator.Metrics;

namespace TrainSim.Reports.Results;

/// <summary>What a user should hear about a run before trusting its figures.</summary>
internal static class RunWarnings
{
    public static IEnumerable<string> For(RunMetrics metrics) => ForFleet(metrics.TrainsRequired, metrics.SpareTrains);

    public static IEnumerable<string> For(RunSummary run) =>
        ForFleet((int)(run["trainsRequired"] ?? 0), (int)(run[Metric.SpareTrains] ?? 0));

    private static IEnumerable<string> ForFleet(int required, int spare)
    {
        if (spare > 0)
        {
            var spares = spare == 1 ? "1 spare train" : $"{spare} spare trains";
            yield return $"the timetable needs {required - spare} trains, but the run took {spares} "
                + "from the depot in place of late ones, which hides delay; "
                + "give operations.turnbacks or operations.fleet to see what a real fleet loses";
        }
    }
}
