using nietras.SeparatedValues;
using TrainSim.Scenarios.Documents;
using TrainSim.Simulator.Track;

namespace TrainSim.Reports.Results;

/// <summary>Reads where the head is from a row of trajectories.csv.</summary>
/// <param name="network">The track.</param>
/// <param name="first">Where <see cref="Names"/> begin among the columns that are read.</param>
internal sealed class PlaceColumns(Network network, int first)
{
    private readonly Dictionary<string, Line>.AlternateLookup<ReadOnlySpan<char>> lines = network
        .Lines.ToDictionary(line => line.Id)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly Dictionary<string, Direction>.AlternateLookup<ReadOnlySpan<char>> directions =
        Enum.GetValues<Direction>().ToDictionary(Words.For).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> tracks = network
        .Edges.Select(edge => edge.Name)
        .Distinct()
        .ToDictionary(name => name)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>On plain double track the direction names the track too. Release 1 wrote no column for that.</summary>
    public string[] Names => ["line", "direction", "position_m", .. network.IsPlain ? [] : new[] { "track" }];

    public HeadPlace Read(CsvReader table, in SepReader.Row row) =>
        new(
            table.OneOf(row, first, lines),
            table.OneOf(row, first + 1, directions),
            table.Number(row, first + 2),
            table.OneOf(row, network.IsPlain ? first + 1 : first + 3, tracks)
        );
}
