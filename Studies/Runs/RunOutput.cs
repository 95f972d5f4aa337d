using TrainSim.Simulator;

namespace TrainSim.Studies.Runs;

/// <summary>How much of a run is kept.</summary>
internal enum Detail
{
    Summary,
    Tables,
    TablesAndFigures,
}

/// <summary>Where a run's results go: under <paramref name="Folder"/>, by scenario and policy.</summary>
internal sealed record RunOutput(string Folder, Detail Detail)
{
    /// <summary>The file that the scenario came from. It may be a stored run's own scenario.json, which must then not be cleared away.</summary>
    public string? ScenarioPath { get; init; }

    public string FolderOf(Scenario scenario) => Path.Combine(Folder, scenario.Name, scenario.Policy);
}
