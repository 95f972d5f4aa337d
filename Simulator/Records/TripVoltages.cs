namespace TrainSim.Simulator.Records;

/// <summary>The voltages that one trip met, V.</summary>
internal sealed class TripVoltages
{
    private double lowest = double.PositiveInfinity;
    private double motoringSum;
    private long motoringSteps;

    /// <summary>The mean over the time in which it asked for traction; null if it never did.</summary>
    public double? MeanWhileMotoring => motoringSteps > 0 ? motoringSum / motoringSteps : null;

    public double? Lowest => double.IsFinite(lowest) ? lowest : null;

    public int Shutdowns { get; set; }

    public void Add(double voltage, bool isMotoring)
    {
        lowest = double.MinNative(lowest, voltage);
        if (isMotoring)
        {
            motoringSum = motoringSum + voltage;
            motoringSteps = motoringSteps + 1;
        }
    }
}
