using System.Runtime.CompilerServices;
using TrainSim.Simulator.RollingStock;
using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Driving;

/// <summary>
/// A path as one kind of train feels it: each limit held until the tail clears, and gradients averaged under the
/// train.
/// </summary>
internal sealed class Course
{
    /// <summary>Height at the start of each step of the path's gradients, m.</summary>
    private readonly double[] heights;

    public Course(
        TrackAlignment alignment,
        TrainType train,
        double interval,
        double performanceLevel = 1,
        double topSpeed = double.PositiveInfinity
    )
    {
        Alignment = alignment;
        Train = train;
        Handling = new(train, interval);
        MaxAcceleration = train.MaxAcceleration * performanceLevel;
        Limits = HeadLimits(alignment.SpeedLimits, train.Length, Math.Min(topSpeed, train.MaxSpeed * performanceLevel));
        var gradients = alignment.Gradients;
        heights = new double[gradients.Count];
        for (var i = 1; i < heights.Length; i++)
        {
            heights[i] = heights[i - 1] + (gradients.Values[i - 1] * (gradients.Starts[i] - gradients.Starts[i - 1]));
        }

        IsLevel = gradients is { Min: 0, Max: 0 };
        TractionCanOutrunJerk = FastestFallOfTraction(interval) > Handling.JerkStep;
    }

    public TrackAlignment Alignment { get; }

    public TrainType Train { get; private set; }

    public Handling Handling { get; }

    public double MaxAcceleration { get; }

    public bool IsLevel { get; }

    /// <summary>The highest speed for each place of the head, m/s.</summary>
    public StepProfile Limits { get; }

    /// <summary>
    /// Whether the acceleration that traction gives can fall faster than the jerk limit, so that the train must ease
    /// off beforehand.
    /// </summary>
    public bool TractionCanOutrunJerk { get; private set; }

    /// <summary>The same for the train with passengers of a mass on board, kg.</summary>
    public Course Carrying(double mass)
    {
        if (mass == 0)
        {
            return this;
        }

        var loaded = (Course)MemberwiseClone();
        loaded.Train = Train.Carrying(mass);
        loaded.TractionCanOutrunJerk = loaded.FastestFallOfTraction(Handling.Interval) > Handling.JerkStep;
        return loaded;
    }

    /// <summary>The gradient that acts on the train.</summary>
    public double GradientAt(double head)
    {
        var headCursor = Alignment.Gradients.IndexAt(head);
        var tailCursor = headCursor;
        return GradientAt(head, ref headCursor, ref tailCursor);
    }

    /// <summary>The same. The cursors only speed up the next look-up.</summary>
    public double GradientAt(double head, ref int headCursor, ref int tailCursor) =>
        Train.GradientAt == RollingStock.GradientAt.Head
            ? Alignment.Gradients.Values[Alignment.Gradients.IndexAt(head, ref headCursor)]
            : (HeightAt(head, ref headCursor) - HeightAt(head - Train.Length, ref tailCursor)) / Train.Length;

    /// <summary>The most acceleration that a command draws from the train, if it never lacks traction.</summary>
    public double ResponseTo(in Command command, in Motion motion) =>
        Handling.Follow(motion, Math.Min(command.Speed, Train.MaxSpeed), command.Rate);

    private static StepProfile HeadLimits(StepProfile limits, double length, double topSpeed)
    {
        double[] starts = [.. limits.Starts];
        double[] changes = [.. starts.Concat(starts.Select(start => start + length)).Order().Distinct()];

        // Sampled between two changes, where rounding cannot put the tail on the wrong side of one.
        return new(
            changes.Select(
                (start, i) =>
                {
                    var head = i + 1 < changes.Length ? (start + changes[i + 1]) / 2 : start + 1;
                    return (start, Math.Min(topSpeed, limits.MinBetween(head - length, head)));
                }
            )
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double HeightAt(double distance, ref int cursor)
    {
        var step = Alignment.Gradients.IndexAt(distance, ref cursor);
        return heights[step] + (Alignment.Gradients.Values[step] * (distance - Alignment.Gradients.Starts[step]));
    }

    /// <summary>An upper bound on how far the acceleration at full traction falls in one interval, m/s².</summary>
    private double FastestFallOfTraction(double interval)
    {
        var perSpeed =
            (Train.Traction.SteepestSlope + Train.Resistance.B + (2 * Train.Resistance.C * Train.MaxSpeed))
            / Dynamics.Inertia(Train);
        var shareOnNewGrade =
            Train.GradientAt == RollingStock.GradientAt.Head
                ? 1
                : Math.Min(1, Train.MaxSpeed * interval / Train.Length);
        return (perSpeed * MaxAcceleration * interval)
            + (Dynamics.Gravity * (Alignment.Gradients.Max - Alignment.Gradients.Min) * shareOnNewGrade);
    }
}
