namespace TrainSim.Simulator.Metrics;

/// <summary>The figures of a run with a DC supply, as docs/results.md defines them.</summary>
internal sealed class SupplyMetrics
{
    public required SubstationDuty[] Substations { get; init; }

    public double SubstationEnergyKwh => Substations.Sum(substation => substation.EnergyKwh);

    public double PeakSubstationMw => Substations.Max(substation => substation.PeakPower) / 1e6;

    public double LineLossKwh { get; set; }

    public double RegenReturnedKwh { get; set; }

    public double RegenWastedKwh { get; set; }

    public double MinVoltageV { get; set; } = double.PositiveInfinity;

    public double LowVoltageS { get; set; }

    public long MotorShutdowns { get; set; }
}
