using TrainSim.PowerModel.Feeding;
using TrainSim.Simulator.Protection;
using TrainSim.Simulator.Records;
using TrainSim.Simulator.Supply;

namespace TrainSim.Simulator.Metrics;

/// <summary>
/// Adds up the supply's metrics. The line loss comes from the conductors' own currents, so the energy ledger is a real
/// check.
/// </summary>
internal sealed class SupplyRecorder(SupplyLayout layout, CommandGrid grid, TickRange steady)
{
    private readonly double kwhAWatt = grid.Interval / RunMetrics.JoulesAKwh;

    public SupplyMetrics Metrics { get; } =
        new()
        {
            Substations =
            [
                .. layout.Substations.Select(substation => new SubstationDuty(substation, layout.NominalVoltage, grid)),
            ],
        };

    public void OnFlow(long tick, TractionSupply supply, IRunObserver? observer)
    {
        var flow = supply.Flow;
        Metrics.LineLossKwh += flow.Loss * kwhAWatt;
        var isSteady = steady.Holds(tick);
        var duties = Metrics.Substations;
        for (var i = 0; i < duties.Length; i++)
        {
            var duty = duties[i];
            var voltage = flow.VoltageOf(i);
            var current = flow.CurrentOf(i);
            duty.Add(tick, voltage, current, isSteady);
            observer?.OnSubstation(grid.Seconds(tick), duty.Substation, voltage, current);
        }

        AddStores(tick, supply, observer);
        if (supply.Rails is { } rails)
        {
            Metrics.MaxRailPotentialV = Math.Max(Metrics.MaxRailPotentialV ?? 0, rails.Largest);
        }
    }

    public void OnStep(in TrainStep step, TripRecord trip)
    {
        var voltage = step.Voltage!.Value;
        Metrics.MinVoltageV = double.MinNative(Metrics.MinVoltageV, voltage);
        Metrics.MaxVoltageV = double.MaxNative(Metrics.MaxVoltageV, voltage);
        Metrics.LowVoltageS += voltage < layout.WarningVoltage ? grid.Interval : 0;
        if (step.Demand < 0)
        {
            Metrics.RegenReturnedKwh -= step.Power * kwhAWatt;
            Metrics.RegenWastedKwh += double.MaxNative(step.Power - step.Demand, 0) * kwhAWatt;
        }

        trip.Voltages.Add(voltage, isMotoring: step.Demand > step.Trip.Plan.Service.Train.AuxiliaryPower);
    }

    public void OnTrip(TripRecord trip) => Metrics.MotorShutdowns += trip.Voltages.Shutdowns;

    private void AddStores(long tick, TractionSupply supply, IRunObserver? observer)
    {
        var converters = supply.Flow.Converters;
        for (var i = 0; i < supply.Charges.Length; i++)
        {
            var fed = converters.StorePower(i) * kwhAWatt;
            Metrics.StorageChargedKwh += Math.Max(-fed, 0);
            Metrics.StorageDischargedKwh += Math.Max(fed, 0);
            observer?.OnStore(
                grid.Seconds(tick),
                layout.Storage[i],
                converters.StoreVoltage(i),
                converters.StoreCurrent(i),
                supply.Charges[i]
            );
        }
    }
}
