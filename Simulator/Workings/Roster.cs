using TrainSim.Simulator.Protection;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Simulator.Workings;

/// <summary>The workings: every trip, the empty runs between them, and which vehicle does each.</summary>
internal sealed class Roster
{
    private readonly CommandGrid grid;
    private readonly double turnaround;
    private readonly HashSet<string> tripIds;

    /// <param name="trips">By rank, on their services' usual paths.</param>
    /// <param name="linker">Which follows which.</param>
    /// <param name="turnaround">The least time off the network between two trips of a vehicle, s.</param>
    public Roster(IReadOnlyList<TripSchedule> trips, Linker linker, double turnaround)
    {
        this.turnaround = turnaround;
        grid = trips[0].Plan.Grid;
        tripIds = [.. trips.Select(trip => trip.Trip.Id)];
        Duties =
        [
            .. trips.Select(trip => new Duty(
                trip.Plan.Service,
                trip.Trip,
                trip.Rank,
                grid.Seconds(trip.Arrival(trip.LastStop))
            )),
        ];
        var inSidings = trips
            .Where(trip => linker.After(trip)?.Move?.Turnback.Via is not null)
            .ToDictionary(trip => trip, trip => new EmptyRunTimes(trip, linker.After(trip)!, grid));
        EmptyRunTimes.MakeRoom(inSidings.Values);
        foreach (var trip in trips)
        {
            if (linker.After(trip) is { } link)
            {
                Connect(trip, link, inSidings.GetValueOrDefault(trip));
            }
        }

        HashSet<string> names = [.. trips.Select(trip => trip.Trip.Vehicle).OfType<string>()];
        Workings = [.. trips.Where(linker.BeginsWorking).Select(first => WorkingFrom(Duties[first.Rank], names))];
    }

    /// <summary>By rank.</summary>
    public List<Duty> Duties { get; }

    /// <summary>Each vehicle's duties, in order.</summary>
    public List<List<Duty>> Workings { get; }

    /// <summary>The moves that the workings use, each with the services that it joins.</summary>
    public HashSet<(TurnbackMove Move, string Arriving, string Departing)> Moves { get; } = [];

    /// <summary>The most trains that the timetable has on the network at once.</summary>
    public int PeakTrains()
    {
        double Until(Duty duty) =>
            duty.Onward is { Changeover: not null } onward ? Duties[onward.Next].Trip.Departure : duty.Arrival;
        return Peak.Of(Duties.Select(duty => (duty.Trip.Departure, Until(duty)))).Count;
    }

    private static string Unused(string name, HashSet<string> taken)
    {
        while (!taken.Add(name))
        {
            name += "'";
        }

        return name;
    }

    private void Connect(TripSchedule trip, Link link, EmptyRunTimes? times)
    {
        var duty = Duties[trip.Rank];
        var next = link.Next.Rank;
        if (link.Move is not { } move)
        {
            var layover = link.Next.Departure(0) - trip.Arrival(trip.LastStop);
            duty.Onward = new(next, Math.Min(grid.Ticks(turnaround), layover));
            return;
        }

        Onward To(int rank, int changeover, double stand) =>
            new(rank, grid.Ticks(stand))
            {
                Changeover = move.Changeovers[changeover],
                ReversalStand = grid.Ticks(move.Turnback.Time),
            };

        Moves.Add((move, trip.Plan.Service.Id, link.Next.Plan.Service.Id));
        if (times is null)
        {
            duty.Onward = To(next, 0, move.Turnback.Time);
            return;
        }

        var siding = move.EmptyRuns[0].Service.Path.Stops[^1].Station.Id;
        var going = AddEmptyRun(move.EmptyRuns[0], $"{trip.Trip.Id} to {siding}", times.In);
        var coming = AddEmptyRun(move.EmptyRuns[1], $"{link.Next.Trip.Id} from {siding}", times.Out);
        duty.Onward = To(going.Rank, 0, times.Alighting);
        going.Onward = To(coming.Rank, 1, move.Turnback.Time);
        coming.Onward = To(next, 2, times.Boarding);
    }

    private Duty AddEmptyRun((Service Service, double Time) run, string id, double departure)
    {
        Duties.Add(new(run.Service, new(Unused(id, tripIds), departure), Duties.Count, departure + run.Time));
        return Duties[^1];
    }

    /// <summary>A vehicle that the timetable does not name is called after its first trip.</summary>
    private List<Duty> WorkingFrom(Duty first, HashSet<string> names)
    {
        List<Duty> duties = [first];
        while (duties[^1].Onward is { } onward)
        {
            duties.Add(Duties[onward.Next]);
        }

        var given = duties.Select(duty => duty.Trip.Vehicle).OfType<string>().FirstOrDefault();
        Working working = new(given ?? Unused(first.Trip.Id, names), first.Rank, IsNamed: given is not null);
        duties.ForEach(duty => duty.Working = working);
        return duties;
    }
}
