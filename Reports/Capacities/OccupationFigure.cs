using ScottPlot;
using TrainSim.Reports.Drawing;

namespace TrainSim.Reports.Capacities;

/// <summary>A row for each part of the bottleneck, with what each train does while it keeps others from it.</summary>
internal static class OccupationFigure
{
    /// <summary>In rows.</summary>
    private const double HalfThickness = 0.2;

    private const float LabelSize = 11;

    public static Sheet Draw(Capacity capacity)
    {
        var occupation = capacity.Occupation;
        var places = occupation.Places.Select(place => place.Key).Reverse().ToList();
        Sheet sheet = new(
            $"What occupies {capacity.Bottleneck.Place} at a headway of {capacity.MinHeadway:0.#} s",
            new(
                $"{capacity.Scenario.Name}, {capacity.System}, policy {capacity.Scenario.Policy}. "
                    + "Each bar is one train in the simulated run, with its seconds.",
                13,
                Colours.Muted
            ),
            Sheet.FullWidth,
            height: 180 + (72 * places.Count)
        );
        sheet.Plot.Axes.SetLimits(0, occupation.Until - occupation.From, -0.55, places.Count - 0.45);
        sheet.UseCategories([.. places.Select(place => $"{place}: {occupation.Share(place):0 %}")], "Time (s)");
        foreach (var (row, place) in places.Index())
        {
            DrawRow(sheet, occupation, place, row);
        }

        var shown = occupation.Places.SelectMany(place => place).SelectMany(holding => holding.Spells);
        var activities = shown.Where(spell => spell.Until > spell.From).Select(spell => spell.Activity).Distinct();
        sheet.Keys.AddRange(
            activities.Order().Select(each => new LegendKey(Occupation.NameOf(each), ColourOf(each), KeyShape.Band))
        );
        return sheet;
    }

    private static Color ColourOf(Activity activity) =>
        activity switch
        {
            Activity.Approach => Colours.Series[1],
            Activity.Running => Colours.Series[5],
            Activity.Stand => Colours.Series[0],
            Activity.Leaving => Colours.Series[2],
            _ => Colours.Ink,
        };

    /// <summary>Trains that hold a place together, one behind the other, are drawn a little apart.</summary>
    private static void DrawRow(Sheet sheet, Occupation occupation, string place, int row)
    {
        var holdings = occupation.Places[place].OrderBy(holding => holding.From).ToList();
        var overlap = holdings.Zip(holdings.Skip(1)).Any(pair => pair.Second.From < pair.First.Until - 1);
        foreach (var (index, holding) in holdings.Index())
        {
            var half = overlap ? 0.6 * HalfThickness : HalfThickness;
            var side = index % 2 == 0 ? 1 : -1;
            var level = overlap ? row + (side * half) : row;
            CoordinateRect Box(double from, double until) =>
                new(
                    Math.Clamp(from, occupation.From, occupation.Until) - occupation.From,
                    Math.Clamp(until, occupation.From, occupation.Until) - occupation.From,
                    level - half,
                    level + half
                );

            foreach (var spell in holding.Spells)
            {
                var box = Box(spell.From, spell.Until);
                sheet.Boxes([(box, ColourOf(spell.Activity).WithAlpha(0.8))]);
                var ink = spell.Activity is Activity.Approach or Activity.Running ? Colours.Ink : Colors.White;
                Label(sheet, new($"{spell.Until - spell.From:0}", LabelSize, ink), box, level);
            }

            var beside = level + ((overlap ? side : 1) * (half + 0.11));
            Label(sheet, new(holding.Trip, LabelSize, Colours.Muted), Box(holding.From, holding.Until), beside);
        }
    }

    /// <summary>Only where it fits.</summary>
    private static void Label(Sheet sheet, Caption caption, CoordinateRect box, double level)
    {
        var text = sheet.Text(caption, new(box.HorizontalCenter, level), Alignment.MiddleCenter);
        sheet.Arrange(pixels => text.IsVisible = pixels.X(box.Right) - pixels.X(box.Left) > caption.Width + 1);
    }
}
