using ScottPlot;
using ScottPlot.Plottables;
using TrainSim.Reports.Drawing;

namespace TrainSim.Reports.Figures;

/// <summary>
/// Names a corridor's stations and junctions along the left or bottom of the frame. Names that would collide are moved
/// apart, each with a line to its platform. They are placed by hand, since ScottPlot's labels cannot leave their ticks.
/// </summary>
internal sealed class StationAxis
{
    private const float LeaderLength = 16;
    private const float WidestName = 190;

    /// <summary>From the middle of one name to the next, side by side.</summary>
    private const float Pitch = Sheet.TextSize + 1.5f;

    private readonly Sheet sheet;
    private readonly bool isLeft;
    private readonly bool isOnTint;
    private readonly List<Name> names;

    /// <summary>Whether the names have room to stand level under the frame, each under its platform.</summary>
    private readonly bool isLevel;

    private StationAxis(Sheet sheet, Corridor corridor, Edge edge, IEnumerable<Landmark> sidings)
    {
        this.sheet = sheet;
        isLeft = edge == Edge.Left;
        isOnTint = isLeft && corridor.Stretches is { Single.Count: > 0 };
        var places = corridor.Platforms.Concat(corridor.Junctions).Concat(sidings);
        names = [.. places.OrderBy(place => place.Centre).Select(NameOf)];

        // The frame takes at least this share of the sheet's width.
        var pixelsAMetre = 0.85 * sheet.Width / (corridor.End - corridor.Start);
        isLevel = !isLeft && names.Zip(names.Skip(1), HaveRoom).All(fits => fits);

        bool HaveRoom(Name first, Name second) =>
            (second.Place.Centre - first.Place.Centre) * pixelsAMetre > 8 + ((first.Width + second.Width) / 2);
    }

    /// <summary>The room needed outside the frame, in pixels.</summary>
    private float Depth => LeaderLength + 6 + (isLevel ? Sheet.TextSize : names.Max(name => name.Width));

    /// <summary>Stations along the left or the bottom, and kilometres opposite. The limits must be set first.</summary>
    public static void Add(Sheet sheet, Corridor corridor, Edge edge, IEnumerable<Landmark>? sidings = null)
    {
        StationAxis stations = new(sheet, corridor, edge, sidings ?? []);
        stations.names.ForEach(name => stations.ShadePlatform(name.Place));
        sheet.PaintMargin(stations.PaintNames);

        var axes = sheet.Plot.Axes;
        IAxis near = stations.isLeft ? axes.Left : axes.Bottom;
        IAxis far = stations.isLeft ? axes.Right : axes.Top;
        near.MinimumSize = stations.Depth;
        far.Range.Set(near.Min, near.Max);
        sheet.UseAxis(far, $"Distance from {corridor.Origin} (km)", Ticks.Round(near.Min, near.Max, 13, scale: 1000));
    }

    /// <summary>
    /// Moves rising positions as little as possible, in least squares, to leave a gap between each and the next and
    /// stay in a range.
    /// </summary>
    public static double[] Spread(IReadOnlyList<double> wanted, double gap, double low, double high)
    {
        // Less the gaps, the positions need only not fall; pooling adjacent violators gives the nearest that do not.
        List<(double Sum, int Count)> pools = [];
        foreach (var (i, position) in wanted.Index())
        {
            (double Sum, int Count) pool = (position - (i * gap), 1);
            while (pools.Count > 0 && pools[^1].Sum / pools[^1].Count > pool.Sum / pool.Count)
            {
                pool = (pool.Sum + pools[^1].Sum, pool.Count + pools[^1].Count);
                pools.RemoveAt(pools.Count - 1);
            }

            pools.Add(pool);
        }

        var highest = Math.Max(low, high - ((wanted.Count - 1) * gap));
        return
        [
            .. pools
                .SelectMany(pool => Enumerable.Repeat(Math.Clamp(pool.Sum / pool.Count, low, highest), pool.Count))
                .Select((start, i) => start + (i * gap)),
        ];
    }

    private Name NameOf(Landmark place)
    {
        var colour = place.IsStop ? Colours.Ink : Colours.Faint;
        var caption = new Caption(place.Name, Sheet.TextSize, colour).Within(WidestName);
        return new(place, sheet.StyleOf(caption), caption.Width);
    }

    /// <summary>
    /// A platform of under two pixels, or on single track's tint, is darker, or it would not be seen.
    /// </summary>
    private void ShadePlatform(Landmark platform)
    {
        AxisSpan span = isLeft
            ? sheet.Plot.Add.VerticalSpan(platform.Start, platform.End)
            : sheet.Plot.Add.HorizontalSpan(platform.Start, platform.End);
        span.LineWidth = 0;
        sheet.Arrange(pixels =>
        {
            var length = Math.Abs(Along(pixels, platform.End) - Along(pixels, platform.Start));
            span.FillColor = length > 2 && !isOnTint ? Colours.Shade : Colours.Rule;
        });
    }

    private void PaintNames(RenderPack pack)
    {
        var frame = pack.DataRect;
        Pixels pixels = new(pack.Plot, frame);
        var (low, high) = isLeft ? (frame.Top, frame.Bottom) : (frame.Left, frame.Right);

        // Where not every name fits, every second or third is given.
        var every = (int)Math.Ceiling(names.Count * Pitch / (high - low));
        var shown = names.Where((_, i) => i % every == 0).OrderBy(name => Along(pixels, name.Place.Centre)).ToList();
        var wanted = shown.ConvertAll(name => (double)Along(pixels, name.Place.Centre));
        foreach (var (name, at, moved) in shown.Zip(wanted, Spread(wanted, Pitch, low, high)))
        {
            Pixel[] leader =
            [
                Outside(frame, at, 0),
                Outside(frame, at, 4),
                Outside(frame, moved, LeaderLength - 4),
                Outside(frame, moved, LeaderLength),
            ];
            ScottPlot.Drawing.DrawLines(pack.Canvas, pack.Paint, leader, Styles.Line(Colours.Muted, 0.8f));
            name.Label.Rotation = isLeft || isLevel ? 0 : -90;
            name.Label.Render(pack.Canvas, StartOf(name, frame, moved), pack.Paint);
        }
    }

    /// <summary>
    /// Where a name begins: so that it is centred under its leader if it is level, and else ends at it.
    /// </summary>
    private Pixel StartOf(Name name, PixelRect frame, double along)
    {
        if (!isLevel)
        {
            return Outside(frame, along, LeaderLength + 4 + name.Width);
        }

        var left = Math.Clamp(along - (name.Width / 2), 4, sheet.Width - 4 - name.Width);
        return Outside(frame, left, LeaderLength + 10);
    }

    private Pixel Outside(PixelRect frame, double along, float outward) =>
        isLeft ? new(frame.Left - outward, along) : new(along, frame.Bottom + outward);

    private float Along(Pixels pixels, double distance) => isLeft ? pixels.Y(distance) : pixels.X(distance);

    private sealed record Name(Landmark Place, LabelStyle Label, float Width);
}
