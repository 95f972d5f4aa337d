using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Junctions;

/// <summary>An alignment that some train may take, and how long that train is, m.</summary>
internal sealed record TrackUse(TrackAlignment Alignment, double TrainLength)
{
    /// <summary>Where the tail is at the start.</summary>
    public double From => -TrainLength;

    public double To => Alignment.OverrunEnd;

    /// <summary>Whether the train's body or its safe distance is ever on some of a stretch of the alignment.</summary>
    public bool Touches(double start, double end) => From + TrackPath.Tolerance < end && start < To;
}
