using System.Globalization;
using nietras.SeparatedValues;
using TrainSim.Scenarios.Documents;
using TrainSim.Scenarios.Quantities;

namespace TrainSim.Reports.Results;

/// <summary>Streams a result table whose rows are in order of time, also after a spreadsheet has saved it again.</summary>
internal sealed class CsvReader
{
    private readonly string path;
    private readonly string[] names;
    private readonly int[] columns;
    private readonly bool mayHaveDecimalCommas;
    private double latest = double.NegativeInfinity;

    private CsvReader(string path, SepReader table, string[] names)
    {
        List<string> header = [.. table.IsEmpty ? [] : table.Header.ColNames];
        (this.path, this.names, mayHaveDecimalCommas) = (path, names, table.Spec.Sep.Separator != ',');
        columns = Array.ConvertAll(names, name => header.FindIndex(other => ObjectNode.SameKey(other, name)) is >= 0 and var index
            ? index
            : throw new InputException($"{new Origin(path, 1)}: the column {name} is missing"));
    }

    public delegate void RowReader(CsvReader table, in SepReader.Row row);

    /// <summary>Reads every row. Cells are then asked for by their place in <paramref name="names"/>, of which the first is the time.</summary>
    public static void Read(string path, string[] names, RowReader read, CancellationToken cancellation)
    {
        try
        {
            using StreamReader text = new(path);
            using var table = Sep.Reader(options => options with { Unescape = true, DisableColCountCheck = true }).From(text);
            CsvReader reader = new(path, table, names);
            var last = reader.columns.Max();
            foreach (var row in table)
            {
                cancellation.ThrowIfCancellationRequested();
                if (!row.Span.TrimStart(",;\t \"").IsEmpty)
                {
                    read(row.ColCount > last ? reader : throw reader.Error(row, "the row is cut short"), row);
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException or NotSupportedException or ArgumentException)
        {
            throw new InputException($"{path}: cannot be read: {error.Message}");
        }
    }

    public ReadOnlySpan<char> Text(in SepReader.Row row, int cell) => CsvCell.Unescape(row[columns[cell]].Span.Trim());

    /// <summary>The thing of the scenario that a cell names.</summary>
    public T OneOf<T>(in SepReader.Row row, int cell, Dictionary<string, T>.AlternateLookup<ReadOnlySpan<char>> known) => known.TryGetValue(Text(row, cell), out var found)
        ? found
        : throw Error(row, $"{names[cell]}: {Spelling.Quote(Text(row, cell).ToString())} is not known to this run");

    public double Time(in SepReader.Row row) => latest = Number(row, 0) is var time && time >= latest ? time : throw Error(row, $"{names[0]}: the rows are not in order of time");

    public double Number(in SepReader.Row row, int cell)
    {
        var column = row[columns[cell]];
        var isNumber = mayHaveDecimalCommas
            ? double.TryParse(column.ToString().Replace(',', '.'), NumberStyles.Float, DecimalText.Culture, out var value)
            : column.TryParse(out value);
        return isNumber && double.IsFinite(value) ? value : throw Error(row, $"{names[cell]}: {Spelling.Quote(column.ToString())} is not a number");
    }

    private InputException Error(in SepReader.Row row, string cause) => new($"{new Origin(path, row.LineNumberFrom)}: {cause}");
}
