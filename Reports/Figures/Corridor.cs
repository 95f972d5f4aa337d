using TrainSim.PowerModel.Feeding;
using TrainSim.Reports.Drawing;
using TrainSim.Scenarios.Documents;
using TrainSim.Simulator.Disturbances;
using TrainSim.Simulator.Setup;
using TrainSim.Simulator.Timetable;
using TrainSim.Simulator.Track;

namespace TrainSim.Reports.Figures;

/// <summary>A named place on a corridor, in the corridor's distance, m: a platform, or a junction.</summary>
internal sealed record Landmark(string Id, string Name, double Start, double End, bool IsStop)
{
    public double Centre => (Start + End) / 2;
}

/// <summary>The route of one service, as a figure's distance axis.</summary>
internal sealed class Corridor
{
    public Corridor(Scenario scenario, FigureRequest request)
    {
        var services = scenario.Services.ToDictionary(service => service.Id);
        Service = request.Service is null
            ? MostTelling(scenario, request.Between ?? [])
            : services.GetValueOrDefault(request.Service)
                ?? throw new InputException(
                    $"--service: {Spelling.Unknown("service", request.Service, services.Keys)}"
                );
        var path = Service.Path;
        List<Landmark> all =
        [
            .. path
                .Segments.SelectMany(segment =>
                    segment.Track.Line.Stations.Select(station =>
                        (station, End: segment.Start + segment.Track.Mark(station))
                    )
                )
                .Where(mark => mark.End > -TrackPath.Tolerance && mark.End < path.Length + TrackPath.Tolerance)
                .Select(mark => new Landmark(
                    mark.station.Id,
                    NameOf(mark.station),
                    mark.End - mark.station.PlatformLength,
                    mark.End,
                    path.Stops.Any(stop => Math.Abs(stop.Distance - mark.End) < TrackPath.Tolerance)
                ))
                .OrderBy(platform => platform.Centre),
        ];
        Platforms = request.Between is { } ends ? Between(all, ends) : all;
        (Start, End) = (Math.Min(Platforms[0].Start, Platforms[0].End - Service.Train.Length), Platforms[^1].End);
        Junctions =
        [
            .. path
                .Segments.Zip(path.Segments.Skip(1))
                .Where(pair =>
                    (pair.First.Track.Next.Count > 1 || pair.Second.Track.Previous.Count > 1)
                    && pair.First.Track.ExitNode is not null
                    && pair.First.End > Start
                    && pair.First.End < End
                )
                .Select(pair => new Landmark(
                    pair.First.Track.ExitNode!,
                    pair.First.Track.ExitNode!,
                    pair.First.End,
                    pair.First.End,
                    IsStop: false
                )),
        ];
    }

    public Service Service { get; }

    /// <summary>In running order, those passed without stopping too.</summary>
    public IReadOnlyList<Landmark> Platforms { get; }

    /// <summary>Where other trains may join or leave.</summary>
    public IReadOnlyList<Landmark> Junctions { get; }

    /// <summary>The name of the station from which distance is measured.</summary>
    public string Origin => NameOf(Service.Path.Stops[0].Station);

    public double Start { get; }

    public double End { get; }

    public string Title => $"{Platforms[0].Name} to {Platforms[^1].Name}";

    /// <summary>Where a path is on the corridor's track.</summary>
    public List<SharedTrack> SharedWith(TrackPath other) => SharedTrack.Between(Service.Path.Segments, other.Segments);

    /// <summary>The substations on the corridor's lines that are in the picture, in running order.</summary>
    public IEnumerable<(Substation Substation, double At)> Meets(IEnumerable<Substation> substations) =>
        Service
            .Path.Segments.Join(
                substations,
                segment => segment.Track.Line.Id,
                substation => substation.LineId,
                (segment, substation) => (substation, At: segment.DistanceAt(substation.At))
            )
            .Where(met => met.At > Start - TrackPath.Tolerance && met.At < End + TrackPath.Tolerance)
            .OrderBy(met => met.At);

    private static string NameOf(Station station) => Typeface.CanShow(station.Name) ? station.Name : station.Id;

    /// <summary>
    /// The service of the longest hold, since that is what a reader came to see; or else the one that meets the most
    /// trips, toward its busier end.
    /// </summary>
    private static Service MostTelling(Scenario scenario, IReadOnlyList<string> stations)
    {
        var held = scenario
            .Disturbances.OfType<Hold>()
            .OrderByDescending(hold => hold.Duration)
            .ThenBy(hold => hold.TripId, StringComparer.Ordinal)
            .FirstOrDefault();
        var users = scenario
            .Services.SelectMany(service => service.Path.Segments, (service, segment) => (service, segment.Track))
            .ToLookup(use => use.Track, use => use.service);
        return scenario.Services.MaxBy(service =>
            (
                service.Path.Stops.Select(stop => stop.Station.Id).Intersect(stations).SequenceEqual(stations),
                service.Trips.Any(trip => trip.Id == held?.TripId),
                service
                    .Path.Segments.SelectMany(segment => users[segment.Track])
                    .Distinct()
                    .Sum(user => user.Trips.Count),
                Math.Round(service.Path.Length),
                users[service.Path.Segments[^1].Track].Sum(user => user.Trips.Count)
            )
        )!;
    }

    private List<Landmark> Between(List<Landmark> all, IReadOnlyList<string> ends)
    {
        if (ends.FirstOrDefault(id => !all.Exists(platform => platform.Id == id)) is { } unknown)
        {
            throw new InputException(
                $"--between: on the route of service {Service.Id} "
                    + Spelling.Unknown("station", unknown, all.Select(platform => platform.Id))
            );
        }

        var (first, last) = (
            all.FindIndex(platform => ends.Contains(platform.Id)),
            all.FindLastIndex(platform => ends.Contains(platform.Id))
        );
        return ends.Count == 2 && last > first
            ? all[first..(last + 1)]
            : throw new InputException("--between: give two different stations, as A,B");
    }
}
