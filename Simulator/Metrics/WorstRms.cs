using System.Runtime.CompilerServices;

namespace TrainSim.Simulator.Metrics;

/// <summary>
/// The highest root mean squares of a current and of a power over a span of commands, wherever that begins. At a command
/// that is not given, as while no train is out, both are 0.
/// </summary>
internal sealed class WorstRms
{
    /// <summary>The sums of the squares in each block of the last span, as a ring.</summary>
    private readonly Squares[] blocks;

    private readonly long ticksABlock;
    private int oldest;
    private Squares open;
    private long openUntil;
    private Squares sum;
    private Squares highest;
    private long highestUntil;

    /// <param name="ticks">The span.</param>
    /// <param name="mostBlocks">A longer span moves on in blocks of several commands, to keep its memory small.</param>
    public WorstRms(long ticks, int mostBlocks = int.MaxValue)
    {
        ticksABlock = Math.Max(1, ticks / mostBlocks);
        blocks = new Squares[Math.Max(1, ticks / ticksABlock)];
    }

    public double Current => Root(Math.Max(highest.Current, Latest.Current));

    public double Power => Root(Math.Max(highest.Power, Latest.Power));

    /// <summary>The tick at which the current's worst span ends.</summary>
    public long Until => Latest.Current > highest.Current ? openUntil : highestUntil;

    /// <summary>Over the span that ends with the open block.</summary>
    private Squares Latest => sum.Moved(open, blocks[oldest]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long tick, double current, double power)
    {
        if (tick >= openUntil)
        {
            CloseBlocksBefore(tick);
        }

        open = new(open.Current + (current * current), open.Power + (power * power));
    }

    private void CloseBlocksBefore(long tick)
    {
        for (var closed = 0; closed <= blocks.Length && tick >= openUntil; closed++)
        {
            ref var replaced = ref blocks[oldest];
            sum = sum.Moved(open, replaced);
            highestUntil = sum.Current > highest.Current ? openUntil : highestUntil;
            highest = new(double.MaxNative(highest.Current, sum.Current), double.MaxNative(highest.Power, sum.Power));
            replaced = open;
            open = default;
            oldest = oldest + 1 == blocks.Length ? 0 : oldest + 1;
            openUntil += ticksABlock;
        }

        // After a whole idle span, further ones change nothing.
        if (tick >= openUntil)
        {
            openUntil = ((tick / ticksABlock) + 1) * ticksABlock;
        }
    }

    private double Root(double squares) => Math.Sqrt(squares / (blocks.Length * ticksABlock));

    private readonly record struct Squares(double Current, double Power)
    {
        public Squares Moved(Squares gained, Squares lost) =>
            new(Current + gained.Current - lost.Current, Power + gained.Power - lost.Power);
    }
}
