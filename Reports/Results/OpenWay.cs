using TrainSim.Simulator.Setup;
using TrainSim.Simulator.Timetable;
using TrainSim.Simulator.Track;

namespace TrainSim.Reports.Results;

/// <summary>A path that the trains of a service, or its empty runs, may take.</summary>
internal sealed record OpenWay(Service Service, TrackPath Path)
{
    /// <summary>
    /// Between them they take every turn that a train may, planned or diverted. Empty runs come last.
    /// </summary>
    public static List<OpenWay> AllOf(OperatingPlan plan)
    {
        var taken = plan.Schedules.Select(trip => trip.Plan).Distinct().ToList();
        var open = taken
            .Where(each => each.Ways is not null)
            .DistinctBy(each => each.Ways)
            .SelectMany(each => each.Ways!.Graph.Covering(), (each, way) => new OpenWay(each.Service, way.Path));
        var planned = taken.Select(each => new OpenWay(each.Service, each.Path));
        return [.. planned.Concat(open).DistinctBy(way => way.Path).OrderBy(way => way.Service.IsEmptyRun)];
    }
}
