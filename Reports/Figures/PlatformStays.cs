using TrainSim.Reports.Results;
using TrainSim.Simulator.Setup;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Reports.Figures;

/// <summary>One train's stand on one track, s.</summary>
internal sealed class PlatformStay(PlatformTrack track, TripSchedule arriving, double from)
{
    public PlatformTrack Track => track;

    public TripSchedule Arriving { get; } = arriving;

    /// <summary>The same as <see cref="Arriving"/>, unless the train went on as another trip or an empty run.</summary>
    public TripSchedule Leaving { get; set; } = arriving;

    public double From { get; } = from;

    public double Until { get; set; } = from;

    /// <summary>The seconds of it that fall in a period.</summary>
    public double Within(double start, double end) => Math.Max(0, Math.Min(end, Until) - Math.Max(start, From));
}

/// <summary>Finds who stands on some tracks when: by the timetable, and by a run's rows.</summary>
internal sealed class PlatformStays(List<PlatformTrack> tracks)
{
    /// <summary>By working.</summary>
    private readonly Dictionary<int, PlatformStay> standing = [];

    public List<PlatformStay> Actual { get; } = [];

    /// <summary>On the tracks that were chosen before the run.</summary>
    public List<PlatformStay> Scheduled(OperatingPlan plan)
    {
        var broughtIn = plan.Schedules.Where(trip => trip.StaysOnTrack).Select(trip => trip.Onward!.Next).ToHashSet();
        List<PlatformStay> stays = [];
        foreach (var trip in plan.Schedules)
        {
            // The stand before a departure belongs to the movement that brought the train.
            for (var stop = broughtIn.Contains(trip.Rank) ? 1 : 0; stop <= trip.LastStop; stop++)
            {
                if (TrackAt(trip, stop) is not { } track)
                {
                    continue;
                }

                var next = stop == trip.LastStop && trip.StaysOnTrack ? plan.Schedules[trip.Onward!.Next] : null;
                stays.Add(
                    new(track, trip, plan.Grid.Seconds(trip.Arrival(stop)))
                    {
                        Leaving = next ?? trip,
                        Until = plan.Grid.Seconds(next?.Departure(0) ?? trip.Departure(stop)),
                    }
                );
            }
        }

        return stays;
    }

    /// <summary>Rows must come in the order of time.</summary>
    public void Add(TripSchedule trip, in Sample row)
    {
        var working = trip.Working.First;
        if (row.Speed > 0)
        {
            standing.Remove(working);
        }
        else if (standing.TryGetValue(working, out var stay) && (stay.Leaving == trip || stay.Leaving.StaysOnTrack))
        {
            // After a reversal the head may be off the platform, so the place is not looked up again.
            stay.Leaving = trip;
            stay.Until = row.Time;
        }
        else if (TrackAt(row.Place) is { } track)
        {
            standing[working] = new(track, trip, row.Time);
            Actual.Add(standing[working]);
        }
        else
        {
            standing.Remove(working);
        }
    }

    private PlatformTrack? TrackAt(HeadPlace head) => tracks.Find(track => track.Holds(head));

    private PlatformTrack? TrackAt(TripSchedule trip, int stop)
    {
        var call = trip.Stops[stop];
        var segment = trip.Plan.Path.Segments[call.Segment];
        var track = segment.Track;
        return TrackAt(new(track.Line, track.Direction, segment.ChainageAt(call.Distance), track.Edge.Name));
    }
}
