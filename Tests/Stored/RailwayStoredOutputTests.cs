namespace TrainSim.Tests.Stored;

/// <summary>The railways of <see cref="StoredOutputTests"/>, in a class of their own to run beside the rest.</summary>
public class RailwayStoredOutputTests
{
    public static TheoryData<string> Names => [.. StoredCase.Railways.Select(stored => stored.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_results_are_as_stored(string name) =>
        Digests.Check(StoredCase.Railways.Single(stored => stored.Name == name));
}
