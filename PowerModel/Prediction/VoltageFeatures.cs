using System.Runtime.CompilerServices;

namespace TrainSim.PowerModel.Prediction;

/// <summary>
/// What a learned model knows of one train (docs/voltage.md). The features do the linear part of the physics, and
/// leave the model to learn what constant-power loads and unseen trains make of it. Changing one changes the model
/// format.
/// </summary>
internal sealed class VoltageFeatures(Neighbourhood near)
{
    public const int Count = 8;

    private readonly RectifiedNetwork rectified = new(near);

    /// <summary>The first guess at the currents knows of no store, and can be far too high where one holds the line up.</summary>
    private readonly int refinements = near.Circuit.Layout.Storage.Count > 0 ? 2 : 0;

    /// <summary>Each train's current at the no-load voltage, and at a first guess of its own, A.</summary>
    private double[] plain = new double[32],
        guessed = new double[32];

    /// <summary>The currents that the rectified network was last solved for.</summary>
    private double[] rectifiedAt = new double[32];

    private bool isRectified;

    public static IReadOnlyList<string> Names { get; } =
    ["drop", "rise", "feedback", "ownDrop", "resistance", "relief", "unsettled", "secondFeedback"];

    /// <summary>Takes in the trains' powers. It must be called again whenever one changes.</summary>
    public void Load()
    {
        var draws = near.Draws;
        var noLoad = near.Range.NoLoad;
        (plain, guessed, isRectified) =
            plain.Length < draws.Length
                ? (new double[2 * draws.Length], new double[2 * draws.Length], false)
                : (plain, guessed, false);
        for (var i = 0; i < draws.Length; i++)
        {
            plain[i] = draws[i].Power / noLoad;
        }

        for (var i = 0; i < draws.Length; i++)
        {
            // A lone constant-power load whose linear drop is a share d of the no-load voltage sits at (1 + √(1 − 4 d))
            // / 2 of it.
            var (drop, rise) = Sum(near.ResistancesTo(i), plain);
            var share =
                (1 + Math.Sqrt(Math.Max(0.01, 1 - (4 * (noLoad - near.Unloaded(i) + drop - rise) / noLoad)))) / 2;
            guessed[i] = plain[i] / share;
        }
    }

    /// <summary>
    /// Writes the first five features, which cost little, and 0 for the rest. All are in volts, but for the resistance
    /// in milliohms.
    /// </summary>
    public void WriteRough(int train, Span<float> features)
    {
        var resistances = near.ResistancesTo(train);
        var ((drop, rise), (more, less)) = (Sum(resistances, plain), Sum(resistances, guessed));
        features.Clear();
        features[0] = (float)(near.Range.NoLoad - near.Unloaded(train) + drop);
        features[1] = (float)rise;
        features[2] = (float)(more - less - drop + rise);
        features[3] = (float)(resistances[train] * plain[train]);
        features[4] = (float)(1000 * resistances[train]);
    }

    public void Write(int train, Span<float> features)
    {
        WriteRough(train, features);
        if (!isRectified)
        {
            Rectify();
            isRectified = true;
        }

        var linear = near.Range.NoLoad - features[0] + features[1] - features[2];
        var (last, before) = (
            near.Range.Clamp(rectified.VoltageAfter(^1, train)),
            near.Range.Clamp(rectified.VoltageAfter(^2, train))
        );
        var feedback = 0.0;
        for (var other = 0; other < near.Draws.Length; other++)
        {
            var (draw, voltage) = (
                near.Draws[other],
                Math.Max(rectified.VoltageAfter(^1, other), near.Range.NoLoad / 2)
            );
            feedback +=
                voltage < draw.MaxVoltage
                    ? near.ResistancesTo(train)[other] * ((draw.Power / voltage) - rectifiedAt[other])
                    : 0;
        }

        (features[5], features[6], features[7]) = ((float)(last - linear), (float)(last - before), (float)feedback);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Drop, double Rise) Sum(ReadOnlySpan<double> resistances, double[] currents)
    {
        var (drop, rise) = (0.0, 0.0);
        for (var other = 0; other < resistances.Length; other++)
        {
            var volts = resistances[other] * currents[other];
            (drop, rise) = volts > 0 ? (drop + volts, rise) : (drop, rise - volts);
        }

        return (drop, rise);
    }

    private void Rectify()
    {
        var draws = near.Draws;
        if (rectifiedAt.Length < guessed.Length)
        {
            rectifiedAt = new double[guessed.Length];
        }

        var currents = rectifiedAt.AsSpan(0, draws.Length);
        guessed.AsSpan(0, draws.Length).CopyTo(currents);
        rectified.Solve(currents);
        for (var round = 0; round < refinements; round++)
        {
            for (var i = 0; i < draws.Length; i++)
            {
                currents[i] = draws[i].Power / Math.Max(rectified.VoltageAfter(^1, i), near.Range.NoLoad / 2);
            }

            rectified.SolveAgain(currents);
        }
    }
}
