using TrainSim.Scenarios.Documents;

namespace TrainSim.Scenarios.Reading;

/// <summary>Checks that <c>power</c> fits the network and the trains.</summary>
internal static class SupplyReader
{
    /// <summary>Returns the substations by id.</summary>
    public static Dictionary<string, Field> Check(Field scenario, NetworkReader network)
    {
        if (scenario.Find("power") is not { } power)
        {
            return [];
        }

        foreach (var place in power["substations"].Items.Concat(power.ItemsOf("ties")))
        {
            network.Place(place);
        }

        foreach (var train in scenario["trains"].Items)
        {
            CheckVoltages(train, power["nominalVoltage"].Value);
        }

        return Lists.ById(power["substations"].Items, "substation", substation => substation);
    }

    private static void CheckVoltages(Field train, double nominal)
    {
        var low = train.Find("lowVoltage");
        var (cutout, fullPower) = (low?.Find("cutout")?.Value ?? (nominal * 2 / 3), low?.Find("fullPower")?.Value ?? (nominal * 0.8));
        var highest = train.Find("maxVoltage")?.Value ?? (nominal * 1.2);
        if (!(cutout < fullPower && fullPower < highest))
        {
            throw (low ?? train).Error($"cutout ({cutout:0.#} V), fullPower ({fullPower:0.#} V) and maxVoltage ({highest:0.#} V) must rise in that order");
        }
    }
}
