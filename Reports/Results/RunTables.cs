using TrainSim.Simulator.Records;

namespace TrainSim.Reports.Results;

/// <summary>Streams a run into trajectories.csv, stops.csv and events.csv.</summary>
internal sealed class RunTables(string folder) : IRunObserver, IDisposable
{
    private readonly CsvWriter trajectories = new(
        Path.Combine(folder, ResultFiles.Trajectories),
        "time_s,trip,line,direction,position_m,distance_m,speed_mps,acceleration_mps2,force_n,commanded_speed_mps,commanded_rate_mps2,zone,limited_by,demand_w,power_w,voltage_v");

    private readonly CsvWriter stops = new(
        Path.Combine(folder, ResultFiles.Stops), "trip,service,station,scheduled_arrival_s,arrival_s,scheduled_departure_s,departure_s,stop_error_m");

    private readonly CsvWriter events = new(Path.Combine(folder, ResultFiles.Events), "time_s,kind,trip,place,detail");

    public void OnStep(in TrainStep step) => trajectories
        .Number(step.Time, 3).Name(step.Trip.Trip.Id).Name(step.Track.Line.Id).Name(Words.For(step.Track.Direction))
        .Number(step.Position, 3).Number(step.Distance, 3).Number(step.Speed, 4).Number(step.Acceleration, 4).Number(step.Force, 1)
        .Number(step.Command.Speed, 5).Number(step.Command.Rate, 4).Name(step.Zone.Name).Name(Words.For(step.LimitedBy))
        .Number(step.Demand, 0).Number(step.Power, 0).Blank()
        .EndRow();

    public void OnEvent(in RunEvent happened) =>
        events.Number(happened.Time, 3).Name(Words.For(happened.Kind)).Name(happened.Trip).Text(happened.Place).Text(happened.Detail).EndRow();

    public void OnTrip(TripRecord trip)
    {
        var (schedule, service) = (trip.Schedule, trip.Schedule.Plan.Service);
        double? Seconds(long? tick) => tick * schedule.Plan.Grid.Interval;
        foreach (var (stop, call) in trip.Calls.Index())
        {
            stops.Name(schedule.Trip.Id).Name(service.Id).Name(service.Path.Stops[stop].Station.Id)
                .Number(Seconds(stop == 0 ? null : schedule.Arrival(stop)), 3).Number(Seconds(call.Arrival), 3)
                .Number(Seconds(stop == schedule.LastStop ? null : schedule.Departure(stop)), 3).Number(Seconds(call.Departure), 3)
                .Number(call.StopError, 3)
                .EndRow();
        }
    }

    public void Flush()
    {
        trajectories.Flush();
        stops.Flush();
        events.Flush();
    }

    public void Dispose()
    {
        trajectories.Dispose();
        stops.Dispose();
        events.Dispose();
    }
}
