using TrainSim.Simulator.Disturbances;
using TrainSim.Simulator.Junctions;
using TrainSim.Simulator.Protection;
using TrainSim.Simulator.Track;
using TrainSim.Simulator.Zones;

namespace TrainSim.Simulator.Movements;

/// <summary>
/// What all movements of a scenario share: the signalling, its zones and locks, and the speed restrictions.
/// </summary>
/// <param name="network">The track.</param>
/// <param name="signalling">Its settings.</param>
/// <param name="locks">Made from all the ways that trains may take.</param>
/// <param name="tangles">Likewise.</param>
/// <param name="disturbances">Those of the scenario.</param>
internal sealed class Infrastructure(
    Network network,
    SignallingSettings signalling,
    LockLayout locks,
    Tangles tangles,
    IReadOnlyList<Disturbance> disturbances
)
{
    public Network Network { get; } = network;

    public SignallingSettings Signalling { get; } = signalling;

    public CommandGrid Grid { get; } = new(signalling.CommandInterval);

    /// <summary>Whether a message can go missing, which protection must then allow for.</summary>
    public bool RadioCanFail { get; } = signalling.MessageLoss > 0 || disturbances.OfType<RadioOutage>().Any();

    public ZoneLayout Zones { get; } = new(network, signalling);

    public LockLayout Locks { get; } = locks;

    public Tangles Tangles { get; } = tangles;

    /// <summary>The speed restrictions on each line, with their places among all of them.</summary>
    public ILookup<Line, (int Index, SpeedRestriction Item)> Restrictions { get; } =
        disturbances.OfType<SpeedRestriction>().Index().ToLookup(restriction => restriction.Item.Line);
}
