using System.Runtime.Intrinsics;

namespace TrainSim.Controllers.Optimal;

/// <summary>A value without its derivatives.</summary>
internal readonly record struct Plain(double Value) : IQuantity<Plain>
{
    public static bool HasSlopes => false;

    public Vector256<double> Slopes => default;

    public static Plain operator +(Plain one, Plain other) => new(one.Value + other.Value);

    public static Plain operator -(Plain one, Plain other) => new(one.Value - other.Value);

    public static Plain operator -(Plain one, double other) => new(one.Value - other);

    public static Plain operator -(Plain one) => new(-one.Value);

    public static Plain operator *(double factor, Plain one) => new(factor * one.Value);

    public static Plain Constant(double value) => new(value);

    public static Plain Of(double value, int variable, double slope = 1) => new(value);

    public Plain Through(double value, double slope) => new(value);

    public Plain Shifted() => this;
}
