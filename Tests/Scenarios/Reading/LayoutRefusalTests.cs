using TrainSim.Tests.Cases;

namespace TrainSim.Tests.Scenarios.Reading;

public class LayoutRefusalTests
{
    private const string Twice =
        """services.out={ "id": "out", "train": "plain", "stops": ["A", "T"], "trips": [{ "id": "a", "departure": 0, "vehicle": "v" }, { "id": "b", "departure": 100, "vehicle": "v" }] }""";

    [Theory]
    [InlineData(
        "crossovers.X.at: a crossover from 1960 m to 2020 m is off line L",
        "network.lines.L.crossovers.X.at=1990"
    )]
    [InlineData(
        "runs through the platform of T, which is from 1900 m to 2000 m",
        "network.lines.L.crossovers.X.at=1880"
    )]
    [InlineData("overlaps crossover X", """network.lines.L.crossovers.Y={ "id": "Y", "at": 1700 }""")]
    [InlineData("\"up\" is the name of a running track", "network.lines.L.crossovers.X.id=up")]
    [InlineData("line L has one track, and a crossover needs two", "network.lines.L.tracks=1")]
    [InlineData("preferredDirection: only a single line", "network.lines.L.preferredDirection=up")]
    [InlineData("turnbacks[0]: the turnback at T has no way back", "network.lines.L.crossovers=null")]
    [InlineData("turnbacks[0]: the turnback at T has no way back", "trains.plain.length=400")]
    [InlineData(
        "turnbacks[0]: the turnback at T has no way back",
        "services.out.platforms.T=up",
        "services.back.platforms.T=down"
    )]
    [InlineData("trips.b.vehicle: vehicle v would be on two trips at once: b leaves 20 s before a", Twice)]
    [InlineData("platforms.T: there is no track at T", "services.out.platforms.T=dwon")]
    [InlineData("turnbacks[0].via: there is no siding", "operations.turnbacks[0].via=tail")]
    [InlineData("another turnback is also at T", """operations.turnbacks=[{ "station": "T" }, { "station": "T" }]""")]
    [InlineData("only a free end can have a buffer stop", "network.lines.L.to=J", "network.lines.L.bufferStops=[to]")]
    [InlineData("would stand over the buffer stop behind A", "network.lines.L.bufferStops=[from]")]
    [InlineData("colour: expected six hexadecimal digits", "services.out.colour=red")]
    public void A_terminal_s_faults_are_named(string words, params string[] sets) =>
        Assert.Contains(words, Case.Refusal(LayoutCase.Terminal, sets), StringComparison.Ordinal);

    [Theory]
    [InlineData(
        "siding tail is 110 m long, too short for train plain",
        "network.lines.L.sidings.tail.between=[2200, 2310]"
    )]
    [InlineData(
        "the siding's switch at 1950 m lies in the platform of T",
        "network.lines.L.sidings.tail.between=[1950, 2500]"
    )]
    [InlineData("is off line L", "network.lines.L.sidings.tail.between=[2200, 2700]")]
    [InlineData("has no way back", "network.lines.L.sidings.tail.joins=up")]
    [InlineData("has no way back", "network.lines.L.sidings.tail.deadEnd=low")]
    [InlineData(
        "both lie between the tracks",
        """network.lines.L.sidings.next={ "id": "next", "between": [2300, 2550] }"""
    )]
    public void So_are_a_tail_track_s(string words, string set) =>
        Assert.Contains(words, Case.Refusal(LayoutCase.Tail, set), StringComparison.Ordinal);

    [Fact]
    public void So_is_a_loop_that_no_train_fits_in() =>
        Assert.Contains(
            "sidings.loop.between: siding loop is 80 m long, too short for train plain",
            Case.Refusal(LayoutCase.Loop, "network.lines.S.sidings.loop.between=[3960, 4040]"),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("moving-block", "network.lines.L.crossovers.X.at=1730")]
    [InlineData("fixed-block", "network.lines.L.crossovers.X.at=1730")]
    [InlineData("moving-block", "network.lines.L.crossovers=null", "operations=null")]
    public void The_length_that_a_refusal_asks_for_before_a_buffer_stop_is_enough_and_little_more(
        string system,
        params string[] more
    )
    {
        string[] sets = [$"signalling={{ \"system\": \"{system}\" }}", "network.lines.L.bufferStops=[to]", .. more];
        var refusal = Case.Refusal(LayoutCase.Terminal, sets);
        var needed = double.Parse(
            System.Text.RegularExpressions.Regex.Match(refusal, @"it needs (\d+) m").Groups[1].Value
        );

        Assert.InRange(
            Case.Run(LayoutCase.Terminal, [.. sets, $"network.lines.L.length={2000 + needed}"])
                .Sound()
                .Metrics.MaxDelayS,
            0,
            1
        );
        Assert.Contains(
            "buffer stop",
            Case.Refusal(LayoutCase.Terminal, [.. sets, $"network.lines.L.length={2000 + needed - 2}"]),
            StringComparison.Ordinal
        );
    }
}
