using System.Text.Json;
using TrainSim.Scenarios.Files;
using TrainSim.Simulator.Setup;
using TrainSim.Tests.Cases;

namespace TrainSim.Tests.Reports.Schematics;

/// <summary>Networks to draw.</summary>
internal static class Layouts
{
    /// <summary>
    /// Main has one of everything. At node j it meets Back, whose chainage runs the other way, and a single Branch.
    /// </summary>
    public static string Mixed { get; } =
        Case.Of(
            """
            { "id": "Main", "length": 30000, "to": "j", "bufferStops": ["from"], "speedLimits": [[0, "20 m/s"]],
              "stations": [
                { "id": "A", "name": "<b>A & \"Z\"", "at": 100, "platformLength": 100 },
                { "id": "B", "at": 5000, "platformLength": 100 },
                { "id": "C", "at": 12000, "platformLength": 100, "partOf": "Central" },
                { "id": "D", "at": 20000 }],
              "crossovers": [
                { "id": "scissors", "at": 300 }, { "id": "falling", "at": 4000, "kind": "up-to-down" },
                { "id": "rising", "at": 4060, "kind": "down-to-up" }, { "id": "last", "at": 29970 }],
              "sidings": [
                { "id": "pocket", "between": [5200, 5500], "deadEnd": "high" },
                { "id": "inner", "between": [11500, 12500], "joins": "up" },
                { "id": "outer", "between": [11400, 12600], "joins": "up" },
                { "id": "short", "between": [11950, 12050], "joins": "down" },
                { "id": "stabling", "between": [19000, 19500], "joins": "down", "deadEnd": "low" }] },
            { "id": "Back", "length": 6000, "to": "j", "speedLimits": [[0, "20 m/s"]],
              "stations": [{ "id": "F", "at": 100 }],
              "crossovers": [{ "id": "turned", "at": 1000, "kind": "up-to-down" }],
              "sidings": [{ "id": "long", "between": [2500, 6000], "joins": "up" }] },
            { "id": "Branch", "length": 5000, "from": "j", "tracks": 1, "speedLimits": [[0, "20 m/s"]],
              "stations": [{ "id": "H", "at": 2000, "platformLength": 100 }],
              "sidings": [{ "id": "loop", "between": [1800, 2200] }] }
            """,
            """{ "id": "s", "train": "plain", "stops": ["A", "F"], "departures": [0] }"""
        );

    public static Scenario Named(string name) =>
        name switch
        {
            "mixed" => Case.Load(Mixed).Scenario,
            "ladder" => Case.Load(Ladder(60)).Scenario,
            "bart" => ScenarioFile.BuiltIn().Load("bart-peak").Scenario,
            _ => Case.Load(Mesh(int.Parse(name["mesh ".Length..]))).Scenario,
        };

    /// <summary>Double track written as short single lines, with a diagonal in every third pair.</summary>
    private static string Ladder(int pairs)
    {
        var steps = Enumerable.Range(0, pairs).ToList();
        return Of([
            .. steps.Select(i => Line($"u{i}", $"U{i}", $"U{i + 1}", tracks: 1)),
            .. steps.Select(i => Line($"d{i}", $"D{i}", $"D{i + 1}", tracks: 1)),
            .. steps.Where(i => i % 3 == 1).Select(i => Line($"x{i}", $"U{i}", $"D{i + 1}", tracks: 1)),
        ]);
    }

    /// <summary>Lines between random nodes, which makes rings, balloons, wyes and islands.</summary>
    private static string Mesh(int seed)
    {
        Random random = new(seed);
        string Node() => $"n{random.Next(16)}";
        return Of([.. Enumerable.Range(0, 20).Select(i => Line($"u{i}", Node(), Node(), random.Next(1, 3)))]);
    }

    private static string Line(string id, string from, string to, int tracks) =>
        JsonSerializer.Serialize(
            new
            {
                id,
                from,
                to,
                tracks,
                length = 900,
                speedLimits = new[] { new object[] { 0, "20 m/s" } },
                stations = new[] { new { id = $"{id}a", at = 300 }, new { id = $"{id}b", at = 600 } },
            }
        );

    private static string Of(string[] lines) =>
        Case.Of(
            string.Join(", ", lines),
            """{ "id": "s", "train": "plain", "stops": ["u0a", "u0b"], "departures": [0] }"""
        );
}
