using TrainSim.Scenarios.Documents;
using TrainSim.Simulator.Track;
using static TrainSim.Scenarios.Documents.Nodes;

namespace TrainSim.Reports.Capacities;

/// <summary>capacity.json. Its first fields are those of release 1.</summary>
internal static class CapacityJson
{
    public static string Print(Capacity capacity) =>
        JsonPrinter.Print(
            Object(
                ("version", Whole(1)),
                ("scenario", Text(capacity.Scenario.Name)),
                ("service", Text(capacity.Service.Id)),
                ("system", Text(capacity.System)),
                ("policy", Text(capacity.Scenario.Policy)),
                ("trains", Whole(capacity.Trains)),
                ("minHeadwayS", Number(capacity.MinHeadway)),
                ("trainsPerHour", Number(capacity.TrainsPerHour)),
                ("bottleneck", Text(capacity.Bottleneck.Place)),
                ("cause", Text(capacity.Bottleneck.Cause)),
                ("note", Text(capacity.Note)),
                ("curve", List(capacity.Curve.Select(Of))),
                ("line", Of(capacity.Line)),
                ("withLongWaits", capacity.WithLongWaits is { } waiting ? Of(waiting) : null),
                ("directions", List(capacity.Directions.Select(Of))),
                ("terminals", List(capacity.Terminals.Select(Of))),
                ("stations", List(capacity.Stations.Select(Of))),
                ("frequencies", List(capacity.Frequencies.Select(Of))),
                ("asked", List(capacity.Asked.Select(Of))),
                ("occupation", Of(capacity.Occupation))
            )
        );

    private static Node Of(HeadwayPoint point) =>
        Object(
            ("headwayS", Number(point.Headway)),
            ("tripTimeS", Number(point.TripTime)),
            ("achievedHeadwayS", Number(point.AchievedHeadway)),
            ("hindered", Boolean(point.IsHindered))
        );

    private static Node Of(Verdict verdict)
    {
        var layovers = verdict.Layovers.Select(stand =>
            Object(("station", Text(stand.Station.Id)), ("layoverS", Number(stand.Time)))
        );
        return Object(
            ("headwayS", Number(verdict.Headway)),
            ("trainsPerHour", Number(verdict.TrainsPerHour)),
            ("works", Boolean(verdict.Works)),
            ("fleet", verdict is { Works: true, Fleet: { } fleet } ? Whole(fleet) : null),
            ("layovers", verdict.Works ? List(layovers) : null),
            ("addedOnTheWayS", verdict.Works ? Number(verdict.AddedOnTheWay) : null)
        );
    }

    private static Node Of(DirectionCapacity direction) =>
        Object(
            ("service", Text(direction.Service.Id)),
            ("minHeadwayS", Number(direction.MinHeadway)),
            ("bottleneck", Text(direction.Bottleneck.Place)),
            ("cause", Text(direction.Bottleneck.Cause))
        );

    private static Node Of(TerminalCapacity terminal) =>
        Object(
            ("station", Text(terminal.Station.Id)),
            ("leastLayoverS", Number(terminal.LeastLayover)),
            ("minHeadwayS", Number(terminal.MinHeadway)),
            ("gaps", List(terminal.Gaps.Select(gap => Object(("fromS", Number(gap.From)), ("toS", Number(gap.To)))))),
            (
                "withLongerLayover",
                terminal.WithLongerLayover is { } gain
                    ? Object(("layoverS", Number(gain.Layover)), ("headwayS", Number(gain.Headway)))
                    : null
            )
        );

    private static Node Of(StationCapacity station) =>
        Object(
            ("station", Text(station.Station.Id)),
            ("service", Text(station.Service.Id)),
            ("direction", Text(station.Direction == Direction.Up ? "up" : "down")),
            ("minHeadwayS", Number(station.MinHeadway))
        );

    private static ListNode Of(Occupation occupation)
    {
        Node At(string place) =>
            Object(
                ("place", Text(place)),
                ("share", Number(occupation.Share(place))),
                ("approachS", Number(occupation.Mean(place, Activity.Approach))),
                ("runningS", Number(occupation.Mean(place, Activity.Running))),
                ("standS", Number(occupation.Mean(place, Activity.Stand))),
                ("leavingS", Number(occupation.Mean(place, Activity.Leaving))),
                ("routeSettingS", Number(occupation.Mean(place, Activity.RouteSetting)))
            );

        return List(occupation.Places.Select(place => At(place.Key)));
    }
}
