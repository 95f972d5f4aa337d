using TrainSim.Simulator.RollingStock;
using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Timetable;

/// <summary>One departure of a service. Seconds; where a list is given it replaces the service's.</summary>
internal sealed record Trip(
    string Id,
    double Departure,
    IReadOnlyList<double>? RunTimes = null,
    IReadOnlyList<double>? Dwell = null
)
{
    /// <summary>The name of the train that works it, if the timetable gives one.</summary>
    public string? Vehicle { get; init; }
}

/// <summary>Trips that call at the same stops with the same kind of train. Times are in seconds.</summary>
internal sealed record Service
{
    public required string Id { get; init; }

    public required TrainType Train { get; init; }

    /// <summary>The train whose fastest run sets the schedule.</summary>
    public required TrainType TimingTrain { get; init; }

    /// <summary>The way that its trips take unless a platform, a turnback or another train calls for another.</summary>
    public required TrackPath Path { get; init; }

    /// <summary>For each stop, the places at which a train may make it.</summary>
    public required IReadOnlyList<IReadOnlyList<Berth>> Berths { get; init; }

    /// <summary>For figures.</summary>
    public string? Name { get; init; }

    /// <summary>For figures: #rrggbb.</summary>
    public string? Colour { get; init; }

    /// <summary>Whether it is a run to or from a turnback siding, which is no trip in any metric.</summary>
    public bool IsEmptyRun { get; init; }

    /// <summary>One a stop. The first and the last play no part.</summary>
    public required IReadOnlyList<double> Dwell { get; init; }

    /// <summary>One a stop; null for the scheduled dwell.</summary>
    public IReadOnlyList<double>? MinDwell { get; init; }

    /// <summary>The share added to the fastest time of each leg.</summary>
    public double Margin { get; init; }

    /// <summary>One a leg, in place of the margin.</summary>
    public IReadOnlyList<double>? RunTimes { get; init; }

    /// <summary>The share of its top speed and acceleration that the train uses.</summary>
    public double PerformanceLevel { get; init; } = 1;

    public required IReadOnlyList<Trip> Trips { get; init; }
}
