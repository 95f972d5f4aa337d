namespace TrainSim.Tests.Cases;

/// <summary>
/// One line of a random layout, laid from chainage 0 one feature after another, with the gaps left to chance.
/// </summary>
internal sealed class RandomLayoutLine(Dice dice, string id, bool isSingle, double longestTrain)
{
    private readonly List<object> stations = [];
    private readonly List<object> crossovers = [];
    private readonly List<object> sidings = [];
    private readonly List<string> buffers = [];
    private double length;

    public string Id => id;

    public double Length => length;

    public string? From { get; set; }

    public string? To { get; set; }

    /// <summary>The names of its stations, in order.</summary>
    public List<string> Stops { get; } = [];

    /// <summary>The stations at which trains may be able to turn, each with its siding, if it has one.</summary>
    public Dictionary<string, string?> Turnbacks { get; } = [];

    /// <summary>A station at the line's start, with whatever lets trains turn there.</summary>
    public void BeginWithTerminal()
    {
        var kind = dice.Below(4);
        var tail = kind == 0 ? AddSiding(SidingLength(), deadEnd: "low") : null;
        if (kind == 1)
        {
            buffers.Add("from");
            length += dice.Between(60, 300);
        }

        Gap(most: kind == 0 ? 200 : 0);
        Turnbacks[kind == 2 ? AddLoopStation(deadEnd: dice.Pick("low", "none")) : AddStation()] = tail;
        AddCrossoverIf(kind != 0 || dice.OneIn(2));
    }

    public void EndWithTerminal()
    {
        var kind = dice.Below(4);
        Gap(1500);
        AddCrossoverIf(kind != 0 || dice.OneIn(2));
        Gap(300);
        var station = kind == 2 ? AddLoopStation(deadEnd: dice.Pick("high", "none")) : AddStation();
        Gap(most: kind == 0 ? 200 : 0);
        Turnbacks[station] = kind == 0 ? AddSiding(SidingLength(), deadEnd: "high") : null;
        if (kind == 1)
        {
            buffers.Add("to");
            length += dice.Between(60, 300);
        }
    }

    public void AddFeatures(int count)
    {
        for (var i = 0; i < count; i++)
        {
            Gap(1200);
            AddFeature();
        }

        Gap(800);
    }

    /// <summary>For one of several single lines side by side, whose platforms are parts of one station.</summary>
    public void AddPlatformOf(string station)
    {
        Gap(300);
        AddStation(station);
        Gap(300);
    }

    public object Describe()
    {
        length = Math.Max(length, 1);
        return new
        {
            id,
            from = From,
            to = To,
            length,
            tracks = isSingle ? 1 : 2,
            speedLimits = new object[][] { [0, $"{dice.Between(10, 30)} m/s"] },
            gradients = new object[][] { [0, $"{dice.Pick(0, 0, dice.Between(-25, 25))} permil"] },
            stations,
            crossovers,
            sidings,
            bufferStops = buffers,
            blockBoundaries = dice.OneIn(6)
                ? Enumerable
                    .Range(0, (int)(length / 150))
                    .Select(_ => dice.Between(0, length - 0.01))
                    .Distinct()
                    .Order()
                : null,
        };
    }

    private void AddFeature()
    {
        switch (dice.Below(6))
        {
            case 0:
                AddStation();
                break;
            case 1 or 2:
                Turnbacks[AddLoopStation(deadEnd: "none")] = null;
                break;
            case 3:
                AddSiding(SidingLength(), deadEnd: "none");
                break;
            case 4:
                AddCrossoverIf(true);
                Gap(300);
                Turnbacks[AddStation()] = null;
                AddCrossoverIf(dice.OneIn(2));
                break;
            default:
                var station = AddStation();
                Gap(200);
                Turnbacks[station] = AddSiding(SidingLength(), deadEnd: dice.Pick("high", "none"));
                break;
        }
    }

    private void Gap(double most) =>
        length = Math.Round(
            length + dice.Pick(0, dice.Between(0, most / 5), dice.Between(0, most), dice.Between(0, most)),
            2
        );

    private double SidingLength() =>
        Math.Round(longestTrain + dice.Pick(dice.Between(40, 120), dice.Between(100, 700)));

    private string AddStation(string? partOf = null)
    {
        var name = $"{id}s{stations.Count}";
        var platformLength = Math.Round(dice.Pick(2, longestTrain, longestTrain, dice.Between(20, 250)));
        stations.Add(
            new
            {
                id = name,
                at = length + (platformLength / 2),
                platformLength,
                partOf,
            }
        );
        length += platformLength;
        Stops.Add(partOf ?? name);
        return name;
    }

    private string AddLoopStation(string deadEnd)
    {
        var low = length;
        length += Math.Round(longestTrain * dice.Pick(0, 1, 1)) + dice.Between(5, 300);
        var station = AddStation();
        length += dice.Between(5, 500);
        AddSiding(low, dice.Pick("both", "up", "down"), deadEnd);
        if (dice.OneIn(5))
        {
            AddSiding(low, dice.Pick("up", "down"), deadEnd);
        }

        return station;
    }

    private string AddSiding(double sidingLength, string deadEnd)
    {
        var low = length;
        length += sidingLength;
        return AddSiding(low, deadEnd == "none" ? dice.Pick("both", "both", "up", "down") : "both", deadEnd);
    }

    private string AddSiding(double low, string joins, string deadEnd)
    {
        var name = $"{id}d{sidings.Count}";
        sidings.Add(
            new
            {
                id = name,
                between = new[] { low, length },
                joins,
                deadEnd,
                speed = dice.Pick("25 km/h", "40 km/h", "100 km/h"),
            }
        );
        return name;
    }

    private void AddCrossoverIf(bool isWanted)
    {
        if (isWanted && !isSingle)
        {
            Gap(300);
            var size = dice.Pick(60, 60, 20, 150);
            var kind = dice.Pick("scissors", "scissors", "up-to-down", "down-to-up");
            crossovers.Add(
                new
                {
                    id = $"{id}x{crossovers.Count}",
                    at = length + (size / 2),
                    length = size,
                    kind,
                    speed = dice.Pick("25 km/h", "40 km/h", "100 km/h"),
                }
            );
            length += size;
        }
    }
}
