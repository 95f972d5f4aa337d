using TrainSim.Simulator.Safety;
using TrainSim.Simulator.Setup;
using TrainSim.Simulator.Track;
using TrainSim.Tests.Cases;

namespace TrainSim.Tests.Simulator.Safety;

/// <summary>
/// The monitor and the audit on trains that are placed by hand, as no scenario can place them. Trains are 100 m long,
/// and stop at 1 m/s², so from 20 m/s in 200 m. The lines of <see cref="Case.Merge"/> are 2 km long.
/// </summary>
public class PhysicalTrackTests
{
    /// <summary>The up tracks of N and S cross, 500 m along the one and 700 m along the other.</summary>
    private readonly Scenario scenario = WithCrossing(new(new(Edge: 0, Along: 500), new(Edge: 2, Along: 700)));

    [Theory]
    [InlineData(1401, 20, "")]
    [InlineData(1399, 20, "a: could meet b head-on, b: could meet a head-on")]
    [InlineData(1201, 0, "")]
    [InlineData(1199, 0, "a: could meet b head-on")]
    [InlineData(850, 0, "a: could meet b head-on")]
    [InlineData(799, 20, "")]
    public void Trains_on_one_edge_must_be_able_to_stop_short_of_each_other_head_on(
        double head,
        double speed,
        string expected
    ) => Expect(expected, "meet head-on", On("a", "N", Direction.Up, 1000, 20), Against("b", "N", head, speed));

    [Fact]
    public void Trains_that_pass_on_the_two_tracks_of_a_line_are_safe() =>
        Expect("", "", On("a", "N", Direction.Up, 1000, 20), On("b", "N", Direction.Down, 1050, 20));

    [Theory]
    [InlineData(1301, "")]
    [InlineData(1299, "b: could not stop short of a")]
    public void Trains_that_both_run_against_an_edge_keep_apart_as_any_others(double head, string expected) =>
        Expect(expected, "are too close", Against("a", "N", 1000, 0), Against("b", "N", head, 20));

    [Theory]
    [InlineData(249, 451, 20, "")]
    [InlineData(251, 449, 20, "")]
    [InlineData(251, 451, 20, "a: could meet b at a crossing, b: could meet a at a crossing")]
    [InlineData(251, 649, 0, "")]
    [InlineData(251, 651, 0, "a: could meet b at a crossing")]
    [InlineData(251, 799, 0, "a: could meet b at a crossing")]
    [InlineData(251, 801, 0, "")]
    [InlineData(599, 750, 0, "a: could meet b at a crossing")]
    [InlineData(601, 750, 0, "")]
    public void Only_one_train_may_be_on_a_crossing_or_unable_to_stop_50_m_short_of_it(
        double a,
        double b,
        double speed,
        string expected
    ) =>
        Expect(expected, "meet at a crossing", On("a", "N", Direction.Up, a, 20), On("b", "S", Direction.Up, b, speed));

    [Theory]
    [InlineData(1749, "")]
    [InlineData(1751, "a: could meet b at a switch, b: could meet a at a switch")]
    public void Nor_may_two_be_unable_to_stop_50_m_short_of_a_switch_from_its_two_sides(double head, string expected) =>
        Expect(expected, "meet at a switch", Onto("a", "N", 1900), Onto("b", "S", head));

    [Fact]
    public void Bodies_that_overlap_before_a_switch_are_seen_though_their_heads_have_parted()
    {
        var trunk = scenario.Network.WholeTrackOf("T", Direction.Down);
        TruePosition Leaving(string name, string branch, double head) =>
            Sight(name, [trunk, scenario.Network.WholeTrackOf(branch, Direction.Down)], 2000 - head, 0);

        Expect("a: could not stop short of b", "collide", Leaving("a", "N", 2010), Leaving("b", "S", 2020));
    }

    [Fact]
    public void A_train_that_is_too_fast_and_too_close_is_logged_as_too_close() =>
        Assert.Equal(
            "a: could not stop short of b",
            Monitored([On("a", "N", Direction.Up, 1000, 21), On("b", "N", Direction.Up, 1200, 0)])
        );

    [Fact]
    public void The_monitor_and_the_audit_agree_wherever_trains_are_put()
    {
        Dice dice = new(1);
        var unsafeCases = 0;
        for (var i = 0; i < Seeded.Cases(3000); i++)
        {
            TruePosition[] trains = [AnyTrain("a", dice), AnyTrain("b", dice), AnyTrain("c", dice)];

            var isUnsafe = Audited(trains).Count > 0;

            Assert.True(isUnsafe == Monitored(trains).Length > 0, $"case {i}");
            unsafeCases += isUnsafe ? 1 : 0;
        }

        Assert.InRange(unsafeCases / (double)Seeded.Cases(3000), 0.2, 0.8);
    }

    private static Scenario WithCrossing(Crossing crossing)
    {
        var merge = Case.Load(Case.Merge, "signalling.guaranteedBraking=1 m/s2").Scenario;
        return merge with { Network = new(merge.Network.Lines, []) { Crossings = [crossing] } };
    }

    private void Expect(string monitored, string audited, params TruePosition[] trains)
    {
        Assert.Equal(monitored, Monitored(trains));
        Assert.Equal(monitored == "" ? [] : [$"a and b {audited}"], Audited(trains).Distinct());
    }

    private string Monitored(TruePosition[] trains)
    {
        EventList log = [];
        var count = new SafetyMonitor(scenario, log).Check(0, trains);
        Assert.Equal(log.Count, count);
        return string.Join(", ", log.Select(seen => $"{seen.Trip}: {seen.Detail}"));
    }

    private List<string> Audited(TruePosition[] trains)
    {
        var placed = trains.Select(train => new PlacedTrain(
            train.Name,
            train.Alignment.Segments,
            train.Head - 100,
            train.Head,
            train.Head + (train.Speed * train.Speed / 2)
        ));
        return [.. TrackAudit.Faults([.. placed], scenario.Network.Crossings, foulingDistance: 50)];
    }

    private TruePosition AnyTrain(string name, Dice dice)
    {
        var line = dice.Pick("N", "S");
        var speed = dice.Pick(0, dice.Between(0, 20), 20);
        var chainage = dice.Between(200, 900) + 0.003 * name[0];
        return dice.Below(3) switch
        {
            0 => On(name, line, Direction.Up, chainage, speed),
            1 => Against(name, line, chainage, speed),
            _ => Onto(name, line, chainage + 1400) with { Speed = speed },
        };
    }

    private TruePosition On(string name, string line, Direction direction, double chainage, double speed) =>
        Sight(name, [scenario.Network.WholeTrackOf(line, direction)], chainage, speed);

    /// <summary>Running down on the up track.</summary>
    private TruePosition Against(string name, string line, double chainage, double speed)
    {
        var up = scenario.Network.WholeTrackOf(line, Direction.Up);
        return Sight(name, [new(up.Edge, Direction.Down, up.Index)], chainage, speed);
    }

    /// <summary>At 20 m/s on the way from a branch onto the trunk, so many metres from the branch's start.</summary>
    private TruePosition Onto(string name, string line, double distance) =>
        Sight(
            name,
            [scenario.Network.WholeTrackOf(line, Direction.Up), scenario.Network.WholeTrackOf("T", Direction.Up)],
            distance,
            20
        );

    private TruePosition Sight(string name, RunningTrack[] tracks, double chainage, double speed)
    {
        Station start = new("start", "start", tracks[0].Line.Id, 0, 0);
        TrackPath path = new([.. tracks.Select((track, i) => new Segment(track, 2000 * i))], [new(start, 0, 0)]);
        TrackAlignment alignment = new(path, [], []);
        var head = tracks[0].Along(chainage);
        return new(name, scenario.Services[0].Train, alignment, alignment.SegmentAt(head), head, speed);
    }
}
