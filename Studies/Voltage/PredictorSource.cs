using TrainSim.PowerModel.Feeding;
using TrainSim.PowerModel.Prediction;
using TrainSim.Scenarios.Documents;
using TrainSim.Simulator.Signalling.Zones;
using TrainSim.Simulator.Timetable;
using TrainSim.Simulator.Track;

namespace TrainSim.Studies.Voltage;

/// <summary>Where runs get their voltage predictors from.</summary>
/// <param name="Model">Null for the load flow itself.</param>
/// <param name="File">The setting that names the model's file, its path and its bytes, if there is one.</param>
internal sealed record PredictorSource(Lazy<VoltageModel>? Model, (Field Setting, string Path, byte[] Bytes)? File = null)
{
    /// <summary>For one run, whose zones take turns with it.</summary>
    public IVoltagePredictor NewPredictor(Circuit circuit) => Model is null ? new ExactPredictor(new(circuit)) : new LearnedPredictor(Model.Value, new(circuit));

    public IEnumerable<string> Warnings(OperatingPlan plan) => new[] { FewSags(plan.Scenario.Supply!), ShortView(plan) }.OfType<string>();

    /// <summary>A zone near the middle of a span must see both its ends, or it will not know of all the trains that share it.</summary>
    private static string? ShortView(OperatingPlan plan) => plan.Scenario.Network.Lines
        .Select(line => (Line: line, Feeds: plan.Scenario.Supply!.Substations.Where(feed => feed.LineId == line.Id).OrderBy(feed => feed.At).ToList()))
        .SelectMany(fed => fed.Feeds.Zip(fed.Feeds.Skip(1), (one, next) => (fed.Line, One: one, Next: next)))
        .Where(span => !ZoneAt(plan, span, 0.5).Sees(ZoneAt(plan, span, 0.1)) || !ZoneAt(plan, span, 0.5).Sees(ZoneAt(plan, span, 0.9)))
        .Select(span => $"zone {ZoneAt(plan, span, 0.5).Name} does not see all the trains between substations {span.One.Id} and {span.Next.Id}, "
            + "so it may miss sags there; use longer zones, or set signalling.view to whole-network")
        .FirstOrDefault();

    private static Zone ZoneAt(OperatingPlan plan, (Line Line, Substation One, Substation Next) span, double share) => plan.Zones.At(span.Line, double.Lerp(span.One.At, span.Next.At, share));

    private string? FewSags(SupplyLayout supply) => File is not null && Model!.Value.LowestSeen > supply.WarningVoltage
        ? $"the voltage model has seen nothing below {Model.Value.LowestSeen:0} V, so at the warning voltage of {supply.WarningVoltage:0} V it is guessing, and its margin may not hold"
        : null;
}
