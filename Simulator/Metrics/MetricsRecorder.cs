using System.Runtime.CompilerServices;
using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Records;
using TrainSim.Simulator.Setup;
using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Metrics;

/// <summary>Adds up the metrics from the same rows that go into the result files.</summary>
internal sealed class MetricsRecorder(OperatingPlan plan, IEventLog log)
{
    /// <summary>Force over mass beyond which a train is propelled or braked, m/s².</summary>
    private const double ModeThreshold = 0.02;

    private readonly double interval = plan.Grid.Interval;
    private readonly double kwhAWatt = plan.Grid.Interval / RunMetrics.JoulesAKwh;
    private readonly RunMetrics metrics = new();
    private readonly FleetCount fleet = new(plan);
    private readonly TransferWaits transfers = new(plan);
    private readonly ServiceQuality quality = new(plan);
    private double tripTime;
    private int wholeTrips;
    private long crawlingSteps;
    private bool hasUnjudgedTrips;

    /// <summary>Null on an ideal supply.</summary>
    public SupplyRecorder? Supply { get; } =
        plan.Scenario.Supply is { } layout
            ? new(layout, plan.Grid, SteadyRunning.Of(plan, TickRange.Always) ?? TickRange.Always)
            : null;

    public void OnStep(in TrainStep step, double reached, TripTally tally)
    {
        metrics.TrainSteps++;
        metrics.WheelEnergyKwh +=
            double.MaxNative(step.Force, 0) * (step.Speed + (step.Acceleration * interval / 2)) * kwhAWatt;
        metrics.TrainEnergyKwh += step.Power * kwhAWatt;
        var service = step.Trip.Plan.Service;
        if (service.IsEmptyRun)
        {
            return;
        }

        metrics.ComfortCost += step.Acceleration * step.Acceleration * interval / 2;
        if (Math.Abs(step.Force) > ModeThreshold * service.Train.Mass)
        {
            metrics.ModeChanges += tally.Mode * step.Force < 0 ? 1 : 0;
            tally.Mode = step.Force > 0 ? 1 : -1;
        }

        if (StopRule.HasStopped(tally, step.Speed) && StopRule.IsOutsideStations(step.Trip.Plan.Path, step.Distance))
        {
            metrics.StopsOutsideStations++;
            LogStand(step);
        }

        crawlingSteps += StopRule.IsCrawling(step) ? 1 : 0;
        CheckSlots(step, reached, tally);
    }

    public void OnTimeOut(bool isMoving) => metrics.EmergencyBrakes += isMoving ? 1 : 0;

    public void OnViolations(int count) => metrics.SafetyViolations += count;

    public void OnTrip(TripRecord trip)
    {
        Supply?.OnTrip(trip);
        if (trip.Schedule.Plan.Service.IsEmptyRun)
        {
            return;
        }

        transfers.Add(trip);
        quality.Add(trip);
        hasUnjudgedTrips = true;
        if (trip.Schedule.IsDropped)
        {
            fleet.Drop(trip.Schedule);
        }

        if (trip.Calls is [{ Departure: not null }, .., { Arrival: not null }])
        {
            AddEnded(trip);
            fleet.Add(trip);
        }
    }

    /// <summary>
    /// The figures of a run that is not over. Calls count once their trip has ended, and the fleet and the transfers
    /// only at the end.
    /// </summary>
    public RunMetrics SoFar()
    {
        metrics.MeanTripTimeS = tripTime / Math.Max(1, wholeTrips);
        metrics.Supply = Supply?.Metrics;
        metrics.CrawlS = plan.Grid.Seconds(crawlingSteps);
        if (hasUnjudgedTrips)
        {
            hasUnjudgedTrips = false;
            quality.Finish(metrics);
        }

        return metrics;
    }

    public RunMetrics Finish()
    {
        metrics.MeanTripTimeS = tripTime / Math.Max(1, wholeTrips);
        metrics.TrainsRequired = fleet.Finish();
        metrics.SpareTrains = Math.Max(0, metrics.TrainsRequired - FleetCount.Planned(plan));
        metrics.TransferWaitS = transfers.Mean();
        metrics.Supply = Supply?.Metrics;
        metrics.CrawlS = plan.Grid.Seconds(crawlingSteps);
        quality.Finish(metrics);
        return metrics;
    }

    private void LogStand(in TrainStep step)
    {
        var why = step.LimitedBy switch
        {
            _ when step.WaitingFor is { } other => $"waits for {other}",
            LimitedBy.Junction => "waits for its route",
            LimitedBy.TrainAhead => "waits at the end of its authority",
            LimitedBy.Blockage => "waits at a blockage",
            LimitedBy.Hold => "is held",
            LimitedBy.Policy => "is stopped by the policy",
            LimitedBy.Emergency => "has had no command",
            _ => "has too little traction",
        };
        log.Add(new(step.Time, EventKind.Stand, step.Trip.Trip.Id, $"{step.Track.Line.Id} {step.Position:0} m", why));
    }

    /// <summary>A trip that is cut short is as late as at its last call, and is not completed.</summary>
    private void AddEnded(TripRecord trip)
    {
        var timetabled = trip.Schedule.Timetabled;
        var calls = trip.TimetabledCalls().ToList();
        var hasOtherPartAfter = calls[^1].Index < timetabled.LastStop;
        if (
            hasOtherPartAfter
            || calls.FindLast(call => call.Actual.Arrival is not null) is not { Actual.Arrival: { } arrived } last
        )
        {
            return;
        }

        var delay = plan.Grid.Seconds(Math.Max(0, arrived - timetabled.Arrival(last.Index)));
        metrics.DelayMinutes += delay / 60;
        metrics.MaxDelayS = Math.Max(metrics.MaxDelayS, delay);
        if (last.Index < timetabled.LastStop)
        {
            return;
        }

        metrics.Trips++;
        if (calls[0] is { Index: 0, Actual.Departure: { } departed })
        {
            tripTime += plan.Grid.Seconds(arrived - departed);
            wholeTrips++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CheckSlots(in TrainStep step, double reached, TripTally tally)
    {
        var merges = step.Trip.Plan.MergeTimes;
        for (
            ;
            tally.NextPassage < merges.Length && reached > merges[tally.NextPassage].Passage.Node + TrackPath.Tolerance;
            tally.NextPassage++
        )
        {
            var merge = merges[tally.NextPassage];
            var passage = merge.Passage;
            var passed = step.Time + (interval * (passage.Node - step.Distance) / (reached - step.Distance));
            var late = passed - step.Trip.TimeAt(merge);
            if (merge.HasSlot && late > plan.Scenario.Operations.SlotTolerance + 1e-3)
            {
                metrics.MergeSlotsMissed++;
                log.Add(
                    new(step.Time, EventKind.SlotMissed, step.Trip.Trip.Id, passage.Site.Name, $"{late:0.0} s late")
                );
            }
        }
    }
}
