namespace TrainSim.Simulator.Track;

/// <summary>A station whose platform is centred on chainage <paramref name="At"/> of its line. Metres.</summary>
internal sealed record Station(string Id, string Name, string LineId, double At, double PlatformLength);
