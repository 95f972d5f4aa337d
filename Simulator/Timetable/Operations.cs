using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Timetable;

/// <summary>Passengers who change from one service to another, and how long they walk, s.</summary>
internal sealed record Transfer(Station Station, string FromService, string ToService, double Walk);

/// <summary>The operator's rules. Seconds.</summary>
internal sealed record Operations
{
    /// <summary>From a train's arrival at its last stop until it can take another departure there.</summary>
    public double Turnaround { get; init; } = 300;

    /// <summary>How late a head may pass a merge and still have made its slot.</summary>
    public double SlotTolerance { get; init; } = 30;

    /// <summary>How long after its scheduled time a merge waits for a train.</summary>
    public double MergePatience { get; init; } = 60;

    /// <summary>How many trains there are, by their id. A kind that is not listed has no limit.</summary>
    public IReadOnlyDictionary<string, int> Fleet { get; init; } = new Dictionary<string, int>();

    public IReadOnlyList<Transfer> Transfers { get; init; } = [];
}
