using static System.Double;

namespace TrainSim.Controllers.Optimal;

/// <summary>
/// One term ρ max(0, c) of the cost: a kink such as lateness or, with a large ρ, a constraint c ≤ 0. It is smoothed as
/// an interior-point method smooths it: c = over − under, and the term is ρ over − μ ln(over × under), at the best such
/// split.
/// </summary>
internal struct Hinge
{
    /// <summary>The most of the way to either of its bounds that the multiplier goes in one step.</summary>
    private const double ToBoundary = 0.98;

    /// <summary>λ, between 0 and ρ; 0 before the first step.</summary>
    private double multiplier;

    private double value;

    /// <summary>The smoothed term's first derivative by c.</summary>
    public double Slope { get; private set; }

    /// <summary>Its second, in the primal-dual form, which stays good when μ has just been lowered.</summary>
    public double Stiffness { get; private set; }

    public static (double Over, double Under) Split(double value, double weight, double mu)
    {
        // The smaller part is found without taking one large number from another.
        var size = Math.Abs(weight * value);
        var root = Math.Sqrt((size * size) + (4 * mu * mu)) + size;
        var less = mu * (root + (2 * mu)) / (root * weight);
        return value > 0 ? (less + value, less) : (less, less - value);
    }

    /// <summary>Moves to a new value of c, which a share of the last Newton step has brought about.</summary>
    public void Move(double next, double weight, double mu, double share, double over, double under)
    {
        var slope = mu / under;
        var aim =
            multiplier == 0 ? MinNative(MinNative(slope, 20 * mu), ToBoundary * weight) : Stepped(next, weight, share);
        multiplier = MaxNative(aim, 1e-3 * slope);
        value = next;
        Slope = slope;
        var spare = weight - multiplier;
        Stiffness = multiplier * spare / ((under * spare) + (over * multiplier));
    }

    /// <summary>The multiplier after its own Newton step, kept clear of its bounds.</summary>
    private readonly double Stepped(double next, double weight, double share)
    {
        var aim = multiplier + (share * (Slope - multiplier)) + (Stiffness * (next - value));
        var lowest = (1 - ToBoundary) * multiplier;
        var highest = weight - MaxNative(1e-12 * weight, (1 - ToBoundary) * (weight - multiplier));
        return MinNative(MaxNative(aim, lowest), highest);
    }
}
