using TrainSim.Simulator.Control;

namespace TrainSim.Tests.Cases;

/// <summary>A policy made of a test's own code.</summary>
internal sealed class Spy(Action<ZoneView> propose, Action<ZoneView>? revise = null) : IControlPolicy
{
    public void Propose(ZoneView zone) => propose(zone);

    public void Revise(ZoneView zone) => revise?.Invoke(zone);
}
