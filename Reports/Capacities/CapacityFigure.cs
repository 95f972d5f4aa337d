using ScottPlot;
using TrainSim.Reports.Drawing;

namespace TrainSim.Reports.Capacities;

/// <summary>Trip time against headway, with the range in which trains hinder each other shaded.</summary>
internal static class CapacityFigure
{
    public static Sheet Draw(Capacity capacity)
    {
        var otherWay = capacity.TighterDirection is { } other
            ? $", but {3600 / other.MinHeadway:0.0} the other way"
            : "";
        Sheet sheet = new(
            $"Least headway {capacity.MinHeadway:0.#} s: {capacity.TrainsPerHour:0.0} trains an hour{otherWay}",
            new(
                $"{capacity.Scenario.Name}, service {capacity.Service.Id}, {capacity.System}, "
                    + $"policy {capacity.Scenario.Policy}. Limited at {capacity.Bottleneck.Place}. "
                    + (capacity.Line.Layovers.Count == 0 ? "Terminals are excluded." : "Out and back."),
                13,
                Colours.Muted
            ),
            width: 900,
            height: 560
        );
        List<Coordinates> points = [.. capacity.Curve.Select(point => new Coordinates(point.Headway, point.TripTime))];
        var (low, high) = (points.Min(point => point.Y), points.Max(point => point.Y));
        var (left, right, margin) = (0.97 * points[0].X, 1.02 * points[^1].X, Math.Max(1, 0.07 * (high - low)));
        sheet.Plot.Axes.SetLimits(left, right, low - margin, high + margin);
        sheet.UseValues("Mean time of trips from their scheduled departures (s)");
        sheet.UseValuesAlong("Headway at dispatch (s)");
        sheet.Plot.Add.HorizontalSpan(left, capacity.MinHeadway, Colours.Limit.WithAlpha(0.3)).LineWidth = 0;
        ShadeGaps(sheet, capacity, right);
        sheet.Line(points, Colours.Series[0], 2);
        sheet.Markers(points, Styles.Dot(Colours.Series[0], 7));
        sheet.Keys.InsertRange(
            0,
            [
                new("simulated", Colours.Series[0], KeyShape.Dot),
                new("trains hinder each other", Colours.Rule, KeyShape.Band),
            ]
        );
        sheet.Rings(
            [.. capacity.Exceptions.Select(point => new Coordinates(point.Headway, point.TripTime))],
            "hindered here too"
        );
        return sheet;
    }

    private static void ShadeGaps(Sheet sheet, Capacity capacity, double right)
    {
        var colour = Colours.Series[1].WithAlpha(0.25);
        var gaps = capacity.Terminals.SelectMany(terminal => terminal.Gaps).Where(gap => gap.From < right).ToList();
        gaps.ForEach(gap => sheet.Plot.Add.HorizontalSpan(gap.From, gap.To, colour).LineWidth = 0);
        if (gaps.Count > 0)
        {
            sheet.Keys.Add(new("fails with the least layover", Colours.Series[1].Lighten(0.7), KeyShape.Band));
        }
    }
}
