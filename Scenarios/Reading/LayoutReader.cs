using TrainSim.Scenarios.Documents;
using TrainSim.Scenarios.Quantities;
using TrainSim.Simulator.Track;

namespace TrainSim.Scenarios.Reading;

/// <summary>Reads what one line has besides its running tracks, and checks that it all fits on the ground.</summary>
internal sealed class LayoutReader
{
    private const double UsualCrossoverLength = 60;

    /// <summary>40 km/h.</summary>
    private const double UsualSwitchSpeed = 40 / 3.6;

    /// <summary>Chainages of switches are rounded to this many decimals, so that two at one place are one.</summary>
    private const int Decimals = 6;

    private static readonly string[] RunningTrackNames = ["up", "down", "single"];

    private readonly Field line;
    private readonly string lineId;
    private readonly double length;
    private readonly IReadOnlyList<Station> stations;
    private readonly HashSet<string> ids = [];
    private readonly List<Siding> betweenTracks = [];

    public LayoutReader(Field line, IReadOnlyList<Station> stations)
    {
        this.line = line;
        this.stations = stations;
        lineId = line["id"].Text;
        length = line["length"].Value;
        IsSingle = line.Find("tracks")?.Value == 1;
        RequireFewEnough("crossovers");
        RequireFewEnough("sidings");
        Problems.ReadAll(line.ItemsOf("crossovers"), AddCrossover);
        Sidings =
        [
            .. Problems.ReadAll(line.ItemsOf("sidings"), ReadSiding).OrderBy(each => each.Id, StringComparer.Ordinal),
        ];
        Crossovers.Sort((one, other) => one.Low.CompareTo(other.Low));
    }

    public bool IsSingle { get; }

    public List<Crossover> Crossovers { get; } = [];

    public List<Siding> Sidings { get; }

    public static Direction? DirectionOf(Field? word) =>
        word?.Text switch
        {
            "up" => Direction.Up,
            "down" => Direction.Down,
            _ => null,
        };

    public Direction? PreferredDirection()
    {
        var field = line.Find("preferredDirection");
        var direction = DirectionOf(field);
        if (direction is not null && !IsSingle)
        {
            throw field!.Error(
                "only a single line has a preferred direction; give it \"tracks\": 1, or leave this out"
            );
        }

        return direction;
    }

    /// <param name="end">"from" or "to".</param>
    public bool HasBufferAt(string end)
    {
        if (line.Find("bufferStops") is not { } given)
        {
            return false;
        }

        var named = (given.Node is ListNode ? given.Items : [given]).FirstOrDefault(each => each.Text == end);
        if (named is not null && line.Find(end) is { } node)
        {
            throw named.Error($"that end of line {lineId} is node {node.Text}; only a free end can have a buffer stop");
        }

        return named is not null;
    }

    private static string Show(double metres) => Dimension.Length.Show(metres);

    private void RequireFewEnough(string key)
    {
        if (line.ItemsOf(key).Count > Limits.SwitchesOnALine)
        {
            throw line[key].Error($"a line has at most {Limits.SwitchesOnALine:N0} of these; cut it in two at a node");
        }
    }

    private string ReadId(Field owner)
    {
        var id = owner["id"];
        if (RunningTrackNames.Contains(id.Text))
        {
            throw id.Error($"{Excerpt.Quoted(id.Text)} is the name of a running track; choose another id");
        }

        if (!ids.Add(id.Text))
        {
            throw id.Error($"another crossover or siding of line {lineId} also has the id {Excerpt.Quoted(id.Text)}");
        }

        return id.Text;
    }

    private double Rounded(double chainage) =>
        chainage > length - TrackPath.Tolerance ? length : Math.Max(0, Math.Round(chainage, Decimals));

    private Crossover AddCrossover(Field field)
    {
        if (IsSingle)
        {
            throw field.Error($"line {lineId} has one track, and a crossover needs two; a passing loop is a siding");
        }

        var at = field["at"];
        var half = (field.Find("length")?.Value ?? UsualCrossoverLength) / 2;
        var where = $"a crossover from {Show(at.Value - half)} to {Show(at.Value + half)}";
        if (at.Value - half < -TrackPath.Tolerance || at.Value + half > length + TrackPath.Tolerance)
        {
            throw at.Error($"{where} is off line {lineId}, which runs from 0 to {Show(length)}");
        }

        var kind = field.Find("kind")?.Text;
        Crossover crossover = new(
            ReadId(field),
            Rounded(at.Value - half),
            Rounded(at.Value + half),
            field.Find("speed")?.Value ?? UsualSwitchSpeed,
            HasUpToDown: kind != "down-to-up",
            HasDownToUp: kind != "up-to-down"
        );
        if (PlatformWithin(crossover.Low, crossover.High) is { } platform)
        {
            throw at.Error($"{where} runs through {platform}");
        }

        if (CrossoverWithin(crossover.Low, crossover.High) is { } other)
        {
            throw at.Error($"{where} overlaps crossover {other.Id}");
        }

        Crossovers.Add(crossover);
        return crossover;
    }

    private Siding ReadSiding(Field field)
    {
        var between = field["between"];
        var ends = between.Items.Select(at => Rounded(NetworkReader.Chainage(at, lineId, length))).Order().ToList();
        if (ends[1] - ends[0] < 1)
        {
            throw between.Error("the two ends of a siding must be at least 1 m apart");
        }

        var deadEnd = field.Find("deadEnd")?.Text;
        Siding siding = new(ReadId(field), ends[0], ends[1])
        {
            Joins = IsSingle ? null : DirectionOf(field.Find("joins")),
            IsDeadAtLow = deadEnd == "low",
            IsDeadAtHigh = deadEnd == "high",
            Speed = field.Find("speed")?.Value ?? UsualSwitchSpeed,
        };
        RequireRoomFor(siding, between);
        if (!IsSingle && siding.Joins is null)
        {
            AddBetweenTracks(siding, between);
        }

        return siding;
    }

    private void RequireRoomFor(Siding siding, Field between)
    {
        foreach (var at in siding.Switches)
        {
            if (PlatformWithin(at, at) is { } platform)
            {
                throw between.Error($"the siding's switch at {Show(at)} lies in {platform}");
            }

            if (CrossoverWithin(at, at) is { } crossover)
            {
                throw between.Error($"the siding's switch at {Show(at)} lies in crossover {crossover.Id}");
            }
        }

        if (siding.Joins is null && CrossoverWithin(siding.Low, siding.High) is { } crossed)
        {
            throw between.Error(
                $"a siding that joins both tracks lies between them, where crossover {crossed.Id} is; "
                    + "move one, or let the siding join only one track"
            );
        }
    }

    /// <summary>
    /// A way from one of them to the far running track would cross the other, where no lock protects it.
    /// </summary>
    private void AddBetweenTracks(Siding siding, Field between)
    {
        static bool HasSwitchIn(Siding one, Siding other) => one.Switches.Any(at => other.Low < at && at < other.High);

        if (betweenTracks.Find(other => HasSwitchIn(siding, other) || HasSwitchIn(other, siding)) is { } crossed)
        {
            throw between.Error(
                $"this siding and {crossed.Id} both lie between the tracks, and a switch of one is beside the other; "
                    + "give them the same ends, or let one join only one track"
            );
        }

        betweenTracks.Add(siding);
    }

    private Crossover? CrossoverWithin(double low, double high) =>
        Crossovers.Find(crossover => crossover.Low < high && low < crossover.High);

    /// <summary>A platform that reaches into a stretch, in words.</summary>
    private string? PlatformWithin(double low, double high) =>
        stations
            .Where(station => station.Low + TrackPath.Tolerance < high && low < station.High - TrackPath.Tolerance)
            .Select(station =>
                $"the platform of {station.Id}, which is from {Show(station.Low)} to {Show(station.High)}"
            )
            .FirstOrDefault();
}
