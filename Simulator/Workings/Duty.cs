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

    public Trip Trip { get; } = trip;

    public int Rank { get; } = rank;

    public double Arrival { get; } = arrival;

    public Working Working { get; set; } = null!;

    public Onward? Onward { get; set; }

    /// <summary>Where its train may come onto the network; null if that is on the track already.</summary>
    public IReadOnlyList<PathNode>? Entries { get; set; }

    public TripSchedule On(ServicePlan plan) => new(Trip, plan, Rank) { Working = Working, Onward = Onward };
}
