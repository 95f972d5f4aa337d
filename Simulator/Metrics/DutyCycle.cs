using System.Runtime.CompilerServices;
using TrainSim.PowerModel.Feeding;
using TrainSim.Simulator.Protection;

namespace TrainSim.Simulator.Metrics;

/// <summary>What a rectifier carried for one part of its duty class.</summary>
/// <param name="Overload">That part.</param>
/// <param name="Power">The RMS current times the nominal voltage, W.</param>
/// <param name="From">When, s.</param>
/// <param name="Until">Likewise.</param>
internal readonly record struct DutyLoad(Overload Overload, double Power, double From, double Until)
{
    /// <summary>The least continuous rating under which the class allows it, W.</summary>
    public double NeededRating => Power / Overload.Share;
}

/// <summary>
/// A rectifier's current against its duty class. Heat goes with the square of the current, so each overload is set
/// against the worst RMS over its duration, and the continuous rating against the RMS over all the steady running.
/// </summary>
internal sealed class DutyCycle
{
    /// <summary>Two hours then move on by the minute.</summary>
    private const int MostBlocks = 120;

    private readonly IReadOnlyList<Overload> overloads;
    private readonly double nominalVoltage;
    private readonly CommandGrid grid;

    /// <summary>One for each overload, and those of them that are not <see cref="Minute"/>.</summary>
    private readonly WorstRms[] spans;
    private readonly WorstRms[] otherSpans;

    private long? first;
    private double steadySquares;
    private long firstSteady = long.MaxValue;
    private long lastSteady;

    public DutyCycle(DutyClass duty, double nominalVoltage, CommandGrid grid)
    {
        this.nominalVoltage = nominalVoltage;
        this.grid = grid;
        overloads = duty.Overloads;
        Minute = new(grid.Ticks(60));
        spans =
        [
            .. overloads.Select(overload =>
                overload.Duration == 60 ? Minute : new(grid.Ticks(overload.Duration), MostBlocks)
            ),
        ];
        otherSpans = Array.FindAll(spans, span => span != Minute);
    }

    /// <summary>It is kept whatever the class.</summary>
    public WorstRms Minute { get; }

    /// <summary>The continuous load first.</summary>
    public IEnumerable<DutyLoad> Loads => overloads.Zip(spans, LoadOf).Prepend(Continuous);

    /// <summary>The load that sets the rating.</summary>
    public DutyLoad Hardest => Loads.MaxBy(load => load.NeededRating);

    private DutyLoad Continuous
    {
        get
        {
            var from = Math.Min(firstSteady, lastSteady);
            var current = Math.Sqrt(steadySquares / (lastSteady - from + 1));
            return new(Overload.Continuous, current * nominalVoltage, grid.Seconds(from), grid.Seconds(lastSteady));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long tick, double current, double power, bool isSteady)
    {
        first ??= tick;
        if (isSteady)
        {
            steadySquares += current * current;
            firstSteady = Math.Min(firstSteady, tick);
            lastSteady = tick;
        }

        Minute.Add(tick, current, power);
        foreach (var span in otherSpans)
        {
            span.Add(tick, current, power);
        }
    }

    private DutyLoad LoadOf(Overload overload, WorstRms span)
    {
        // The steady running goes on, even where the run is shorter than the overload.
        if (span.Current * nominalVoltage < Continuous.Power)
        {
            return Continuous with { Overload = overload };
        }

        var until = grid.Seconds(span.Until);
        return new(
            overload,
            span.Current * nominalVoltage,
            Math.Max(grid.Seconds(first ?? 0), until - overload.Duration),
            until
        );
    }
}
