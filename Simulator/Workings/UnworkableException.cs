using TrainSim.Simulator.Timetable;

namespace TrainSim.Simulator.Workings;

/// <summary>A scenario whose parts each make sense, but whose timetable cannot be worked on its track.</summary>
internal sealed class UnworkableException(string cause) : Exception(cause)
{
    /// <summary>The part at fault is the first of these that is given.</summary>
    public Turnback? Turnback { get; init; }

    public Trip? Trip { get; init; }

    public Service? Service { get; init; }
}
