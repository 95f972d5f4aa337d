using TrainSim.Simulator.Disturbances;
using TrainSim.Simulator.Fleet;

namespace TrainSim.Simulator.Running;

/// <summary>Where the radio is out just now.</summary>
internal sealed class RadioCoverage
{
    private readonly List<RadioOutage> outages = [];

    /// <summary>Begins or ends an outage.</summary>
    public void Switch(RadioOutage outage, bool isOut)
    {
        if (isOut)
        {
            outages.Add(outage);
        }
        else
        {
            outages.Remove(outage);
        }
    }

    public bool IsOut(Vehicle train) => outages.Count > 0 && OutUntil(train) is not null;

    /// <summary>When the outages at a train's head end, s; null if it is in none.</summary>
    public double? OutUntil(Vehicle train)
    {
        double? until = null;
        foreach (var outage in outages)
        {
            var segment = train.Movement.Segment;
            if (
                segment.Track.Line == outage.Line
                && segment.ChainageAt(train.Movement.Motion.Distance) is var at
                && at >= outage.Low
                && at <= outage.High
            )
            {
                until = Math.Max(until ?? 0, outage.Until);
            }
        }

        return until;
    }
}
