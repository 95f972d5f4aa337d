using TrainSim.PowerModel.Feeding;

namespace TrainSim.PowerModel.Prediction;

/// <summary>What a train means to take from a place on a track, whatever the voltage. SI units.</summary>
/// <param name="Track">Numbered as in <see cref="Circuit"/>.</param>
/// <param name="Along">Metres along that track.</param>
/// <param name="Power">Negative when it is offered to the line.</param>
/// <param name="MaxVoltage">Nothing is returned that would lift the train above this.</param>
internal readonly record struct Draw(int Track, double Along, double Power, double MaxVoltage);
