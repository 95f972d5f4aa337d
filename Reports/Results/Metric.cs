using TrainSim.Simulator.Metrics;

namespace TrainSim.Reports.Results;

/// <summary>One metric of a run: its fixed name in files, and how a person reads it.</summary>
internal sealed record Metric(string Name, string Label, string Unit, int Decimals, double Value)
{
    public string Heading => Unit.Length > 0 ? $"{Label}, {Unit}" : Label;

    /// <summary>The counts of plans say nothing of a policy that makes none.</summary>
    public bool IsAboutPlans => Name.StartsWith("plan", StringComparison.Ordinal);

    public string Shown => Value.ToString($"N{Decimals}");

    /// <summary>The metrics that a run has, in the order in which they are shown.</summary>
    public static IEnumerable<Metric> Of(RunMetrics run)
    {
        (string Name, string Label, string Unit, int Decimals, double? Value)[] all =
        [
            ("trips", "Trips completed", "", 0, run.Trips),
            ("trainsRequired", "Trains required", "", 0, run.TrainsRequired),
            ("meanTripTimeS", "Mean trip time", "s", 1, run.MeanTripTimeS),
            ("delayMinutes", "Total delay", "min", 1, run.DelayMinutes),
            ("maxDelayS", "Worst delay", "s", 1, run.MaxDelayS),
            ("transferWaitS", "Mean transfer wait", "s", 1, run.TransferWaitS),
            ("mergeSlotsMissed", "Merge slots missed", "", 0, run.MergeSlotsMissed),
            ("stopsOutsideStations", "Stops outside stations", "", 0, run.StopsOutsideStations),
            ("modeChanges", "Mode changes", "", 0, run.ModeChanges),
            ("comfortCost", "Comfort cost", "m2/s3", 1, run.ComfortCost),
            ("wheelEnergyKwh", "Energy at the wheel", "kWh", 1, run.WheelEnergyKwh),
            ("trainEnergyKwh", "Net energy from the line", "kWh", 1, run.TrainEnergyKwh),
            ("lineLossKwh", "Lost in the conductors", "kWh", 1, run.Supply?.LineLossKwh),
            ("substationEnergyKwh", "Energy at the substations", "kWh", 1, run.Supply?.SubstationEnergyKwh),
            ("regenReturnedKwh", "Regeneration returned", "kWh", 1, run.Supply?.RegenReturnedKwh),
            ("regenWastedKwh", "Regeneration burnt", "kWh", 1, run.Supply?.RegenWastedKwh),
            ("peakSubstationMw", "Peak substation power", "MW", 2, run.Supply?.PeakSubstationMw),
            ("minVoltageV", "Lowest voltage", "V", 0, run.Supply?.MinVoltageV),
            ("lowVoltageS", "Below the warning voltage", "train-s", 1, run.Supply?.LowVoltageS),
            ("motorShutdowns", "Motor shutdowns", "", 0, run.Supply?.MotorShutdowns),
            ("emergencyBrakes", "Emergency brakes", "", 0, run.EmergencyBrakes),
            ("safetyViolations", "Safety violations", "", 0, run.SafetyViolations),
            ("plans", "Plans made", "", 0, run.Plans),
            ("planFallbacks", "Plans that fell back", "", 0, run.PlanFallbacks),
            ("trainSteps", "Train-steps", "", 0, run.TrainSteps),
        ];
        return all.Where(metric => metric.Value is not null).Select(metric => new Metric(metric.Name, metric.Label, metric.Unit, metric.Decimals, metric.Value!.Value));
    }
}
