using TrainSim.Reports.Capacities;
using TrainSim.Simulator.Junctions;
using TrainSim.Simulator.Records;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Studies.Capacities;

/// <summary>
/// The rows and routes of one trip or empty run, to be asked when it was where. Times are in seconds.
/// </summary>
internal sealed class MovementLog(TripRecord record, List<TrainStep> steps, List<RunEvent> routesSet)
{
    public TripSchedule Trip => record.Schedule;

    public double Length => Trip.Plan.Service.Train.Length;

    public double Start => steps[0].Time;

    /// <summary>When it left the network, or began its next movement.</summary>
    public double End => Trip.Plan.Grid.Seconds(record.Left);

    public double ArrivalAt(int stop) => stop == 0 ? Start : Trip.Plan.Grid.Seconds(record.Calls[stop].Arrival!.Value);

    public double DepartureFrom(int stop) =>
        stop == Trip.LastStop ? End : Trip.Plan.Grid.Seconds(record.Calls[stop].Departure!.Value);

    public double HeadAt(double distance) => First(step => step.Distance >= distance);

    public double TailAt(double distance) => HeadAt(distance + Length);

    public double Locked(Route route) =>
        routesSet
            .Where(set => set.Place == route.Entry.Site.Name && set.Detail == route.Description)
            .Select(set => set.Time)
            .LastOrDefault(Start);

    /// <summary>When a train standing at a place would first have slowed it.</summary>
    public double Needs(double distance)
    {
        var signalling = Trip.Plan.Movement.Signalling;
        return First(step =>
            signalling.AuthorityWanted(
                new(step.Distance, step.Speed, step.Acceleration),
                step.Acceleration,
                step.Distance
            ) > signalling.OccupiedFrom(distance)
        );
    }

    /// <summary>A time for which it holds a place, cut into what it does meanwhile.</summary>
    /// <param name="from">When it takes the place.</param>
    /// <param name="reached">When its head gets there.</param>
    /// <param name="until">When it frees it.</param>
    public IEnumerable<Spell> Spells(double from, double reached, double until)
    {
        var time = from;
        IEnumerable<Spell> Until(Activity activity, double end)
        {
            var begins = time;
            time = Math.Clamp(end, time, Math.Max(time, until));
            return time > begins ? [new(activity, begins, time)] : [];
        }

        List<Spell> spells = [.. Until(Activity.Approach, reached)];
        foreach (var stop in Enumerable.Range(1, Trip.LastStop))
        {
            spells.AddRange(Until(Activity.Running, ArrivalAt(stop)));
            spells.AddRange(Until(Activity.Stand, DepartureFrom(stop)));
        }

        return spells;
    }

    private double First(Predicate<TrainStep> test) => steps.FindIndex(test) is >= 0 and var at ? steps[at].Time : End;
}
