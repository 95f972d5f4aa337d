using TrainSim.PowerModel.Feeding;
using TrainSim.PowerModel.Prediction;
using TrainSim.Scenarios.Documents;

namespace TrainSim.Studies.Voltage;

/// <summary>Where runs get their voltage predictors from.</summary>
/// <param name="Model">Null for the load flow itself.</param>
/// <param name="File">The setting that names the model's file, its path and its bytes, if there is one.</param>
internal sealed record PredictorSource(Lazy<VoltageModel>? Model, (Field Setting, string Path, byte[] Bytes)? File = null)
{
    /// <summary>For one run, whose zones take turns with it.</summary>
    public IVoltagePredictor NewPredictor(Circuit circuit) => Model is null ? new ExactPredictor(new(circuit)) : new LearnedPredictor(Model.Value, new(circuit));

    /// <summary>A model with few sags behind it should not be trusted with them unawares.</summary>
    public IEnumerable<string> Warnings(SupplyLayout supply) => File is not null && Model!.Value.LowestSeen > supply.WarningVoltage
        ? [$"the voltage model has seen nothing below {Model.Value.LowestSeen:0} V, so at the warning voltage of {supply.WarningVoltage:0} V it is guessing, and its margin may not hold"]
        : [];
}
