using TrainSim.PowerModel.Prediction;
using TrainSim.Simulator.Disturbances;
using TrainSim.Simulator.Setup;
using TrainSim.Simulator.Track;
using TrainSim.Simulator.Zones;

namespace TrainSim.Studies.Voltage;

/// <summary>
/// Finds where a zone does not see far enough to predict its trains' voltage, because a train out of its view can pull
/// that down.
/// </summary>
internal static class BlindSpots
{
    /// <summary>A sag from one unseen train that is worth a warning, as a share of the no-load voltage.</summary>
    private const double Serious = 0.03;

    /// <summary>
    /// The worst such place in words, with every substation on and during each outage; null if there is none.
    /// </summary>
    public static string? Worst(OperatingPlan plan)
    {
        var scenario = plan.Scenario;
        var circuit = plan.Circuit!;
        var noLoad = VoltageRange.Of(circuit.Layout).NoLoad;
        var current = scenario.Services.Max(service => service.Train.MaxDemand) / noLoad;
        var ends = plan.Zones.Ends.ToLookup(
            end => end.Zone,
            end => Tap.At(circuit, scenario.Network.WholeTrackOf(end.Line.Id, Direction.Up).Edge.Index, end.At)
        );
        TransferResistances resistances = new(circuit);
        (double Volts, Zone? Zone, Zone? Unseen) worst = (Serious * noLoad, null, null);
        foreach (
            var time in scenario
                .Disturbances.OfType<SubstationOutage>()
                .Select(outage => outage.From)
                .Prepend(double.NegativeInfinity)
                .Distinct()
                .Order()
        )
        {
            resistances.Switch(Snapshot.Empty(scenario, time).SubstationsOn);
            foreach (var (zone, unseen) in plan.Zones.Zones.SelectMany(JustOutOfView))
            {
                var volts =
                    current
                    * ends[zone]
                        .Where(own => resistances.Unloaded(own) > 0)
                        .SelectMany(own => ends[unseen].Select(other => resistances.Between(own, other)))
                        .DefaultIfEmpty()
                        .Max();
                worst = volts > worst.Volts ? (volts, zone, unseen) : worst;
            }
        }

        return worst.Zone is null
            ? null
            : $"a train in zone {worst.Unseen!.Name} can take {worst.Volts:0} V from one in zone "
                + $"{worst.Zone.Name}, which does not see it; that can mean missed sags, "
                + "or a wide margin and slow trains. Use longer zones, or set signalling.view to whole-network";
    }

    private static IEnumerable<(Zone Zone, Zone Unseen)> JustOutOfView(Zone zone) =>
        zone
            .Visible.SelectMany(seen => seen.Visible == zone.Visible ? [] : seen.Visible)
            .Distinct()
            .Where(other => !zone.Sees(other))
            .Select(other => (zone, other));
}
