using TrainSim.Simulator.Protection;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Simulator.Workings;

/// <summary>
/// The times of one train's turn in a siding, s. It dwells at both platforms as far as its layover allows, and waits
/// out the rest in the siding, unless the next train needs that.
/// </summary>
internal sealed class EmptyRunTimes
{
    /// <summary>
    /// From one train's leaving a siding until the next can set out for it, over its own running time, s.
    /// </summary>
    private const double Clearance = 30;

    private readonly double ready;

    public EmptyRunTimes(TripSchedule arriving, Link link, CommandGrid grid)
    {
        var move = link.Move!;
        var arrival = grid.Seconds(arriving.Arrival(arriving.LastStop));
        var departure = grid.Seconds(link.Next.Departure(0));
        var slack = grid.Ticks(Math.Max(0, departure - arrival - move.LeastTime));
        var halfSlack = grid.Seconds(slack / 2);
        double Stand(int changeover, double dwell) =>
            move.TakesTurnbackTime(changeover)
                ? move.Turnback.Time
                : Math.Min(grid.Seconds(grid.Ticks(dwell)), halfSlack);

        Siding = move.Turnback.Via!.Index;
        Alighting = Stand(0, (arriving.Trip.Dwell ?? arriving.Plan.Service.Dwell)[^1]);
        Boarding = Stand(2, (link.Next.Trip.Dwell ?? link.Next.Plan.Service.Dwell)[0]);
        OutTime = move.EmptyRuns[1].Time;
        In = arrival + Alighting;
        ready = In + move.EmptyRuns[0].Time + move.Turnback.Time;
        Out = Math.Max(ready, departure - Boarding - OutTime);
    }

    /// <summary>The index of its edge.</summary>
    public int Siding { get; }

    public double Alighting { get; }

    public double Boarding { get; }

    /// <summary>When it sets out for the siding.</summary>
    public double In { get; }

    /// <summary>When it sets out from there.</summary>
    public double Out { get; private set; }

    private double OutTime { get; }

    /// <summary>Sends each train out of its siding in time for the next, as far as it can be.</summary>
    public static void MakeRoom(IEnumerable<EmptyRunTimes> all)
    {
        foreach (var siding in all.GroupBy(times => times.Siding))
        {
            var inOrder = siding.OrderBy(times => times.In).ToList();
            foreach (var (times, next) in inOrder.Zip(inOrder.Skip(1)))
            {
                times.Out = Math.Max(times.ready, Math.Min(times.Out, next.In - times.OutTime - Clearance));
            }
        }
    }
}
