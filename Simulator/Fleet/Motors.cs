using System.Runtime.CompilerServices;
using TrainSim.Simulator.Driving;
using TrainSim.Simulator.RollingStock;

namespace TrainSim.Simulator.Fleet;

/// <summary>
/// A vehicle's traction in the current interval: what its driver chose, and what the supply leaves of that. SI units.
/// </summary>
internal sealed class Motors(TrainType empty, double interval)
{
    /// <summary>Covers the load flow's rounding, W.</summary>
    private const double PowerTolerance = 1;

    private TrainType type = empty;
    private Motion motion;
    private Effort effort;
    private double gradient;
    private long offUntil;
    private bool isCut;

    /// <summary>What the vehicle does.</summary>
    public ref readonly Effort Effort => ref effort;

    /// <summary>
    /// The acceleration that the driver's controller stands at. A taper lowers what the motors make of it, and not the
    /// setting.
    /// </summary>
    public double Setting { get; private set; }

    /// <summary>At the wheel.</summary>
    public double Force { get; private set; }

    /// <summary>What it asks of the line; negative when it offers some back.</summary>
    public double Demand { get; private set; }

    /// <summary>What it gets.</summary>
    public double Power { get; private set; }

    /// <summary>Null on an ideal supply.</summary>
    public double? Voltage { get; private set; }

    /// <summary>The force that a vehicle at rest lacks to start.</summary>
    public double Shortfall => Dynamics.Drag(type, 0, gradient) - type.Traction.At(0);

    /// <summary>From the next interval on, they move the train with another load.</summary>
    public void Carry(TrainType loaded) => type = loaded;

    /// <summary>Starts an interval.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(in Effort chosen, in Motion now, double gradientAhead, long tick)
    {
        effort = chosen;
        motion = now;
        gradient = gradientAhead;
        Setting = chosen.Acceleration;
        (Force, Demand) = CurrentPull();
        if (tick < offUntil)
        {
            // Without its motors a train neither pulls nor regenerates.
            CutOff();
            Demand = type.AuxiliaryPower;
        }

        Power = Demand;
    }

    /// <summary>A vehicle that leaves the network draws nothing in its last interval.</summary>
    public void Disconnect()
    {
        Demand = 0;
        Power = 0;
    }

    /// <summary>Trips the motors, from the current interval until a tick.</summary>
    public void ShutDown(long until)
    {
        offUntil = until;
        CutOff();
    }

    /// <summary>Pulls with only a share of the force wanted, and returns the power that this takes.</summary>
    public double ScaleForce(double share)
    {
        var coasting = Dynamics.Coasting(type, motion.Speed, gradient);
        effort = new(double.Lerp(coasting, effort.Acceleration, share), LimitedBy.Supply);
        var pull = CurrentPull();
        Force = pull.Force;
        return Math.Clamp(pull.Demand, type.AuxiliaryPower, Demand);
    }

    /// <summary>
    /// Takes what the supply gives, and pulls no harder than that allows. Returns whether that newly cuts the traction.
    /// </summary>
    public bool Receive(double voltage, double power, long tick)
    {
        var wasCut = isCut;
        var wantsTraction = tick >= offUntil && (Force > 0 || effort.LimitedBy == LimitedBy.Supply);
        isCut = wantsTraction && (power < Demand - PowerTolerance || voltage == 0);
        Voltage = voltage;
        Power = power;
        if (isCut && Force > 0)
        {
            KeepWithin(power);
        }

        return isCut && !wasCut;
    }

    private Pull CurrentPull() => Pull.For(type, motion, gradient, effort.Acceleration, interval);

    private void CutOff()
    {
        if (Force > 0)
        {
            KeepWithin(0);
            Setting = effort.Acceleration;
        }
    }

    private void KeepWithin(double power)
    {
        effort = new(
            Pull.AccelerationWithin(type, motion, gradient, effort.Acceleration, interval, power),
            LimitedBy.Supply
        );
        Force = power > type.AuxiliaryPower ? CurrentPull().Force : 0;
    }
}
