namespace TrainSim.Reports.Results;

/// <summary>The figures that a run has, each a file in its folder.</summary>
internal enum FigureKind
{
    TimeDistance,
    Speed,
    Voltage,
    Power,
    Energy,

    /// <summary>Of the track. It alone is made from the scenario, and from no rows.</summary>
    Schematic,
}
