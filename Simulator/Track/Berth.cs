namespace TrainSim.Simulator.Track;

/// <summary>A place where a train can call: a track, and how far along it the head stops, m.</summary>
internal sealed record Berth(Station Station, RunningTrack Track, double Mark);
