using System.Runtime.CompilerServices;

namespace TrainSim.PowerModel.Flow;

/// <summary>
/// A bus or a load in the linearised network. SI units. Solving uses up <see cref="Earth"/> and <see cref="Injected"/>.
/// </summary>
internal struct Node
{
    public int Section;
    public double Voltage;

    /// <summary>The highest that any voltage in its section can be; 0 if no live substation feeds it.</summary>
    public double Top;

    /// <summary>The voltage at which the tangents balance.</summary>
    public double Target;

    /// <summary>
    /// For a load, the line that stands for its curve: the current at <see cref="Voltage"/>, and the slope.
    /// </summary>
    public (double Current, double Slope) Line;

    public double Earth;
    public double Injected;
    public double PerPivot;

    public readonly bool IsLive => Top > 0;

    /// <summary>Connects something that draws a current along a line through the present voltage.</summary>
    public void Add((double Current, double Slope) line)
    {
        Earth += line.Slope;
        Injected += (line.Slope * Voltage) - line.Current;
    }

    /// <summary>Takes off whatever is connected. A dead section is earthed, which pins it at zero.</summary>
    public void Disconnect()
    {
        Earth = IsLive ? 0 : 1;
        Injected = 0;
    }

    /// <summary>Makes a line stand for the node's load, if it is live.</summary>
    public void Draw((double Current, double Slope) line)
    {
        Disconnect();
        if (IsLive)
        {
            Line = line;
            Add(line);
        }
    }

    /// <summary>
    /// How far that line is from the load's true current at the target, A. What is not a number is infinitely far.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Mismatch(double current)
    {
        if (!IsLive)
        {
            return 0;
        }

        // Above the top nothing flows, so any voltage there would balance; but nothing can have raised it so far.
        var isPossible = Target > 0 && Target <= Top + 1e-6;
        var off = Math.Abs(Line.Current + (Line.Slope * (Target - Voltage)) - current);
        return isPossible && off >= 0 ? off : double.PositiveInfinity;
    }
}
