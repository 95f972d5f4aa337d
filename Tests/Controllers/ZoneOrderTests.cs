using TrainSim.Simulator.Control;
using TrainSim.Tests.Cases;

namespace TrainSim.Tests.Controllers;

/// <summary>Zones take their turns in the order of their lines' names, which must not matter.</summary>
public class ZoneOrderTests
{
    private const string Forward = "abcde";
    private const string Backward = "edcba";

    [Theory]
    [InlineData("recovery")]
    [InlineData("interference")]
    [InlineData("enhanced")]
    [InlineData("optimal")]
    [InlineData("eco")]
    public void The_lines_names_change_no_trajectory(string policy) =>
        AssertAlike(names => Case.Run(Railway(names), $"policy={policy}"));

    [Fact]
    public void Nor_do_they_under_dp()
    {
        Slow.SkipUnlessAskedFor();
        AssertAlike(names => Case.Run(Railway(names), "policy=dp"));
    }

    [Fact]
    public void Nor_do_they_under_a_user_s_policy() =>
        AssertAlike(names => Observed.Run(Case.Load(Railway(names)).Scenario, () => new Spy(PassOnASpeed)));

    /// <summary>The circuit too is in the order of the names, so its sums round differently.</summary>
    [Theory]
    [InlineData("enhanced")]
    [InlineData("optimal")]
    public void Nor_do_they_on_a_weak_supply(string policy) =>
        AssertAlike(names => Case.Run(Railway(names), $"policy={policy}", Supply(names), WeakLine.Exact), within: 1e-3);

    /// <summary>Each train runs a little slower than the one ahead meant to, and that changes all the time.</summary>
    private static void PassOnASpeed(ZoneView zone)
    {
        foreach (var train in zone.Trains)
        {
            var leaders = train.TryGetTrainAhead(out var ahead) ? zone.Recall<Intention>(ahead.Train) : null;
            var own = zone.Memory<Intention>(train);
            own.Speed = leaders is null ? 15 + (zone.Time % 5) : Math.Max(5, leaders.Speed - 1);
            zone.Lower(train, new(own.Speed));
        }
    }

    private static void AssertAlike(Func<string, Observed> run, double within = 0)
    {
        var forward = run(Forward).Sound();
        var backward = run(Backward).Sound();

        Assert.Equal(("a.1", "e.1"), (forward.StepsOf("n-1")[0].Zone!.Name, backward.StepsOf("n-1")[0].Zone!.Name));
        foreach (var trip in forward.Trips.Keys)
        {
            Assert.Equal(
                forward.StepsOf(trip).Select(step => step.Distance),
                backward.StepsOf(trip).Select(step => step.Distance),
                (one, other) => Math.Abs(one - other) <= within
            );
        }
    }

    /// <summary>
    /// Two branches merge into a trunk of three lines, and each line is a zone. A hold on the last makes a queue that
    /// reaches back through the merge.
    /// </summary>
    private static string Railway(string names)
    {
        string Line(int index, string ends, string station, double at) =>
            $$"""
                { "id": "{{names[
                    index
                ]}}", {{ends}}, "length": 1200, "zoneBoundaries": [], "speedLimits": [[0, "20 m/s"]],
                  "stations": [{ "id": "{{station}}", "at": {{at}} }] }
                """;
        string[] lines =
        [
            Line(0, """ "to": "J" """, "N", 0),
            Line(1, """ "to": "J" """, "S", 0),
            Line(2, """ "from": "J", "to": "K" """, "A", 500),
            Line(3, """ "from": "K", "to": "L" """, "B", 200),
            Line(4, """ "from": "L" """, "C", 1200),
        ];
        var services = """
            { "id": "n", "train": "plain", "stops": ["N", "A", "B", "C"], "departures": [0, 140, 280], "margin": "5 %" },
            { "id": "s", "train": "plain", "stops": ["S", "A", "B", "C"], "departures": [70, 210], "margin": "5 %" }
            """;
        var hold = Case.Hold("n-1", "B", 200);
        return Case.Of(string.Join(", ", lines), services)
            .Replace("\"services\":", $"\"disturbances\": [{hold}], \"services\":");
    }

    private static string Supply(string names) =>
        $$"""
            power={ "nominalVoltage": 1000, "warningVoltage": 850, "trackResistance": "0.02 ohm/km", "substations": [
              { "id": "P", "line": "{{names[2]}}", "at": 0, "noLoadVoltage": 1000, "resistance": "0.02 ohm" }] }
            """;

    private sealed class Intention
    {
        public double Speed { get; set; }
    }
}
