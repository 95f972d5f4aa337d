using TrainSim.Controllers.Nominal;
using TrainSim.Simulator.Control;

namespace TrainSim.Controllers;

/// <summary>A policy that scenarios can name. <paramref name="Create"/> is called once for each zone.</summary>
internal sealed record PolicyEntry(string Name, string Summary, Func<IControlPolicy> Create);

/// <summary>The built-in policies.</summary>
internal static class PolicyCatalog
{
    public const string Default = "nominal";

    public static IReadOnlyList<PolicyEntry> All { get; } =
    [
        new(Default, "Full acceleration, best speed, brake for the stop", () => new NominalPolicy()),
    ];

    /// <summary>Names that the scenario format sets aside. A file may use them; a run of one is refused.</summary>
    public static IReadOnlyList<string> Reserved { get; } = ["coasting", "interference", "recovery", "low-voltage", "enhanced", "optimal", "eco", "dp"];

    public static PolicyEntry? Find(string name) => All.FirstOrDefault(policy => policy.Name == name);
}
