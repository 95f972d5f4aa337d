namespace TrainSim.Tests.Cases;

/// <summary>The switch for runs that are too long for the ordinary test run. <c>.ci/run</c> sets it.</summary>
internal static class Slow
{
    public const string Switch = "TRAINSIM_STORED";

    public static bool IsAskedFor { get; } = Environment.GetEnvironmentVariable(Switch) is "all" or "renew";

    public static void SkipUnlessAskedFor() =>
        Assert.SkipUnless(IsAskedFor, $"It is slow, and runs with {Switch}=all.");
}
