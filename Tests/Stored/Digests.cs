using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using TrainSim.Tests.Cases;

namespace TrainSim.Tests.Stored;

/// <summary>Makes a case's digests, and checks or renews the stored ones: a line for each policy and table.</summary>
internal static class Digests
{
    public const string RenewCommand = $"{Slow.Switch}=renew dotnet test -c Release --filter StoredOutput";

    private static bool AreBeingRenewed => Environment.GetEnvironmentVariable(Slow.Switch) is "renew";

    /// <summary>
    /// Exp, Log and Pow come from the system's C library, and Lerp rounds once only on a processor that can fuse a
    /// multiplication and an addition. Elsewhere the last bits differ, and a planner can make much of that.
    /// </summary>
    private static bool HoldHere => RuntimeInformation.RuntimeIdentifier == "linux-x64" && Fma.IsSupported;

    public static void Check(StoredCase stored)
    {
        // A gate that asks for all of them must not pass by skipping.
        Assert.SkipUnless(HoldHere || Slow.IsAskedFor, "The digests hold on x64 Linux with glibc and FMA.");
        var leftOut = Slow.IsAskedFor ? [] : stored.SlowPolicies;
        var today = stored.Policies.Except(leftOut).SelectMany(policy => Run(stored, policy)).ToList();
        if (AreBeingRenewed)
        {
            File.WriteAllText(stored.DigestFile, string.Concat(today.Select(line => line + "\n")));
            return;
        }

        Assert.True(File.Exists(stored.DigestFile), $"{stored.Name} has no digests yet. Store them: {RenewCommand}");
        var before = File.ReadLines(stored.DigestFile).Where(line => !leftOut.Contains(PolicyOf(line))).ToList();
        var moved = before.Except(today).Concat(today.Except(before)).Select(Subject).Distinct().ToList();
        Assert.True(
            moved.Count == 0,
            $"""
            The results of {stored.Name} have moved:
            {string.Join('\n', moved)}
            To see them: trainsim run {string.Join(' ', stored.Arguments.Select(word => $"'{word}'"))} --policy P
            If the change is meant, renew the digests and say why in the commit: {RenewCommand}
            """
        );
    }

    private static string PolicyOf(string line) => line.Split(' ')[0];

    private static string Subject(string line)
    {
        var words = line.Split(' ');
        return $"  policy {words[0]}, {words[1]}";
    }

    private static List<string> Run(StoredCase stored, string policy)
    {
        using Scratch scratch = new();
        string[] command = ["run", .. stored.Arguments, "--policy", policy, "--no-plots", "--out", scratch.Folder];
        var (status, _, messages) = Scratch.Command(command);

        // A run that stalls has the status 1, and results like any other.
        Assert.True(status is 0 or 1, $"{stored.Name}, policy {policy}: {messages}");
        var summary = Assert.Single(scratch.Files, file => Path.GetFileName(file) == "summary.json");
        var tables = scratch.Files.Where(file => Path.GetExtension(file) == ".csv");
        return
        [
            $"{policy} summary.json {OfSummary(scratch.Read(summary))}",
            .. tables.Select(table => $"{policy} {Path.GetFileName(table)} {OfTable(scratch[table])}"),
        ];
    }

    private static string OfSummary(string json)
    {
        var summary = JsonNode.Parse(json)!;
        var results = $"{summary["outcome"]} {summary["metrics"]!.ToJsonString()}";
        return Shorten(SHA256.HashData(Encoding.UTF8.GetBytes(results)));
    }

    private static string OfTable(string path)
    {
        using var table = File.OpenRead(path);
        return Shorten(SHA256.HashData(table));
    }

    private static string Shorten(byte[] hash) => Convert.ToHexStringLower(hash)[..16];
}
