using System.Text.RegularExpressions;
using TrainSim.Tests.Cases;

namespace TrainSim.Tests.Stored;

/// <summary>
/// Shows that a change has moved no result; it does not show that the results are right. These tests know only the
/// command line and its files, so that they stay as they are when the inside is rebuilt.
/// </summary>
public partial class StoredOutputTests
{
    public static TheoryData<string> Names => [.. StoredCase.Quick.Select(stored => stored.Name)];

    private static IEnumerable<StoredCase> All => [.. StoredCase.Railways, .. StoredCase.Quick, .. StoredCase.Slow];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_results_are_as_stored(string name) =>
        Digests.Check(StoredCase.Quick.Single(stored => stored.Name == name));

    [Fact]
    public void Every_example_is_stored_under_every_policy()
    {
        var lists = Scratch.Command("list").Output.Split("What it does");
        var examples = FirstColumn(lists[0]);
        var policies = FirstColumn(lists[1]).Except(["external"]).ToList();

        Assert.Contains("bart-peak", examples);
        Assert.Contains("nominal", policies);
        Assert.All(examples, example =>
        {
            var covered = All.Where(stored => stored.Arguments.Contains(example)).SelectMany(stored => stored.Policies);
            Assert.Empty(policies.Except(covered));
        });
    }

    [Fact]
    public void No_digests_have_lost_their_case()
    {
        var files = Directory.GetFiles(Path.Combine(StoredCase.Folder, "Digests"));

        Assert.Empty(files.Except(All.Select(stored => stored.DigestFile)));
    }

    private static List<string> FirstColumn(string table) =>
        [.. RowName().Matches(table).Select(row => row.Groups[1].Value)];

    [GeneratedRegex(@"^  ([a-z]\S*)", RegexOptions.Multiline)]
    private static partial Regex RowName();
}
