namespace TrainSim.Tests.Cases;

/// <summary>
/// Small layouts for the plain train, whose switches allow its full 20 m/s. A run over d m from rest to rest takes
/// d / 20 + 20 s. At full speed its safe distance is 513 m, and an authority ends 50 m short of a switch.
/// </summary>
internal static class LayoutCase
{
    /// <summary>
    /// A at 0, a scissors crossover from 1700 to 1760 m, and T's two platforms from 1900 to 2000 m. Out takes 120 s and
    /// back 115 s. Trains stand 100 s at T, and the first is due out 150 s after it arrives.
    /// </summary>
    public static string Terminal { get; } =
        WithTurnback(
            Case.Of(
                """
                { "id": "L", "length": 2000, "speedLimits": [[0, "20 m/s"]],
                  "stations": [{ "id": "A", "at": 0 }, { "id": "T", "at": 1950, "platformLength": 100 }],
                  "crossovers": [{ "id": "X", "at": 1730, "speed": "20 m/s" }] }
                """,
                OutAndBack(backAt: 270)
            ),
            """{ "station": "T", "time": 100 }"""
        );

    /// <summary>The same with no crossover, and a tail track from 2200 to 2500 m in which trains stand 30 s.</summary>
    public static string Tail { get; } =
        WithTurnback(
            Case.Of(
                """
                { "id": "L", "length": 2600, "speedLimits": [[0, "20 m/s"]],
                  "stations": [{ "id": "A", "at": 0 }, { "id": "T", "at": 1950, "platformLength": 100 }],
                  "sidings": [{ "id": "tail", "between": [2200, 2500], "deadEnd": "high" }] }
                """,
                OutAndBack(backAt: 400)
            ),
            """{ "station": "T", "time": 30, "via": "tail" }"""
        );

    /// <summary>
    /// A single line from A at 0 to C at 8000 m, with B in a loop from 3300 to 4700 m. East and west both leave at 0,
    /// and stand 60 s at B.
    /// </summary>
    public static string Loop { get; } =
        Case.Of(
            """
            { "id": "S", "length": 8000, "tracks": 1, "speedLimits": [[0, "20 m/s"]],
              "stations": [{ "id": "A", "at": 0 }, { "id": "B", "at": 4000 }, { "id": "C", "at": 8000 }],
              "sidings": [{ "id": "loop", "between": [3300, 4700], "speed": "20 m/s" }] }
            """,
            """
            { "id": "east", "train": "plain", "stops": ["A", "B", "C"], "departures": [0], "dwell": 60 },
            { "id": "west", "train": "plain", "stops": ["C", "B", "A"], "departures": [0], "dwell": 60 }
            """
        );

    /// <summary>The tracks that a trip's head was on, in order.</summary>
    public static string TracksOf(this Observed run, string trip)
    {
        var names = run.StepsOf(trip).ConvertAll(step => step.Track.Edge.Name);
        return string.Join(' ', names.Where((name, i) => i == 0 || name != names[i - 1]));
    }

    public static string VehicleOf(this Observed run, string trip) => run.Trips[trip].Schedule.Working.Vehicle;

    private static string OutAndBack(double backAt) =>
        $$"""
            { "id": "out", "train": "plain", "stops": ["A", "T"], "departures": [0] },
            { "id": "back", "train": "plain", "stops": ["T", "A"], "departures": [{{backAt}}] }
            """;

    private static string WithTurnback(string scenario, string turnback) =>
        scenario.Replace(
            "\"name\": \"case\",",
            $$""" "name": "case", "operations": { "turnbacks": [{{turnback}}] },""",
            StringComparison.Ordinal
        );
}
