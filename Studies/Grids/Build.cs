using System.Security.Cryptography;
using TrainSim.Controllers;
using TrainSim.PowerModel.Flow;
using TrainSim.Reports.Results;
using TrainSim.Scenarios.Files;
using TrainSim.Simulator;

namespace TrainSim.Studies.Grids;

/// <summary>Tells this program from any other. A version number would not: an edited policy keeps it.</summary>
internal static class Build
{
    /// <summary>The version, and a hash of the code of every project that a result passes through. The compiler derives each module's id from its content.</summary>
    public static string Name { get; } = $"{typeof(Build).Assembly.GetName().Version!.ToString(3)}+{Convert.ToHexStringLower(SHA256.HashData([
        .. new[] { typeof(LoadFlow), typeof(Scenario), typeof(PolicyCatalog), typeof(ScenarioFile), typeof(Metric), typeof(Build) }.SelectMany(type => type.Module.ModuleVersionId.ToByteArray())]))[..12]}";
}
