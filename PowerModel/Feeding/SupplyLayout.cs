namespace TrainSim.PowerModel.Feeding;

/// <summary>
/// A line as the supply sees it, with the loop resistance of each of its tracks, Ω/m. A null node is a free end.
/// </summary>
internal sealed record SupplyLine(string Id, string? From, string? To, double Length, double Resistance)
{
    /// <summary>Whether it has one track, which the layout then lists twice.</summary>
    public bool IsSingle { get; init; }
}

/// <summary>
/// A running track, from one chainage of its line to another. Loads are placed by metres from its start.
/// </summary>
internal sealed record SupplyEdge(SupplyLine Line, double Start, double End)
{
    public bool RunsUp => End > Start;

    public double Length => Math.Abs(End - Start);

    public double Along(double chainage) => RunsUp ? chainage - Start : Start - chainage;
}

/// <summary>
/// A source behind a resistance, joined to both tracks at a chainage. It conducts only outward unless it is reversible.
/// SI units.
/// </summary>
internal sealed record Substation(
    string Id,
    string LineId,
    double At,
    double NoLoadVoltage,
    double Resistance,
    bool IsReversible = false
)
{
    /// <summary>Continuous power, W. It is reported against, and limits nothing.</summary>
    public double? Rating { get; init; }
}

/// <summary>A place where a line's two tracks are joined.</summary>
internal readonly record struct Tie(string LineId, double At);

/// <summary>A DC supply. Voltages are in volts.</summary>
internal sealed record SupplyLayout(
    double NominalVoltage,
    double WarningVoltage,
    IReadOnlyList<SupplyLine> Lines,
    IReadOnlyList<SupplyEdge> Edges,
    IReadOnlyList<Substation> Substations,
    IReadOnlyList<Tie> Ties
);
