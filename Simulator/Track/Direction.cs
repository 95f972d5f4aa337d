namespace TrainSim.Simulator.Track;

/// <summary>Which of a line's two tracks.</summary>
internal enum Direction
{
    /// <summary>Chainage rising.</summary>
    Up,

    /// <summary>Chainage falling.</summary>
    Down,
}
