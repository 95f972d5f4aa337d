using TrainSim.Scenarios.Documents;

namespace TrainSim.Scenarios.Importers;

/// <summary>What an importer tells the user, so that nothing is silently assumed or dropped.</summary>
internal sealed class ImportNotes
{
    private readonly List<string> lines = [];

    public IReadOnlyList<string> Lines => [.. lines.Distinct().OrderBy(line => line[0])];

    public void Assume(string what, string value) => lines.Add($"Assumed {what}: {value}");

    /// <summary>Notes a value, and returns it.</summary>
    public double Assume(string what, double value, string unitAndReason)
    {
        Assume(what, $"{value:0.####} {unitAndReason}".TrimEnd());
        return value;
    }

    public void LeaveOut(string what) => lines.Add($"Left out {what}");

    /// <summary>Notes every member of an object that the importer does not know.</summary>
    public void LeaveOutOthers(Field owner, params string[] known)
    {
        foreach (var member in owner.Members.Where(member => !known.Contains(member.Key, StringComparer.OrdinalIgnoreCase)))
        {
            LeaveOut($"{Spelling.Quote(member.Key)} ({member.Node.Origin}), which the importer does not know");
        }
    }
}
