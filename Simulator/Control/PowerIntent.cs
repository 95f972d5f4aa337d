namespace TrainSim.Simulator.Control;

/// <summary>
/// What a train is about to ask of the line under what its zone proposed, and where. Powers are in W, and negative when
/// offered.
/// </summary>
/// <param name="Track">
/// The track under its head: 2 i for the up track of the network's line i, in order of id, and 2 i + 1 for the down
/// track. A single line has only 2 i. A siding counts as the track that it joins, and a crossover or a siding that
/// joins both as the up track.
/// </param>
/// <param name="Along">Metres along that track, in its normal direction of running; up, on a single line.</param>
/// <param name="Wanted">The most that it will ask before the next command but one takes effect.</param>
/// <param name="Unavoidable">What it will still ask if it is told to ease off at once, since jerk is limited.</param>
public readonly record struct PowerIntent(int Track, double Along, double Wanted, double Unavoidable);
