using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Timetable;
using TrainSim.Simulator.Tracking;

namespace TrainSim.Simulator.Control;

/// <summary>
/// How a train will most likely run, by a copy of its own driver. Unlike <see cref="TrackedTrain.Estimate"/>, which
/// must be safe, this is of the real train.
/// </summary>
/// <param name="train">The train.</param>
/// <param name="trip">Its trip.</param>
/// <param name="carried">The mass of its passengers, kg.</param>
internal sealed class TrainForecast(TrackedTrain train, TripSchedule trip, double carried)
{
    public Course Course { get; } = train.Movement.Course.Carrying(carried);

    public Driver Driver => field ??= new(Course, train.Movement.TemporaryLimits);

    /// <summary>What its rehearsals share: those in command intervals, and the rough ones.</summary>
    public FreeRun FreeRun => field ??= new(Course, train.Movement.BufferApproach);

    public FreeRun RoughFreeRun =>
        field ??= new(train.Movement.RoughCourse.Carrying(carried), train.Movement.BufferApproach);

    /// <summary>The stop that it runs to.</summary>
    public StopTarget NextStop =>
        new(trip.Stops[Math.Min(train.Report.Stop + 1, trip.LastStop)].Distance, LimitedBy.Station);

    /// <summary>
    /// Its state when the next command takes effect. One that is silent is taken to stand where it was last heard.
    /// </summary>
    public TrainState Expected()
    {
        var motion = train.IsSilent ? new(train.Report.Distance, 0, 0) : Replay(0);
        var time = trip.Plan.Grid.Seconds(train.ReckonedAt + train.Latency);
        return new(time, motion.Distance, motion.Speed, motion.Acceleration);
    }

    /// <summary>
    /// Its motion then, under the commands that were sent, if it is so many metres ahead of its report.
    /// </summary>
    public Motion Replay(double offset)
    {
        ref readonly var report = ref train.Report;
        var grid = trip.Plan.Grid;
        var starts = report.IsHalted
            ? Math.Max(report.Tick, report.AnnouncedRelease ?? report.DueToLeave)
            : report.Tick;
        Motion motion = new(report.Distance + offset, report.Speed, report.Acceleration);
        for (var tick = starts; !train.IsSilent && tick < train.ReckonedAt + train.Latency; tick++)
        {
            var effort = Driver.Decide(motion, NextStop, train.SentAt(tick - train.Latency), grid.Seconds(tick));
            motion = motion.After(effort.Acceleration, grid.Interval);
        }

        return motion;
    }
}
