using nietras.SeparatedValues;
using TrainSim.Scenarios.Documents;

namespace TrainSim.Scenarios.Importers.Gtfs;

/// <summary>Reads the trips of some routes on one day. Rows of other trips are passed over, so memory follows what is chosen and not the feed.</summary>
internal sealed class FeedTimetable(Feed feed, GtfsRequest request, ImportNotes notes)
{
    private const double Day = 86_400;

    /// <summary>Every trip of the feed; null for one that is not wanted.</summary>
    private readonly Dictionary<string, FeedTrip?> trips = [];

    public List<FeedTrip> Read()
    {
        Problems problems = new();
        var (all, day, stations) = (problems.Try(() => FeedRoute.ReadAll(feed)), problems.Try(() => new ServiceDay(feed, request.Date)), problems.Try(() => new FeedStations(feed)));
        problems.ThrowIfAny();
        var routes = FeedRoute.Choose(feed, all!.Values, request.Routes);
        if (all.Values.Where(route => !routes.ContainsKey(route.Id)).ToList() is [_, ..] others)
        {
            notes.LeaveOut($"{FeedRoute.Count(others)}, which are not {(request.Routes.Count > 0 ? "named by --routes" : "railways")}");
        }

        ReadTrips(all, routes, day!);
        ReadCalls(stations!);
        ReadFrequencies();
        var usable = trips.Values.OfType<FeedTrip>().OrderBy(trip => trip.Id, StringComparer.Ordinal).Where(IsUsable).ToList();
        return usable.FindAll(IsInPeriod) is [_, ..] chosen ? chosen
            : throw new InputException(usable.Count > 0 ? $"{feed.Name}: no trip leaves between --from and --until"
                : $"{feed.Name}: no trip of these routes runs on {request.Date:yyyy-MM-dd}; the feed covers {day!.Span}{string.Concat(notes.Lines.Where(line => line.Contains(" trip", StringComparison.Ordinal)).Select(line => $". {line}"))}");
    }

    /// <summary>Joins a station's repeats, and carries times that start again at midnight on past it.</summary>
    private static void Append(List<FeedCall> calls, FeedCall call, ref double latest)
    {
        foreach (var isDeparture in (ReadOnlySpan<bool>)[false, true])
        {
            var time = isDeparture ? call.Departure : call.Arrival;
            time += time < latest - (Day / 2) ? Day * Math.Ceiling((latest - time - (Day / 2)) / Day) : 0;
            (call, latest) = (isDeparture ? call with { Departure = time } : call with { Arrival = time }, double.IsNaN(time) ? latest : time);
        }

        if (calls is [.., var last] && last.Station == call.Station)
        {
            calls[^1] = last with { Arrival = double.IsNaN(last.Arrival) ? call.Arrival : last.Arrival, Departure = double.IsNaN(call.Departure) ? last.Departure : call.Departure, IsRepeated = true };
        }
        else
        {
            calls.Add(call);
        }
    }

    private void ReadTrips(Dictionary<string, FeedRoute> all, Dictionary<string, FeedRoute> routes, ServiceDay day) =>
        feed.Read("trips", ["trip_id", "route_id", "service_id", "shape_id", "block_id"], 2, (CsvReader table, in SepReader.Row row) =>
        {
            var (id, route) = (table.Id(row, 0), routes.GetValueOrDefault(table.OneOf(row, 1, all.GetAlternateLookup<ReadOnlySpan<char>>()).Id));
            var runs = route is null ? false : day.Runs(table.Id(row, 2));
            var trip = runs == true ? new FeedTrip(id, route!, table.Raw(row, 3).ToString()) : null;
            notes.Tally(runs is null, "trips whose service_id is in neither calendar", id);
            notes.Tally(trip is not null && !table.Raw(row, 4).IsEmpty, "trips' block_id, since vehicle blocks are not modelled: a late arrival delays no departure", id);
            _ = trips.TryAdd(id, trip) || (trip is null && trips[id] is null) ? 0 : throw table.Error(row, 0, $"another trip also has the id {Spelling.Quote(id)}");
        });

    private void ReadCalls(FeedStations stations)
    {
        Dictionary<string, List<(double Sequence, FeedStations.Stop Stop, FeedCall Call, Origin Origin)>> rows = [];
        var byId = trips.GetAlternateLookup<ReadOnlySpan<char>>();
        feed.Read("stop_times", ["trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time", "shape_dist_traveled|shape_dist_travelled"], 3, (CsvReader table, in SepReader.Row row) =>
        {
            var isKnown = byId.TryGetValue(table.Raw(row, 0), out var trip);
            notes.Tally(!isKnown, "rows of stop_times.txt whose trip is not in trips.txt", isKnown ? "" : table.Raw(row, 0).ToString());
            if (trip is not null)
            {
                var (arrival, departure) = (table.Clock(row, 3), table.Clock(row, 4));
                FeedCall call = new(null!, double.IsNaN(arrival) ? departure : arrival, double.IsNaN(departure) ? arrival : departure, table.NumberIfAny(row, 5, -1e12, 1e12) ?? double.NaN);
                (rows[trip.Id] = rows.GetValueOrDefault(trip.Id) ?? []).Add((table.Number(row, 2), stations.Find(table, row, 1), call, table.OriginOf(row)));
                _ = rows.Count <= Limits.Trips ? 0 : throw TooMany();
            }
        });

        // In order of id, so that the order of the rows cannot change which stop names a station.
        Problems.ReadAll(rows.OrderBy(own => own.Key, StringComparer.Ordinal), own =>
        {
            var (trip, latest, sorted) = (trips[own.Key]!, 0.0, own.Value.DistinctBy(row => (row.Sequence, row.Stop, row.Call)).OrderBy(row => row.Sequence).ToList());
            foreach (var (i, (sequence, stop, call, origin)) in sorted.Index())
            {
                _ = i == 0 || sequence != sorted[i - 1].Sequence ? 0 : throw new InputException($"{origin}: stop_sequence: trip {Spelling.Quote(trip.Id)} has {sequence} twice, so its order is in doubt");
                Append(trip.Calls, call with { Station = stations.StationOf(stop, trip.Route.Mode!.Value) }, ref latest);
            }

            return trip;
        });
    }

    /// <summary>A period's last departure is before its end, where the next period's first is.</summary>
    private void ReadFrequencies()
    {
        var count = 0.0;
        feed.ReadIfThere("frequencies", ["trip_id", "start_time", "end_time", "headway_secs"], 0, (CsvReader table, in SepReader.Row row) =>
        {
            if (trips.GetValueOrDefault(table.Id(row, 0)) is { } trip)
            {
                var (start, end, headway) = (table.Clock(row, 1), table.Clock(row, 2), table.Number(row, 3, 1, Day));
                end += end < start ? Day : 0;
                var runs = end >= start ? Math.Ceiling((end - start) / headway) : throw table.Error(row, "a period needs a start_time and a later end_time");
                _ = (count += runs) <= Limits.Trips ? 0 : throw TooMany();
                (trip.Starts ??= []).AddRange(Enumerable.Range(0, (int)runs).Select(run => start + (run * headway)));
            }
        });
    }

    private InputException TooMany() => new($"{feed.Name}: a scenario has at most {Limits.Trips} trips; choose fewer with --routes");

    private bool IsUsable(FeedTrip trip) =>
        !notes.Tally(trip.Calls.Count < 2, "trips that call at fewer than two stations", trip.Id)
        && !notes.Tally(!(trip.Calls[^1].Arrival >= trip.Calls[0].Departure), "trips whose first or last time is blank, or whose last is before their first", trip.Id);

    private bool IsInPeriod(FeedTrip trip)
    {
        bool IsIn(double departure) => departure >= request.From && departure < request.Until;
        trip.Starts = trip.Starts?.Where(IsIn).Distinct().Order().ToList();
        return trip.Starts is { } starts ? starts.Count > 0 : IsIn(trip.Calls[0].Departure);
    }
}
