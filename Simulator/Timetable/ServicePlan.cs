using TrainSim.Simulator.Disturbances;
using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Signalling;
using TrainSim.Simulator.Signalling.Merges;
using TrainSim.Simulator.Signalling.Zones;
using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Timetable;

/// <summary>All that is worked out once for a service, and then only read by its trips.</summary>
internal sealed class ServicePlan
{
    public ServicePlan(Service service, Route route, OperatingPlan plan, CancellationToken cancellation)
    {
        (Service, Route, Grid) = (service, route, plan.Grid);
        Course = new(route, service.Train, Grid.Interval, service.PerformanceLevel);
        RoughCourse = Grid.Interval >= 1 ? Course : new(route, service.Train, 1, service.PerformanceLevel);
        Fastest = new(new(route, service.TimingTrain, Grid.Interval), cancellation);
        SafeDistance = new(service.Train, plan.Scenario.Signalling, route.Gradients, plan.RadioCanFail);
        TemporaryLimits = [.. plan.Scenario.Disturbances.OfType<SpeedRestriction>().SelectMany(restriction => restriction.Along(route, service.Train.Length))];
        Zones = plan.Zones.Along(route);
        Passages = plan.Merges.Along(route, Fastest);
    }

    public Service Service { get; }

    public Route Route { get; }

    public CommandGrid Grid { get; }

    public Course Course { get; }

    /// <summary>The same in steps of a second, for policies that look ahead.</summary>
    public Course RoughCourse { get; }

    /// <summary>The timing train's run.</summary>
    public FastestRun Fastest { get; }

    public SafeDistance SafeDistance { get; }

    public TemporaryLimit[] TemporaryLimits { get; }

    /// <summary>The zones on the route, in running order.</summary>
    public ZoneStretch[] Zones { get; }

    /// <summary>The merges on the route, in running order.</summary>
    public Passage[] Passages { get; }
}
