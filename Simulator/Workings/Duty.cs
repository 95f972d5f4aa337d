using TrainSim.Simulator.Paths;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Simulator.Workings;

/// <summary>A trip or an empty run in a working, before its tracks are chosen.</summary>
/// <param name="service">Its service.</param>
/// <param name="trip">Its id and departure.</param>
/// <param name="rank">Its place among all.</param>
/// <param name="arrival">When it is due at its last stop by the usual path, s.</param>
internal sealed class Duty(Service service, Trip trip, int rank, double arrival)
{
    public Service Service { get; } = service;

    public Trip Trip { get; private set; } = trip;

    public int Rank { get; } = rank;

    public double Arrival { get; } = arrival;

    public Working Working { get; set; } = null!;

    public Onward? Onward { get; set; }

    /// <summary>Where its train may come onto the network; null if that is on the track already.</summary>
    public IReadOnlyList<PathNode>? Entries { get; set; }

    /// <summary>
    /// An empty run has no published time, so it is put off if its train comes in later than by the usual path.
    /// </summary>
    public void FollowOn(TripSchedule before)
    {
        var ready = before.Plan.Grid.Seconds(before.Arrival(before.LastStop) + before.LeastStand);
        if (Service.IsEmptyRun && ready > Trip.Departure)
        {
            Trip = Trip with { Departure = ready };
        }
    }

    public TripSchedule On(ServicePlan plan) => new(Trip, plan, Rank) { Working = Working, Onward = Onward };
}
