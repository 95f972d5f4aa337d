namespace TrainSim.Simulator.Control;

/// <summary>A stop that a train has yet to reach, as the timetable has it. Times are seconds since midnight.</summary>
/// <param name="Distance">Its mark, m from the trip's first stop.</param>
/// <param name="Arrival">When the train is due.</param>
/// <param name="Departure">When it is due to leave.</param>
/// <param name="LeastDwell">How long it stands if it is late, s.</param>
/// <param name="IsLast">Whether its trip ends there.</param>
public readonly record struct StopCall(
    double Distance,
    double Arrival,
    double Departure,
    double LeastDwell,
    bool IsLast
);
