using System.Runtime.Intrinsics;

namespace TrainSim.Controllers.Optimal;

/// <summary>
/// A value with its derivatives by a stage's four variables: the time at its start, v² / 2 at the node before, the
/// same at its start, and its control. Arithmetic on these differentiates as it goes.
/// </summary>
internal readonly record struct Dual(double Value, Vector256<double> Slopes = default) : IQuantity<Dual>
{
    public const int Time = 0,
        Before = 1,
        Start = 2,
        Control = 3;

    public static bool HasSlopes => true;

    public static Dual operator +(Dual one, Dual other) => new(one.Value + other.Value, one.Slopes + other.Slopes);

    public static Dual operator -(Dual one, Dual other) => new(one.Value - other.Value, one.Slopes - other.Slopes);

    public static Dual operator -(Dual one, double other) => new(one.Value - other, one.Slopes);

    public static Dual operator -(Dual one) => new(-one.Value, -one.Slopes);

    public static Dual operator *(double factor, Dual one) => new(factor * one.Value, factor * one.Slopes);

    public static Dual Constant(double value) => new(value);

    public static Dual Of(double value, int variable, double slope = 1) =>
        new(value, Vector256<double>.Zero.WithElement(variable, slope));

    public Dual Through(double value, double slope) => new(value, slope * Slopes);

    public Dual Shifted() => new(Value, Vector256.Create(0, Slopes[Start], Slopes[Control], 0));
}
