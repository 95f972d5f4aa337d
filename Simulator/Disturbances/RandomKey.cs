namespace TrainSim.Simulator.Disturbances;

/// <summary>
/// A random draw that depends only on the seed, its purpose and its subject, never on what was drawn before; so two
/// policies meet the same disturbances. Keys are mixed by the finaliser of SplitMix64 (Steele, Lea and Flood, 2014).
/// </summary>
internal readonly struct RandomKey
{
    private readonly ulong state;

    private RandomKey(ulong state) => this.state = state;

    /// <summary>Uniform, and strictly between 0 and 1.</summary>
    public double Uniform => ((state >> 12) + 0.5) / (1UL << 52);

    /// <summary>All 64, for use as a fingerprint of what went into the key.</summary>
    public ulong Bits => state;

    public static RandomKey Of(long seed, string purpose) => default(RandomKey).With(seed).With(purpose);

    public RandomKey With(long number)
    {
        var mixed = state + (0x9E3779B97F4A7C15 * ((ulong)number + 1));
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return new(mixed ^ (mixed >> 31));
    }

    public RandomKey With(string name)
    {
        var key = With(name.Length);
        foreach (var letter in name)
        {
            key = key.With(letter);
        }

        return key;
    }
}
