using System.Text.Json.Nodes;
using TrainSim.Tests.Cases;

namespace TrainSim.Tests.Reports.Figures;

/// <summary>Small railways on which trains turn back and pass. Their trains are 100 m long.</summary>
internal static class Terminals
{
    /// <summary>T, with its platforms from 2,880 to 3,000 m, is behind a scissors crossover.</summary>
    public static string TwoPlatforms { get; } =
        TurningAtT(
            """ "length": 3000, "crossovers": [{ "id": "X", "at": 2770 }] """,
            """{ "station": "T", "time": 240 }"""
        );

    /// <summary>The same with a siding beyond T, and no crossover.</summary>
    public static string TailTrack { get; } =
        TurningAtT(
            """ "length": 3600, "sidings": [{ "id": "tail", "between": [3150, 3500], "deadEnd": "high" }] """,
            """{ "station": "T", "time": 60, "via": "tail" }"""
        );

    /// <summary>
    /// Single track with a loop from 1,000 to 1,600 m, which is written as two lines. The second is 30 m longer.
    /// </summary>
    public static string LoopOfLines { get; } =
        Case.Of(
            """
            { "id": "W", "tracks": 1, "to": "w", "length": 1000, "speedLimits": [[0, "20 m/s"]], "stations": [{ "id": "A", "at": 0 }] },
            { "id": "P", "tracks": 1, "from": "w", "to": "e", "length": 600, "speedLimits": [[0, "20 m/s"]], "stations": [{ "id": "B1", "partOf": "B", "at": 300 }] },
            { "id": "Q", "tracks": 1, "from": "e", "to": "w", "length": 630, "speedLimits": [[0, "20 m/s"]], "stations": [{ "id": "B2", "partOf": "B", "at": 310 }] },
            { "id": "E", "tracks": 1, "from": "e", "length": 1000, "speedLimits": [[0, "20 m/s"]], "stations": [{ "id": "C", "at": 1000 }] }
            """,
            """
            { "id": "east", "train": "plain", "stops": ["A", "B", "C"], "departures": [0], "dwell": 30, "name": "Shore line", "colour": "#102030" },
            { "id": "west", "train": "plain", "stops": ["C", "B", "A"], "departures": [0], "dwell": 30 }
            """
        );

    /// <summary>The rows of a result table whose cells hold no comma.</summary>
    public static List<Dictionary<string, string>> Table(string folder, string name)
    {
        var lines = File.ReadAllLines(Path.Combine(folder, name)).Select(line => line.Split(',')).ToList();
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public static double Metric(string folder, string name) =>
        (double)JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "summary.json")))!["metrics"]![name]!;

    private static string TurningAtT(string layout, string turnback)
    {
        var scenario = JsonNode.Parse(
            Case.Of(
                $$"""{ "id": "L", {{layout}}, "speedLimits": [[0, "20 m/s"]], "stations": [{ "id": "A", "at": 0 }, { "id": "T", "at": 2940, "platformLength": 120 }] }""",
                """
                { "id": "out", "train": "plain", "stops": ["A", "T"], "departures": [0, 220] },
                { "id": "back", "train": "plain", "stops": ["T", "A"], "departures": [470, 690] }
                """
            )
        )!;
        scenario["operations"] = JsonNode.Parse($$"""{ "turnbacks": [{{turnback}}] }""");
        return scenario.ToJsonString();
    }
}
