namespace TrainSim.Simulator.Protection;

/// <summary>The signalling's constants, in SI units. The defaults are BART's (docs/bart.md).</summary>
internal sealed record SignallingSettings
{
    private const double Mph = 0.44704;

    public bool IsFixedBlock { get; init; }

    /// <summary>800 ft.</summary>
    public double BlockLength { get; init; } = 243.84;

    /// <summary>
    /// The length that allowances for a block are made from, where lines list their own: no block is longer than
    /// <see cref="Blocks.MostStretch"/> times this. Null if no line lists any.
    /// </summary>
    public double? ListedBlockLength { get; init; }

    /// <summary>The speeds that fixed block can command, rising from 0.</summary>
    public IReadOnlyList<double> SpeedCodes { get; init; } =
    [0, 6 * Mph, 18 * Mph, 27 * Mph, 36 * Mph, 50 * Mph, 70 * Mph, 80 * Mph];

    public double CommandInterval { get; init; } = 0.5;

    /// <summary>Commanded speeds are whole multiples of this; 0 allows any.</summary>
    public double SpeedStep { get; init; } = Mph;

    /// <summary>The most that a reported position is off: 15 ft.</summary>
    public double PositionError { get; init; } = 4.572;

    /// <summary>How long a message takes, each way.</summary>
    public double Latency { get; init; }

    /// <summary>The chance that any one message is lost.</summary>
    public double MessageLoss { get; init; }

    public double CommandTimeout { get; init; } = 2;

    public double RunawayTime { get; init; } = 2.75;

    public double CoastTime { get; init; } = 3;

    public double GuaranteedBraking { get; init; } = 1.5 * Mph;

    public double FoulingDistance { get; init; } = 50;

    public double RouteSetting { get; init; } = 6;

    public double ZoneLength { get; init; } = 5000;

    /// <summary>Whether each zone sees every other, and not only its neighbours.</summary>
    public bool SeesWholeNetwork { get; init; }

    /// <summary>The highest that can be commanded.</summary>
    public double TopSpeed => IsFixedBlock ? SpeedCodes[^1] : double.PositiveInfinity;

    /// <summary>No less than the lowest that can be commanded, other than 0.</summary>
    public double LowestSpeed => IsFixedBlock ? SpeedCodes[1] : SpeedStep + MovingBlock.CreepSpeed;

    /// <summary>The most that a train's own block and the one of the tail ahead add to its safe distance.</summary>
    public double BlockAllowance => IsFixedBlock ? 2 * Blocks.MostStretch * (ListedBlockLength ?? BlockLength) : 0;

    public int LatencyTicks => (int)new CommandGrid(CommandInterval).Ticks(Latency);

    public int TimeoutTicks => (int)Math.Max(1, new CommandGrid(CommandInterval).Ticks(CommandTimeout));
}
