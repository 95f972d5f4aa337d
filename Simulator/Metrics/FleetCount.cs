using TrainSim.Simulator.Records;
using TrainSim.Simulator.RollingStock;
using TrainSim.Simulator.Timetable;
using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Metrics;

/// <summary>Counts the trains that the timetable needs: one more for each departure that finds no train of its kind turned round at its station.</summary>
internal sealed class FleetCount(OperatingPlan plan)
{
    /// <summary>The ticks at which trains become ready.</summary>
    private readonly Dictionary<(Station, TrainType), PriorityQueue<long, long>> ready = [];

    public void AddArrival(TripRecord trip, long tick)
    {
        var readyAt = Math.Max(trip.Left, tick + plan.Grid.Ticks(plan.Scenario.Operations.Turnaround));
        ReadyAt(trip.Schedule, trip.Schedule.LastStop).Enqueue(readyAt, readyAt);
    }

    /// <summary>Call once, when all arrivals are in.</summary>
    public int Count()
    {
        var required = 0;
        foreach (var trip in plan.Trips)
        {
            var trains = ReadyAt(trip, 0);
            if (trains.TryPeek(out var tick, out _) && tick <= trip.Departure(0))
            {
                trains.Dequeue();
            }
            else
            {
                required++;
            }
        }

        return required;
    }

    private PriorityQueue<long, long> ReadyAt(TripSchedule trip, int stop)
    {
        var key = (trip.Plan.Route.Path.Stops[stop].Station, trip.Plan.Service.Train);
        return ready.TryGetValue(key, out var trains) ? trains : ready[key] = new();
    }
}
