using TrainSim.Simulator.Protection;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Simulator.Workings;

/// <summary>
/// The trip that a vehicle works after another, and how it gets there; by no move, if it leaves the network.
/// </summary>
internal sealed record Link(TripSchedule Next, TurnbackMove? Move);

/// <summary>
/// Decides which trip each train works next. Named vehicles come first. Then, at each turnback, each departure takes
/// the earliest arrival of its kind of train that is free and due early enough.
/// </summary>
internal sealed class Linker
{
    private readonly TurnbackMoves moves;
    private readonly CommandGrid grid;

    /// <summary>By rank, like the next two.</summary>
    private readonly Link?[] links;
    private readonly bool[] hasTrain;

    /// <summary>Of the working so far, kept up to date for its last trip.</summary>
    private readonly string?[] names;

    /// <param name="trips">By rank, on their services' usual paths.</param>
    /// <param name="moves">The turnbacks.</param>
    public Linker(IReadOnlyList<TripSchedule> trips, TurnbackMoves moves)
    {
        this.moves = moves;
        grid = trips[0].Plan.Grid;
        links = new Link?[trips.Count];
        hasTrain = new bool[trips.Count];
        names = [.. trips.Select(trip => trip.Trip.Vehicle)];
        foreach (var vehicle in trips.Where(trip => trip.Trip.Vehicle is not null).GroupBy(trip => trip.Trip.Vehicle))
        {
            foreach (var (trip, next) in vehicle.Zip(vehicle.Skip(1)))
            {
                LinkNamed(trip, next);
            }
        }

        LinkAtTurnbacks(trips);
    }

    public Link? After(TripSchedule trip) => links[trip.Rank];

    public bool BeginsWorking(TripSchedule trip) => !hasTrain[trip.Rank];

    private static long Layover(TripSchedule arriving, TripSchedule departing) =>
        departing.Departure(0) - arriving.Arrival(arriving.LastStop);

    private void LinkNamed(TripSchedule trip, TripSchedule next)
    {
        var arriving = trip.Plan.Service;
        var departing = next.Plan.Service;
        var vehicle = $"vehicle {next.Trip.Vehicle}";
        if (Layover(trip, next) < 0)
        {
            throw new UnworkableException(
                $"{vehicle} would be on two trips at once: {next.Trip.Id} leaves "
                    + $"{grid.Seconds(-Layover(trip, next)):0.#} s before {trip.Trip.Id} is due at its last stop"
            )
            {
                Trip = next.Trip,
            };
        }

        if (arriving.Train != departing.Train)
        {
            throw new UnworkableException(
                $"{vehicle} is a train {arriving.Train.Id} on trip {trip.Trip.Id}, and so cannot be a {departing.Train.Id} on {next.Trip.Id}"
            )
            {
                Trip = next.Trip,
            };
        }

        var staysOnTrack =
            moves.TurnbackBetween(arriving, departing) is { } turnback && !IsTooLong(trip, next, turnback);
        Join(
            trip,
            new(
                next,
                staysOnTrack ? moves.Between(arriving, departing) ?? throw moves.NoWayBack(arriving, departing) : null
            )
        );
    }

    private bool IsTooLong(TripSchedule arriving, TripSchedule departing, Turnback turnback) =>
        Layover(arriving, departing) > grid.Ticks(turnback.LongestLayover);

    private void Join(TripSchedule trip, Link link)
    {
        links[trip.Rank] = link;
        hasTrain[link.Next.Rank] = true;
        names[link.Next.Rank] ??= names[trip.Rank];
    }

    private void LinkAtTurnbacks(IReadOnlyList<TripSchedule> trips)
    {
        var free = trips
            .Where(trip => links[trip.Rank] is null && moves.TurnbackAtEndOf(trip.Plan.Service) is not null)
            .OrderBy(trip => trip.Arrival(trip.LastStop))
            .GroupBy(trip => trip.Plan)
            .Select(service => new Arrivals(service.Key.Service, new(service)))
            .ToLookup(arrivals => (moves.TurnbackAtEndOf(arrivals.Service), arrivals.Service.Train));
        var departures = trips.Where(trip => !hasTrain[trip.Rank]).ToList();
        (Turnback?, RollingStock.TrainType) PlaceOf(TripSchedule trip) =>
            (moves.TurnbackAtStartOf(trip.Plan.Service), trip.Plan.Service.Train);
        foreach (var here in departures.DistinctBy(trip => trip.Plan).GroupBy(PlaceOf, trip => trip.Plan.Service))
        {
            RequireWayBack([.. free[here.Key].Select(arrivals => arrivals.Service)], [.. here]);
        }

        foreach (var departure in departures)
        {
            var offers = free[PlaceOf(departure)]
                .Select(arrivals => FirstFor(departure, arrivals))
                .OfType<LinkedListNode<TripSchedule>>();
            if (offers.MinBy(offer => (offer.Value.Arrival(offer.Value.LastStop), offer.Value.Rank)) is { } earliest)
            {
                earliest.List!.Remove(earliest);
                Join(
                    earliest.Value,
                    new(departure, moves.Between(earliest.Value.Plan.Service, departure.Plan.Service))
                );
            }
        }
    }

    private void RequireWayBack(List<Service> arriving, List<Service> departing)
    {
        if (arriving.Count > 0 && !arriving.Exists(from => departing.Exists(to => moves.Between(from, to) is not null)))
        {
            throw moves.NoWayBack(arriving[0], departing[0]);
        }
    }

    /// <summary>
    /// The earliest of a service's arrivals that can take a departure. Those that have gone to the depot are dropped.
    /// </summary>
    private LinkedListNode<TripSchedule>? FirstFor(TripSchedule departure, Arrivals arrivals)
    {
        var turnback = moves.TurnbackAtEndOf(arrivals.Service)!;
        while (arrivals.Trips.First is { } oldest && IsTooLong(oldest.Value, departure, turnback))
        {
            arrivals.Trips.RemoveFirst();
        }

        for (
            var arrival = arrivals.Trips.First;
            arrival is not null && Layover(arrival.Value, departure) >= 0;
            arrival = arrival.Next
        )
        {
            if (
                moves.Between(arrivals.Service, departure.Plan.Service) is not { } move
                || Layover(arrival.Value, departure) < grid.Ticks(move.LeastTime)
            )
            {
                return null;
            }

            // Two names are two trains.
            if (names[arrival.Value.Rank] is null || names[departure.Rank] is null)
            {
                return arrival;
            }
        }

        return null;
    }

    /// <summary>One service's trips that end at a turnback and have no next trip yet, the earliest first.</summary>
    private sealed record Arrivals(Service Service, LinkedList<TripSchedule> Trips);
}
