using System.Runtime.CompilerServices;
using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Radio;

namespace TrainSim.Simulator.Fleet;

/// <summary>
/// A vehicle's end of its radio link: the command in force, and the time-out that brakes it when none comes.
/// </summary>
internal sealed class CabRadio(RadioLink link, int timeout, Command first)
{
    private Command command = first;

    public RadioLink Link { get; } = link;

    public ref readonly Command Command => ref command;

    /// <summary>The tick of the last command that came.</summary>
    public long LastHeard { get; set; }

    public bool HasTimedOut { get; private set; }

    /// <summary>The last tick at which it had no command that was recent enough.</summary>
    public long LastTimedOut { get; private set; } = long.MinValue;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Listen(long tick)
    {
        if (Link.Commands.Arrives(tick))
        {
            command = Link.Commands.At(tick);
            LastHeard = tick;
        }

        HasTimedOut = tick - LastHeard >= timeout;
        if (HasTimedOut)
        {
            LastTimedOut = tick;
        }
    }
}
