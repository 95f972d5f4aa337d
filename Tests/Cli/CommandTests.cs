using System.Text.Json;
using TrainSim.Tests.Cases;

namespace TrainSim.Tests.Cli;

public sealed class CommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_examples_from_init_validate_list_and_run()
    {
        var file = scratch["mine/scenarios.json"];
        Assert.Equal(0, Scratch.Command("init", scratch["mine"]).Status);
        var (status, output, messages) = Scratch.Command("validate", file);
        Assert.Equal((0, ""), (status, messages));
        Assert.Contains("backup-400: valid", output);
        Assert.Matches(@"bart-peak +80 [\s\S]*nominal", Scratch.Command("list", file).Output);

        (status, output, messages) = Scratch.Command(
            "run",
            file,
            "--scenario",
            "backup-400",
            "--seed",
            "9",
            "--out",
            scratch["out"]
        );

        Assert.Equal((0, ""), (status, messages));
        Assert.Matches(@"seed 9: completed[\s\S]*Trips completed +14", output);
        Assert.Equal(
            "delays.csv energy.png events.csv headways.png power.png scenario.json speed.png stations.csv stops.csv substation-duties.csv substations.csv summary.json time-distance.png trajectories.csv trip-voltages.csv voltage.png workings.csv",
            string.Join(
                ' ',
                Directory
                    .GetFileSystemEntries(scratch["out/backup-400/nominal"])
                    .Select(Path.GetFileName)
                    .Order(StringComparer.Ordinal)
            )
        );
    }

    [Fact]
    public void Init_writes_the_examples_and_their_schema_and_nothing_else()
    {
        Assert.Equal(0, Scratch.Command("init", scratch.Folder).Status);

        var unknown = scratch.Files.Where(file => !File.Exists(Path.Combine(Checkout.Root, file)));
        Assert.Empty(unknown.Except(["scenarios.schema.json"]));
    }

    [Fact]
    public void Init_never_overwrites_an_edit()
    {
        scratch.Write("scenarios.json", "{ \"mine\": 1 }");

        var (status, _, messages) = Scratch.Command("init", scratch.Folder);

        Assert.Equal((2, "scenarios.json"), (status, Assert.Single(scratch.Files)));
        Assert.Contains("already there", messages);
    }

    [Fact]
    public void A_stalled_run_says_who_and_where_keeps_its_files_and_exits_with_1()
    {
        var (status, _, messages) = Scratch.Command(
            "run",
            scratch.Write("case.json", Case.Line(200, 1000)),
            "--out",
            scratch["out"],
            "--set",
            "network.lines.L.gradients=[[0, \"4 %\"]]",
            "--set",
            "trains.plain.maxTractiveEffort=60 kN",
            "--set",
            "services.up.departures=[0, 500]"
        );

        Assert.Equal(1, status);
        Assert.Contains("error: case: stalled: trip up-1 (train plain) cannot start at A", messages);
        Assert.Equal(
            "stalled",
            JsonDocument
                .Parse(scratch.Read("out/case/nominal/summary.json"))
                .RootElement.GetProperty("outcome")
                .GetString()
        );
        Assert.Contains("up-2,up,A,,,500.000,,", scratch.Read("out/case/nominal/stops.csv"));
        Assert.Contains("out/case/nominal/time-distance.png", scratch.Files);
    }

    [Fact]
    public void A_bad_scenario_stops_the_good_ones_before_anything_is_written()
    {
        var file = scratch.Write(
            "two.json",
            $$"""{ "scenarios": [{{Case.StopToStop}}, { "name": "later", "extends": "case", "signalling": { "system": "semaphore" } }] }"""
        );

        var (status, output, messages) = Scratch.Command("run", file, "--out", scratch["out"]);

        Assert.Equal((2, "", "two.json"), (status, output, Assert.Single(scratch.Files)));
        Assert.Contains("line 12: signalling.system: ", messages);
        Assert.Equal(
            0,
            Scratch.Command("run", file, "--scenario", "case", "--summary-only", "--out", scratch["out"]).Status
        );
    }

    [Theory]
    [InlineData("rn", "did you mean \"run\"")]
    [InlineData("run --senario x", "did you mean \"--scenario\"")]
    [InlineData("run --noplots", "did you mean \"--no-plots\"")]
    [InlineData("run --scenario", "--scenario")]
    [InlineData("run --scenario bart-peek", "did you mean \"bart-peak\"")]
    [InlineData("run --seed x", "--seed x: seed: expected a whole number")]
    [InlineData("run --policy fastest", "there is no policy \"fastest\"")]
    [InlineData("run nowhere.json", "nowhere.json: there is no such file")]
    [InlineData("run bart-peak", "write --scenario bart-peak")]
    [InlineData("plot nowhere", "nowhere: there is no such folder")]
    [InlineData("plot . --kind pie", "choose from time-distance, speed")]
    [InlineData("plot . --from noon", "--from: \"noon\" is not a time of day")]
    [InlineData("plot . --from 8:00 --until 7:00", "must be after")]
    [InlineData("plot . --out figure.jpg", "ends in .png or .svg")]
    [InlineData("import ttobench a.json b.json", "--out")]
    public void Bad_usage_exits_with_2_and_says_why(string line, string cause)
    {
        var (status, output, messages) = Scratch.Command(line.Split(' '));

        Assert.Equal((2, ""), (status, output));
        Assert.Contains(cause, messages);
    }

    [Theory]
    [InlineData("--service", "down", "there is no service \"down\"")]
    [InlineData("--from", "9:00", "service up departs from 0:00:00")]
    [InlineData("--between", "A,Z", "there is no station \"Z\"")]
    public void A_figure_of_nothing_is_refused(string option, string value, string cause)
    {
        var (status, _, messages) = Scratch.Command("plot", scratch.Run(Case.StopToStop), option, value);

        Assert.Equal(2, status);
        Assert.Contains(cause, messages);
    }

    [Theory]
    [InlineData("import csv x --out y", "there is no format \"csv\"; choose from gtfs, ")]
    [InlineData("rum x --out y", "there is no command \"rum\"; did you mean \"run\"?")]
    public void An_unknown_command_is_named_before_its_options(string line, string cause)
    {
        var (status, _, messages) = Scratch.Command(line.Split(' '));

        Assert.Equal(2, status);
        Assert.Contains(cause, messages);
    }

    [Fact]
    public void A_place_that_cannot_be_written_is_bad_input()
    {
        var file = scratch.Write("case.json", Case.StopToStop);

        var (status, _, messages) = Scratch.Command("run", file, "--out", file);

        Assert.Equal(2, status);
        Assert.Contains("case.json is a file, not a folder", messages);
    }

    [Fact]
    public void An_interruption_exits_with_130() =>
        Assert.Equal(
            130,
            Scratch
                .Invoke(
                    ["run", scratch.Write("case.json", Case.StopToStop), "--out", scratch["out"]],
                    new(canceled: true)
                )
                .Status
        );
}
