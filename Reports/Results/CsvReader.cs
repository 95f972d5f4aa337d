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

    private CsvReader(string path, SepReader table, string[] names, int optional)
    {
        List<string> header = [.. table.IsEmpty ? [] : table.Header.ColNames];
        (this.path, this.names, mayHaveDecimalCommas) = (path, names, table.Spec.Sep.Separator != ',');
        columns = Array.ConvertAll(names, name => header.FindIndex(other => ObjectNode.SameKey(other.Trim(), name)));
        if (Array.IndexOf(columns, -1, 0, names.Length - optional) is >= 0 and var missing)
        {
            throw new InputException($"{new Origin(path, 1)}: the column {names[missing]} is missing");
        }
    }

    public delegate void RowReader(CsvReader table, in SepReader.Row row);

    /// <summary>Reads every row. Cells are then asked for by their place in <paramref name="names"/>, of which the first is the time, and some at the end may be <paramref name="optional"/>.</summary>
    public static void Read(string path, string[] names, RowReader read, CancellationToken cancellation, int optional = 0)
    {
        try
        {
            using var text = TextFile.Reading(path, () => new StreamReader(path));
            using var table = Sep.Reader(options => options with { Unescape = true, DisableColCountCheck = true }).From(text);
            CsvReader reader = new(path, table, names, optional);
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

    public bool Has(int cell) => columns[cell] >= 0;

    public ReadOnlySpan<char> Text(in SepReader.Row row, int cell) => CsvCell.Unescape(row[columns[cell]].Span.Trim());

    /// <summary>The thing of the scenario that a cell names.</summary>
    public T OneOf<T>(in SepReader.Row row, int cell, Dictionary<string, T>.AlternateLookup<ReadOnlySpan<char>> known) => known.TryGetValue(Text(row, cell), out var found)
        ? found
        : throw Error(row, $"{names[cell]}: {Spelling.Unknown("value", Text(row, cell).ToString(), known.Dictionary.Keys)}");

    public double Time(in SepReader.Row row) => latest = Number(row, 0) is var time && time >= latest ? time : throw Error(row, $"{names[0]}: the rows are not in order of time");

    public double Number(in SepReader.Row row, int cell)
    {
        var column = row[columns[cell]];
        var isNumber = mayHaveDecimalCommas
            ? double.TryParse(column.ToString().Replace(',', '.'), NumberStyles.Float, DecimalText.Culture, out var value)
            : column.TryParse(out value);
        return isNumber && double.IsFinite(value) ? value : throw Error(row, $"{names[cell]}: {Spelling.Quote(column.ToString())} is not a number");
    }

    public double Number(in SepReader.Row row, int cell, double least, double most) => Number(row, cell) is var value && value >= least && value <= most
        ? value
        : throw Error(row, $"{names[cell]}: {value} is out of range; here it must be from {least:0.###} to {most:0.###}");

    public InputException Error(in SepReader.Row row, string cause) => new($"{new Origin(path, row.LineNumberFrom)}: {cause}");
}
