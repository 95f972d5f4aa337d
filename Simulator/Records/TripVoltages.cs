namespace TrainSim.Simulator.Records;

/// <summary>The voltages that one trip met, V.</summary>
internal sealed class TripVoltages
{
    private double motoringSum;
    private long motoringSteps;

    /// <summary>The mean over the time in which it asked for traction; null if it never did.</summary>
    public double? MeanWhileMotoring => motoringSteps > 0 ? motoringSum / motoringSteps : null;

    public double? Lowest { get; private set; }

    public int Shutdowns { get; set; }

    public void Add(double voltage, bool isMotoring)
    {
        Lowest = Math.Min(Lowest ?? voltage, voltage);
        if (isMotoring)
        {
            (motoringSum, motoringSteps) = (motoringSum + voltage, motoringSteps + 1);
        }
    }
}
