using TrainSim.Reports.Drawing;
using TrainSim.Simulator.Track;

namespace TrainSim.Reports.Figures;

/// <summary>What figures call stations. A platform or a level goes by the name of the whole.</summary>
internal sealed class StationNames(Network network)
{
    private readonly Dictionary<string, Station> byId = network
        .Lines.SelectMany(line => line.Stations)
        .ToDictionary(station => station.Id);

    public string Of(Station station)
    {
        var named = byId.GetValueOrDefault(station.Whole, station);
        return named.Name != named.Id && Typeface.CanShow(named.Name) ? named.Name : station.Whole;
    }
}
