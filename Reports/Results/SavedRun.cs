using nietras.SeparatedValues;
using TrainSim.PowerModel.Feeding;
using TrainSim.Scenarios.Documents;
using TrainSim.Scenarios.Files;
using TrainSim.Simulator;
using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Reports.Results;

/// <summary>What figures need of a row of trajectories.csv. SI units; the voltage is 0 on an ideal supply.</summary>
internal readonly record struct Sample(
    double Time, double Distance, double Speed, double Acceleration, double Force, LimitedBy LimitedBy, double Demand, double Power, double Voltage);

/// <summary>A run's folder, read back.</summary>
internal sealed class SavedRun(string folder, LoadedScenario loaded) : DrawnRun(loaded)
{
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
        var readers = Scenario.Services.SelectMany(service => service.Trips.Select(trip => (trip.Id, readerOf(service, trip.Id)))).ToDictionary();
        var (byTrip, reasons) = (readers.GetAlternateLookup<ReadOnlySpan<char>>(), Enum.GetValues<LimitedBy>().ToDictionary(Words.For).GetAlternateLookup<ReadOnlySpan<char>>());
        string[] columns = ["time_s", "trip", "distance_m", "speed_mps", "acceleration_mps2", "force_n", "limited_by", "demand_w", "power_w", "voltage_v"];
        void Read(CsvReader table, in SepReader.Row row) => table.OneOf(row, 1, byTrip)?.Invoke(new(
            table.Time(row), table.Number(row, 2), table.Number(row, 3), table.Number(row, 4), table.Number(row, 5), table.OneOf(row, 6, reasons),
            table.Number(row, 7), table.Number(row, 8), Scenario.Supply is null ? 0 : table.Number(row, 9)));
        if (readers.Values.Any(reader => reader is not null))
        {
            CsvReader.Read(Path.Combine(folder, ResultFiles.Trajectories), columns, Read, cancellation);
        }
    }

    /// <summary>Streams substations.csv in the same way, as times and powers.</summary>
    public void ReadSubstations(Func<Substation, Action<double, double>?> readerOf, CancellationToken cancellation)
    {
        var readers = (Scenario.Supply?.Substations ?? []).ToDictionary(substation => substation.Id, readerOf);
        var byId = readers.GetAlternateLookup<ReadOnlySpan<char>>();
        void Read(CsvReader table, in SepReader.Row row) => table.OneOf(row, 1, byId)?.Invoke(table.Time(row), table.Number(row, 2) * table.Number(row, 3));
        if (readers.Values.Any(reader => reader is not null))
        {
            CsvReader.Read(Path.Combine(folder, ResultFiles.Substations), ["time_s", "substation", "voltage_v", "current_a"], Read, cancellation);
        }
    }
}
