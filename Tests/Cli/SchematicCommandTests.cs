using System.Xml.Linq;
using TrainSim.Reports.Schematics;
using TrainSim.Tests.Cases;
using TrainSim.Tests.Reports.Figures;
using TrainSim.Tests.Reports.Schematics;

namespace TrainSim.Tests.Cli;

public sealed class SchematicCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_scenario_file_is_drawn_with_its_names_as_text()
    {
        var file = scratch.Write("case.json", Layouts.Mixed);

        var (status, _, messages) = Scratch.Command("schematic", file, "--out", scratch["track.svg"]);

        Assert.Equal((0, ""), (status, messages));
        var texts = XDocument.Load(scratch["track.svg"]).Descendants().Select(element => element.Value.Trim()).ToList();
        Assert.Contains("<b>A & \"Z\"", texts);
        Assert.Contains("part of Central", texts);
        Assert.Contains("270–330 m", texts);
    }

    [Theory]
    [InlineData("seed=1", false)]
    [InlineData("""operations={ "turnbacks": [{ "station": "B" }] }""", true)]
    public void A_run_draws_it_only_for_more_than_plain_track(string set, bool isDrawn)
    {
        var file = scratch.Write("case.json", Case.StopToStop);

        var run = Scratch.Command("run", file, "--set", set, "--out", scratch.Folder);

        Assert.True(run.Status == 0, run.Messages);
        Assert.Equal(isDrawn, scratch.Files.Contains("case/nominal/schematic.png"));
    }

    [Fact]
    public void A_crossover_that_only_turnbacks_use_is_not_grey()
    {
        Schematic schematic = new(Case.Load(Terminals.TwoPlatforms).Scenario);

        Assert.Contains(schematic.Strokes, stroke => stroke.Pen == Pen.Track);
        Assert.DoesNotContain(schematic.Strokes, stroke => stroke.Pen == Pen.UnusedTrack);
    }

    [Fact]
    public void A_timetable_that_cannot_be_worked_is_drawn_with_a_warning()
    {
        string[] scenario =
        [
            scratch.Write("case.json", Terminals.TwoPlatforms),
            "--set",
            "network.lines.L.crossovers=null",
        ];

        var (status, _, messages) = Scratch.Command(["schematic", .. scenario, "--out", scratch["track.svg"]]);

        Assert.Equal(0, status);
        Assert.Matches("^warning: .*the turnback at T has no way back", messages);
        Assert.Contains("track.svg", scratch.Files);
        Assert.Equal(2, Scratch.Command(["validate", .. scenario]).Status);
    }

    [Fact]
    public void Options_that_cannot_apply_are_refused()
    {
        var plot = Scratch.Command("plot", scratch.Folder, "--kind", "schematic", "--from", "0:01");
        var schematic = Scratch.Command("schematic", "--scenario", "bart-peak", "--out", scratch["track.pdf"]);

        Assert.Equal((2, 2), (plot.Status, schematic.Status));
        Assert.Contains("shows the whole network", plot.Messages);
        Assert.Contains("ends in .png or .svg", schematic.Messages);
        Assert.Empty(scratch.Files);
    }
}
