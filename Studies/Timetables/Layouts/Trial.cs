using TrainSim.Controllers;
using TrainSim.Scenarios.Files;
using TrainSim.Simulator.Records;
using TrainSim.Studies.Runs;

namespace TrainSim.Studies.Timetables.Layouts;

/// <summary>A run of a whole timetable with nothing in its way but its own trains.</summary>
/// <param name="Delay">Where a train is first late, in words; null if none is.</param>
/// <param name="Trains">How many it took.</param>
internal sealed record Trial(string? Delay, int Trains)
{
    /// <summary>A train no later than this is on time, s.</summary>
    private const double Tolerance = 1;

    public static Trial Of(LoadedScenario planned, CancellationToken cancellation)
    {
        var scenario = planned.Scenario.Undisturbed() with
        {
            Policy = PolicyCatalog.Default,
            Supply = null,
            Operations = planned.Scenario.Operations with { Fleet = new Dictionary<string, int>() },
        };
        Recording recording = new();
        var result = new SingleRun(planned with { Scenario = scenario }, cancellation).Simulate(recording);
        var delays = recording.Trips.Where(trip => !trip.Schedule.Plan.Service.IsEmptyRun).SelectMany(DelaysOf);
        var first = delays.OrderBy(delay => delay.Tick).Select(delay => delay.Words).FirstOrDefault();
        return new(result.Cause ?? first, result.Metrics.TrainsRequired);
    }

    private static IEnumerable<(long Tick, string Words)> DelaysOf(TripRecord trip)
    {
        var schedule = trip.Schedule;
        var grid = schedule.Plan.Grid;
        foreach (var (stop, call) in trip.Calls.Index())
        {
            var due = schedule.Arrival(stop);
            var late = (stop == 0 ? call.Departure : call.Arrival) - due;
            if (late > grid.Ticks(Tolerance))
            {
                var station = schedule.Stops[stop].Station.Name;
                yield return (due, $"{schedule.Trip.Id} is {grid.Seconds(late.Value):0.#} s late at {station}");
            }
        }
    }
}
