using System.Numerics;
using System.Runtime.Intrinsics;

namespace TrainSim.Controllers.Optimal;

/// <summary>
/// What a stage's cost is worked out in: a <see cref="Dual"/> for a Newton step, and a <see cref="Plain"/> number for
/// the many trials along one. The cost is written once for both.
/// </summary>
internal interface IQuantity<T>
    : IAdditionOperators<T, T, T>,
        ISubtractionOperators<T, T, T>,
        IUnaryNegationOperators<T, T>
    where T : struct, IQuantity<T>
{
    static abstract bool HasSlopes { get; }

    double Value { get; }

    /// <summary>By the stage's four variables, which <see cref="Dual"/> names.</summary>
    Vector256<double> Slopes { get; }

    static abstract T operator -(T one, double other);

    static abstract T operator *(double factor, T one);

    static abstract T Constant(double value);

    /// <summary>A function of one of the variables, given its value and its slope here.</summary>
    static abstract T Of(double value, int variable, double slope = 1);

    /// <summary>A function of this, given its value and its slope here.</summary>
    T Through(double value, double slope);

    /// <summary>The same value as the next stage sees it.</summary>
    T Shifted();
}
