using TrainSim.PowerModel.Feeding;
using TrainSim.Scenarios.Documents;
using TrainSim.Simulator.RollingStock;

namespace TrainSim.Scenarios.Reading;

/// <summary>Reads a checked <c>power</c>, and what each train does about its voltage.</summary>
internal static class SupplyReader
{
    public static SupplyLayout Read(Field scenario, NetworkReader network)
    {
        var power = scenario["power"];
        var nominal = power["nominalVoltage"].Value;
        var substations = Lists.ById(
            power["substations"].Items,
            "substation",
            substation => ReadSubstation(substation, network, nominal),
            Limits.Stations
        );
        var lines = ReadLines(scenario, network);
        var ties = power.ItemsOf("ties").Select(network.Place).Select(place => new Tie(place.Line.Id, place.At));
        SupplyLayout layout = new(
            nominal,
            power.Find("warningVoltage")?.Value ?? (0.8 * nominal),
            [.. network.Network.Lines.Select(line => lines[line.Id])],
            [
                .. network.Network.WholeTracks.Select(track => new SupplyEdge(
                    lines[track.Line.Id],
                    track.Edge.Start,
                    track.Edge.End
                )),
            ],
            [.. substations.Values.OrderBy(substation => substation.Id, StringComparer.Ordinal)],
            [.. ties.OrderBy(tie => tie.LineId, StringComparer.Ordinal).ThenBy(tie => tie.At)]
        );
        RequireFed(new(layout), power["substations"]);
        return layout;
    }

    public static VoltageRules ReadRules(Field train, SupplyLayout supply)
    {
        var low = train.Find("lowVoltage");
        var nominal = supply.NominalVoltage;
        VoltageRules rules = new(
            low?.Find("response")?.Text == "shutdown",
            low?.Find("cutout")?.Value ?? (nominal * 2 / 3),
            low?.Find("fullPower")?.Value ?? (nominal * 0.8),
            low?.Find("restartTime")?.Value ?? 10,
            train.Find("maxVoltage")?.Value ?? (nominal * 1.2),
            train.Find("maxCurrent")?.Value ?? double.PositiveInfinity
        );
        var highest = supply.Substations.MaxBy(substation => substation.NoLoadVoltage)!;
        var feed = $"substation {highest.Id} gives {highest.NoLoadVoltage:0.#} V at no load";
        return !rules.ShutsDown && rules.Cutout >= rules.FullPower
                ? throw low!.Error(
                    $"the cutout ({rules.Cutout:0.#} V) must be below fullPower ({rules.FullPower:0.#} V)"
                )
            : rules.Cutout >= highest.NoLoadVoltage
                ? throw (low ?? train).Error(
                    $"with a cutout of {rules.Cutout:0.#} V the train could never start: even {feed}"
                )
            : rules.MaxVoltage < highest.NoLoadVoltage
                ? throw (train.Find("maxVoltage") ?? train).Error(
                    $"maxVoltage is {rules.MaxVoltage:0.#} V, but {feed}; it must be at least that"
                )
            : rules;
    }

    private static Dictionary<string, SupplyLine> ReadLines(Field scenario, NetworkReader network) =>
        scenario["network"]
            ["lines"]
            .Items.Select(field =>
            {
                var line = network.Lines[field["id"].Text];
                var resistance = field.Find("trackResistance") ?? scenario["power"]["trackResistance"];
                return new SupplyLine(line.Id, line.From, line.To, line.Length, resistance.Value)
                {
                    IsSingle = line.IsSingle,
                };
            })
            .ToDictionary(line => line.Id);

    private static Substation ReadSubstation(Field substation, NetworkReader network, double nominal)
    {
        if (substation["noLoadVoltage"] is var voltage && (voltage.Value < nominal / 4 || voltage.Value > nominal * 4))
        {
            throw voltage.Error(
                $"{voltage.Value:0.###} V is far from the nominal {nominal:0.###} V; a bare number is in volts"
            );
        }

        var (line, at) = network.Place(substation);
        return new(
            substation["id"].Text,
            line.Id,
            at,
            substation["noLoadVoltage"].Value,
            substation["resistance"].Value,
            substation.Find("reversible")?.Text == "true"
        )
        {
            Rating = substation.Find("rating")?.Value,
        };
    }

    private static void RequireFed(Circuit circuit, Field substations)
    {
        var unfed = Enumerable
            .Range(0, circuit.Layout.Edges.Count)
            .Select(circuit.SectionOfEdge)
            .Except(circuit.Layout.Substations.Select((_, i) => circuit.SectionOfSubstation(i)))
            .ToList();
        if (unfed.Count > 0)
        {
            throw substations.Error(
                $"nothing feeds {string.Join(", nor ", unfed.Select(circuit.NameOf).Distinct())}; "
                    + "add a substation there, or check the lines' from and to"
            );
        }
    }
}
