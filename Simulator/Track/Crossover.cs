namespace TrainSim.Simulator.Track;

/// <summary>
/// One or both diagonals between the two tracks of a line, from one chainage to a higher one, m. Each is named as read
/// from the low end, and can be run either way.
/// </summary>
internal sealed record Crossover(string Id, double Low, double High, double Speed, bool HasUpToDown, bool HasDownToUp);
