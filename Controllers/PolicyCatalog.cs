using TrainSim.Controllers.Coasting;
using TrainSim.Controllers.Interference;
using TrainSim.Controllers.Nominal;
using TrainSim.Controllers.Recovery;
using TrainSim.Simulator.Control;

namespace TrainSim.Controllers;

/// <summary>A policy that scenarios can name. <paramref name="Create"/> is called, with the settings given, once for each zone and once for Central.</summary>
internal sealed record PolicyEntry(string Name, string Summary, IReadOnlyList<Setting> Settings, Func<IReadOnlyDictionary<string, double>, IControlPolicy> Create);

/// <summary>The built-in policies. Names joined by a plus sign are a chain.</summary>
internal static class PolicyCatalog
{
    public const string Default = "nominal";

    public static IReadOnlyList<PolicyEntry> All { get; } =
    [
        new(Default, "Full acceleration, best speed, brake for the stop", [], _ => new NominalPolicy()),
        new("coasting", "Full power, then coasts from the point that keeps the timetable", CoastingPolicy.Settings, given => new CoastingPolicy(given)),
        new("interference", "Paces a close follower, so that it does not power and brake by turns", InterferencePolicy.Settings, given => new InterferencePolicy(given)),
        new("recovery", "Slows trains behind a backup so that they need not stop, and staggers restarts", RecoveryPolicy.Settings, given => new RecoveryPolicy(given)),
    ];

    /// <summary>Names that the scenario format sets aside. A file may use them; a run of one is refused.</summary>
    public static IReadOnlyList<string> Reserved { get; } = ["low-voltage", "enhanced", "optimal", "eco", "dp"];

    public static PolicyEntry? Find(string name) => All.FirstOrDefault(policy => policy.Name == name);

    /// <summary>The names in a chain; one, for a policy alone.</summary>
    public static string[] Parts(string name) => name.Split('+');

    /// <summary>Makes the instances of a policy or a chain whose every part is known.</summary>
    public static Func<IControlPolicy> Factory(string name, IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> settings)
    {
        IControlPolicy Create(string part) => Find(part)!.Create(settings.GetValueOrDefault(part) ?? new Dictionary<string, double>());
        return Parts(name) is { Length: > 1 } parts ? () => new PolicyChain([.. parts.Select(Create)]) : () => Create(name);
    }
}
