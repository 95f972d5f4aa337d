using System.Numerics;
using System.Runtime.CompilerServices;
using TrainSim.Simulator.Disturbances;
using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Protection;

namespace TrainSim.Simulator.Radio;

/// <summary>
/// What Central has told a train: the tick until which to stay at a platform, and its performance level.
/// </summary>
internal readonly record struct Orders(long HoldUntil, double PerformanceLevel)
{
    /// <summary>That of an order. It stands beside the policy's own, and the lower of the two holds.</summary>
    public double OrderedLevel { get; init; } = 1;
}

/// <summary>The radio between one train and the wayside.</summary>
internal sealed class RadioLink
{
    public RadioLink(SignallingSettings settings, long seed, string tripId)
    {
        Reports = new(this, settings, RandomKey.Of(seed, "report loss").With(tripId));
        Commands = new(this, settings, RandomKey.Of(seed, "command loss").With(tripId));
    }

    public RadioChannel<TrainReport> Reports { get; }

    public RadioChannel<Command> Commands { get; }

    /// <summary>Central's orders stand until they are changed, so no loss or latency is modelled for them.</summary>
    public Orders Orders { get; set; } = new(0, 1);

    /// <summary>Whether the train is in an outage, where nothing arrives.</summary>
    public bool IsCut { get; set; }
}

/// <summary>One direction of a link. It carries a message a tick, late by the latency, and loses some.</summary>
internal sealed class RadioChannel<T>(RadioLink link, SignallingSettings settings, RandomKey lossKey)
    where T : struct
{
    private readonly int latency = settings.LatencyTicks;
    private readonly double loss = settings.MessageLoss;

    /// <summary>A ring of the messages on their way, each with the tick at which it arrives.</summary>
    private readonly (long Arrives, T Message)[] inFlight = Empty(settings.LatencyTicks + 1);

    public void Send(long tick, in T message) => Post(tick) = message;

    /// <summary>Sends a message, which the caller then fills in. It must set every field, over an old message's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Post(long tick)
    {
        ref var slot = ref Slot(tick + latency);
        var getsThrough = !link.IsCut && (loss == 0 || lossKey.With(tick).Uniform >= loss);
        slot.Arrives = getsThrough ? tick + latency : long.MinValue;
        return ref slot.Message;
    }

    public bool Arrives(long tick) => Slot(tick).Arrives == tick && !link.IsCut;

    /// <summary>The message that <see cref="Arrives"/>.</summary>
    public ref readonly T At(long tick) => ref Slot(tick).Message;

    private static (long, T)[] Empty(int length)
    {
        var ring = new (long, T)[BitOperations.RoundUpToPowerOf2((uint)length)];
        Array.Fill(ring, (long.MinValue, default));
        return ring;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref (long Arrives, T Message) Slot(long tick) => ref inFlight[tick & (inFlight.Length - 1)];
}
