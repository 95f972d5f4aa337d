using TrainSim.Simulator.Track;

namespace TrainSim.Reports.Schematics;

/// <summary>
/// How far each of a line's tracks is drawn below its middle, in pixels. The upper running track always leads to the
/// right, so a flipped line is turned half round and not mirrored.
/// </summary>
internal sealed class CrossSection
{
    /// <summary>Between neighbouring tracks: room for a platform or a siding's name.</summary>
    private const double Pitch = 24;

    private readonly Dictionary<Siding, double> sidings = [];

    public CrossSection(Line line, bool isFlipped)
    {
        var step = isFlipped ? -Pitch : Pitch;
        var levels = line.Sidings.GroupBy(siding => siding.Joins).SelectMany(Levels).ToList();
        var between = levels.Where(each => each.Siding.Joins is null).Select(each => each.Level).DefaultIfEmpty().Max();
        Down = line.IsSingle ? 0 : (between + 1) * step / 2;
        Up = -Down;
        foreach (var (siding, level) in levels)
        {
            sidings[siding] = siding.Joins switch
            {
                Direction.Up => Up - (level * step),
                Direction.Down => Down + (level * step),
                _ => Up + (level * step),
            };
        }
    }

    /// <summary>Of the up track, or the single one.</summary>
    public double Up { get; }

    public double Down { get; }

    public double Of(Siding siding) => sidings[siding];

    /// <summary>Of an edge that is no diagonal.</summary>
    public double Of(TrackEdge edge) =>
        edge.Kind switch
        {
            EdgeKind.Siding => Of(edge.Siding!),
            EdgeKind.DownTrack => Down,
            _ => Up,
        };

    /// <summary>Of the running tracks that a siding joins.</summary>
    public IEnumerable<double> JoinedBy(Siding siding) =>
        siding.Joins switch
        {
            Direction.Up => [Up],
            Direction.Down => [Down],
            _ => new[] { Up, Down }.Distinct(),
        };

    /// <summary>Of all the tracks that touch a stretch.</summary>
    public List<double> Across(double low, double high) =>
        [Up, Down, .. sidings.Where(each => each.Key.Low <= high && low <= each.Key.High).Select(each => each.Value)];

    /// <summary>Counts from 1, outwards. Short sidings go first, so that a longer one passes round them.</summary>
    private static List<(Siding Siding, int Level)> Levels(IEnumerable<Siding> onOneSide)
    {
        List<(Siding Siding, int Level)> placed = [];
        foreach (var siding in onOneSide.OrderBy(each => each.Length))
        {
            var taken = placed
                .Where(other => other.Siding.Low <= siding.High && siding.Low <= other.Siding.High)
                .Select(other => other.Level);
            placed.Add((siding, Enumerable.Range(1, placed.Count + 1).Except(taken).First()));
        }

        return placed;
    }
}
