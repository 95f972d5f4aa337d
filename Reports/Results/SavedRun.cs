using System.Globalization;
using nietras.SeparatedValues;
using TrainSim.Scenarios.Documents;
using TrainSim.Scenarios.Files;
using TrainSim.Scenarios.Quantities;
using TrainSim.Simulator;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Reports.Results;

/// <summary>What figures need of a row of trajectories.csv. SI units.</summary>
internal readonly record struct Sample(double Time, double Distance, double Speed, bool IsHeld);

/// <summary>A run's folder, read back.</summary>
internal sealed class SavedRun(string folder, LoadedScenario loaded)
{
    public Scenario Scenario { get; } = loaded.Scenario;

    /// <summary>The unit in which the scenario gives its speed limits, which is the one that its readers think in.</summary>
    public Unit SpeedUnit { get; } = Unit.Named(new Field(loaded.Document)["network"]["lines"].Items[0]["speedLimits"].Items[0].Items[1].Text.Split(' ')[^1]);

    /// <summary>Why the run ended early, in a sentence; null if it did not.</summary>
    public string? Breakdown { get; private init; }

    public static SavedRun Open(string folder)
    {
        if (!File.Exists(Path.Combine(folder, ResultFiles.Trajectories)))
        {
            throw new InputException(
                !Directory.Exists(folder) ? $"{folder}: there is no such folder"
                : File.Exists(Path.Combine(folder, ResultFiles.Summary)) ? $"{folder}: there is no {ResultFiles.Trajectories}; run the scenario again without --summary-only"
                : $"{folder}: there is no {ResultFiles.Trajectories}; give the folder of one run, such as results/bart-peak/nominal");
        }

        var breakdown = Summary.ReadBreakdown(TextFile.Read(Path.Combine(folder, ResultFiles.Summary)));
        var file = ScenarioFile.Open(Path.Combine(folder, ResultFiles.Scenario));
        return new(folder, file.Load(file.Names.First())) { Breakdown = breakdown };
    }

    /// <summary>Streams trajectories.csv. Each trip is asked once who wants its rows; those of a trip that nobody wants are not parsed.</summary>
    public void ReadTrajectories(Func<Service, string, Action<Sample>?> readerOf, CancellationToken cancellation)
    {
        var path = Path.Combine(folder, ResultFiles.Trajectories);
        var readers = Scenario.Services.SelectMany(service => service.Trips.Select(trip => (trip.Id, readerOf(service, trip.Id)))).ToDictionary();
        try
        {
            using var table = Sep.Reader(options => options with { Unescape = true, DisableColCountCheck = true, Trim = SepTrim.All }).From(new StreamReader(path));
            ReadRows(table, path, readers.GetAlternateLookup<ReadOnlySpan<char>>(), cancellation);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException or NotSupportedException or ArgumentException)
        {
            throw new InputException($"{path}: cannot be read: {error.Message}");
        }
    }

    private static void ReadRows(SepReader table, string path, Dictionary<string, Action<Sample>?>.AlternateLookup<ReadOnlySpan<char>> readers, CancellationToken cancellation)
    {
        List<string> header = [.. table.IsEmpty ? [] : table.Header.ColNames];
        int Column(string name) => header.FindIndex(other => ObjectNode.SameKey(other, name)) is >= 0 and var index
            ? index
            : throw new InputException($"{new Origin(path, 1)}: the column {name} is missing");
        var (time, trip, distance, speed, limit) = (Column("time_s"), Column("trip"), Column("distance_m"), Column("speed_mps"), Column("limited_by"));
        var latest = double.NegativeInfinity;
        foreach (var row in table)
        {
            cancellation.ThrowIfCancellationRequested();
            if (row.Span.TrimStart(",;\t \"").IsEmpty)
            {
                continue;
            }

            if (row.ColCount <= Math.Max(Math.Max(time, trip), Math.Max(Math.Max(distance, speed), limit)))
            {
                throw Error(row, "the row is cut short");
            }

            if (!readers.TryGetValue(CsvCell.Unescape(row[trip].Span), out var reader))
            {
                throw Error(row, $"trip: {Spelling.Quote(row[trip].ToString())} is not a trip of {ResultFiles.Scenario}");
            }

            if (reader is not null)
            {
                Sample sample = new(Number(row, time), Number(row, distance), Number(row, speed), row[limit].Span is "hold");
                latest = sample.Time >= latest ? sample.Time : throw Error(row, "time_s: the rows are not in order of time");
                reader(sample);
            }
        }

        InputException Error(in SepReader.Row row, string cause) => new($"{new Origin(path, row.LineNumberFrom)}: {cause}");

        // A spreadsheet that saves the table again may leave decimal commas.
        double Number(in SepReader.Row row, int column) =>
            (double.TryParse(row[column].Span, NumberStyles.Float, DecimalText.Culture, out var value)
                || double.TryParse(row[column].ToString().Replace(',', '.'), NumberStyles.Float, DecimalText.Culture, out value)) && double.IsFinite(value)
                ? value
                : throw Error(row, $"{header[column]}: {Spelling.Quote(row[column].ToString())} is not a number");
    }
}
