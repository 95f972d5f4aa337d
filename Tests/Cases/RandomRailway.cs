using System.Text.Json;

namespace TrainSim.Tests.Cases;

/// <summary>Makes scenario files at random: a tree of lines, long and very short, with stations anywhere, even on a junction, and every kind of upset.</summary>
internal sealed class RandomRailway(int seed)
{
    private readonly Random random = new(seed);
    private readonly List<RandomLine> lines = [];

    public string Json()
    {
        for (var count = random.Next(1, 8); lines.Count < count;)
        {
            AddLine();
        }

        var trains = Enumerable.Range(0, 2).Select(Train).ToList();
        var services = Enumerable.Range(0, random.Next(1, 6)).Select(Service).ToList();
        return JsonSerializer.Serialize(new
        {
            name = $"random-{seed}",
            seed,
            network = new { lines = lines.Select(Describe) },
            trains,
            services = services.Select(service => service.Json),
            signalling = Signalling(),
            operations = new { mergePatience = Pick(0, 60, 60, 300) },
            disturbances = services.SelectMany(service => Holds(service.Id, service.Stops)).Concat(Upsets()),
        });
    }

    /// <summary>Overrides that give the railway just made a weak supply, with an outage, and trains that answer it in every way.</summary>
    public string[] Supply()
    {
        var substations = lines.Where((_, i) => i == 0 || random.Next(2) == 0).Select((line, i) => new
        {
            id = $"P{i}",
            line = line.Id,
            at = Pick(0, Between(0, line.Length)),
            noLoadVoltage = Between(1000, 1100),
            resistance = $"{Between(0.01, 0.06)} ohm",
            reversible = random.Next(5) == 0,
        }).ToList();
        var outage = new { kind = "substation-outage", substation = Pick([.. substations]).id, from = Between(0, 200), until = Between(201, 500) };
        return
        [
            $"power={JsonSerializer.Serialize(new { nominalVoltage = 1000, trackResistance = "0.03 ohm/km", substations })}",
            $"disturbances={JsonSerializer.Serialize(new[] { outage })}",
            "trains.t0.lowVoltage.response=shutdown",
            $"trains.t1.maxCurrent={Pick("null", "2 kA")}",
            $"trains.t1.auxiliaryPower={Pick(0, 100)} kW",
        ];
    }

    private double Between(double low, double high) => Math.Round(low + ((high - low) * random.NextDouble()), 2);

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private void AddLine()
    {
        var parent = lines.Count == 0 ? null : Pick([.. lines]);
        var (inner, outer) = (parent is null ? "root" : Pick(parent.Inner, parent.Outer, parent.Outer), $"node{lines.Count}");
        var length = Math.Round(Pick(Between(20, 300), Between(600, 3000), Between(600, 3000)));
        double[] stations = [.. new[] { Pick(2, Between(2, length / 3)), Pick(length, length - 3, Between(length / 2, length)) }.Select(Math.Floor)];
        lines.Add(new($"L{lines.Count}", inner, outer, length, stations, random.Next(2) == 0));
    }

    private object Describe(RandomLine line)
    {
        object[][] Steps(Func<string> value) =>
            [.. Enumerable.Range(0, random.Next(4)).Select(_ => Math.Floor(Between(0, line.Length))).Append(0).Distinct().Order().Select(at => new object[] { at, value() })];
        return new
        {
            id = line.Id,
            from = line.IsReversed ? line.Outer : line.Inner,
            to = line.IsReversed ? line.Inner : line.Outer,
            length = line.Length,
            speedLimits = Steps(() => $"{Pick(Between(3, 12), Between(12, 36), 36)} m/s"),
            gradients = Steps(() => $"{Pick(0, Between(-30, 30))} permil"),
            stations = line.Stations.Select((at, i) => new { id = $"{line.Id}s{i}", at = line.IsReversed ? line.Length - at : at }),
        };
    }

    private object Train(int index)
    {
        var tonnes = Between(40, 400);
        return new
        {
            id = $"t{index}",
            length = Pick(5, Between(30, 250), Between(30, 250)),
            mass = $"{tonnes} t",
            maxSpeed = $"{Between(12, 36)} m/s",
            maxAcceleration = $"{Between(0.4, 1.4)} m/s2",
            serviceBraking = $"{Between(0.45, 1.3)} m/s2",
            maxJerk = Pick(null, $"{Between(0.15, 0.5)} m/s3", $"{Between(0.5, 1.5)} m/s3"),
            maxTractiveEffort = $"{tonnes * Between(0.6, 1.6):0} kN",
            maxTractionPower = $"{tonnes * Between(5, 20):0} kW",
            resistance = new { a = $"{tonnes * 15:0} N", b = $"{tonnes * 0.4:0} N/(m/s)", c = "8 N/(m/s)2" },
            gradientAt = Pick("whole-train", "head"),
        };
    }

    /// <summary>A walk through the tree, which calls at some of the stations on its way.</summary>
    private (string Id, List<string> Stops, object Json) Service(int index)
    {
        List<string> passed = [];
        var line = Pick([.. lines]);
        for (var entry = Pick(line.Inner, line.Outer); line is not null;)
        {
            passed.AddRange(entry == line.Inner ? [$"{line.Id}s0", $"{line.Id}s1"] : [$"{line.Id}s1", $"{line.Id}s0"]);
            entry = entry == line.Inner ? line.Outer : line.Inner;
            var onward = lines.FindAll(other => other != line && (other.Inner == entry || other.Outer == entry));
            line = onward.Count == 0 || random.Next(8) == 0 ? null : Pick([.. onward]);
        }

        var stops = passed.FindAll(_ => random.Next(3) > 0) is { Count: >= 2 } some ? some : passed;
        var id = $"v{index}";
        var (first, headway, count, dwell) = (Pick(0, Between(0, 200)), Between(20, 200), random.Next(1, 4), Pick(0, 20));
        return (id, stops, new { id, train = Pick("t0", "t1"), stops, first, headway, count, dwell, margin = Pick("0 %", "10 %") });
    }

    private object Signalling() => new
    {
        commandInterval = Pick(0.5, 0.5, 0.5, 1, 0.3),
        speedStep = Pick("0 mph", "1 mph", "1 mph", "5 mph"),
        positionError = Pick(0, 4.6, 4.6, 20),
        latency = Pick(0, 0, 0.4, 1.5),
        messageLoss = Pick("0 %", "0 %", "10 %", "40 %"),
        commandTimeout = Pick(2, 2, 1, 8),
        runawayTime = Pick(2.75, 2.75, 0),
        coastTime = Pick(3, 3, 0),
        foulingDistance = Pick(50, 50, 0, 200),
        routeSetting = Pick(0, 6, 20),
        zoneLength = Pick(600, 2000, 5000),
    };

    private IEnumerable<object> Holds(string service, List<string> stops) => Enumerable.Range(0, random.Next(2))
        .Select(_ => new { kind = "hold", trip = $"{service}-1", station = Pick([.. stops]), duration = Between(0, 300), announced = random.Next(2) == 0 });

    private IEnumerable<object> Upsets()
    {
        var (line, from) = (Pick([.. lines]), Between(0, 300));
        double[] between = [Between(0, line.Length / 3), Between(line.Length / 2, line.Length)];
        object[] all =
        [
            new { kind = "random-dwell", mean = 10, deviation = 20 },
            new { kind = "radio-outage", line = line.Id, between, from, until = from + Between(1, 200) },
            new { kind = "speed-restriction", line = line.Id, between, from, until = from + Between(1, 300), speed = $"{Between(2, 15)} m/s" },
        ];
        return all.Where(_ => random.Next(4) == 0);
    }

    /// <summary>Stations are measured from the end nearer the tree's root.</summary>
    private sealed record RandomLine(string Id, string Inner, string Outer, double Length, double[] Stations, bool IsReversed);
}
