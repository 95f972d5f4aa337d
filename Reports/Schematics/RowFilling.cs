namespace TrainSim.Reports.Schematics;

/// <summary>Fills rows with columns, as a paragraph is filled with words. Sizes are in pixels.</summary>
internal static class RowFilling
{
    /// <summary>Keeps every column clear of the place where the strip is cut.</summary>
    private const double Inset = 6;

    private const double Room = Strip.RowWidth - (2 * Inset);

    /// <summary>The most that a column of a last row is widened.</summary>
    private const double MostSpare = 110;

    /// <summary>Places the slots along the strip, from the start of a row. Returns the next free row.</summary>
    public static int Fill(IEnumerable<Slot> slots, int firstRow)
    {
        var columns = slots
            .GroupBy(slot => (slot.Column, slot.SubColumn))
            .OrderBy(column => column.Key)
            .Select(column => new Column([.. column], 2 * column.Max(slot => slot.Reach)));
        var rows = Break([.. columns]);
        foreach (var (index, row) in rows.Index())
        {
            var spare = (Room - row.Sum(column => column.Width)) / row.Count;
            var isLast = index == rows.Count - 1;
            Spread(row, ((firstRow + index) * Strip.RowWidth) + Inset, isLast ? Math.Min(spare, MostSpare) : spare);
        }

        return firstRow + rows.Count;
    }

    /// <summary>Into rows of about one length, so that the last is no stump.</summary>
    private static List<List<Column>> Break(List<Column> columns)
    {
        var total = columns.Sum(column => column.Width);
        var even = (total / Math.Ceiling(total / Room)) + columns.Max(column => column.Width);
        var limit = Math.Min(Room, even);
        List<List<Column>> rows =
        [
            [],
        ];
        foreach (var column in columns)
        {
            if (rows[^1].Sum(each => each.Width) + column.Width > limit)
            {
                rows.Add([]);
            }

            rows[^1].Add(column);
        }

        return rows;
    }

    private static void Spread(List<Column> row, double left, double spare)
    {
        foreach (var column in row)
        {
            var width = column.Width + spare;
            foreach (var slot in column.Slots)
            {
                slot.X = left + (width / 2);
            }

            left += width;
        }
    }

    private sealed record Column(List<Slot> Slots, double Width);
}
