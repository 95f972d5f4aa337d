using TrainSim.Tests.Cases;

namespace TrainSim.Tests.Stored;

/// <summary>The rest of <see cref="StoredOutputTests"/>: whole examples, and more of the planners.</summary>
public class SlowStoredOutputTests
{
    public static TheoryData<string> Names => [.. StoredCase.Slow.Select(stored => stored.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_results_are_as_stored(string name)
    {
        Slow.SkipUnlessAskedFor();
        Digests.Check(StoredCase.Slow.Single(stored => stored.Name == name));
    }
}
