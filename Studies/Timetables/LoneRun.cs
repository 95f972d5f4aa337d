using TrainSim.Scenarios.Files;
using TrainSim.Simulator.Metrics;
using TrainSim.Simulator.Protection;
using TrainSim.Simulator.Timetable;
using TrainSim.Studies.Runs;

namespace TrainSim.Studies.Timetables;

/// <summary>
/// One trip with given run times, simulated alone, as a rule on an ideal supply, under the scenario's policy.
/// </summary>
internal sealed class LoneRun
{
    public LoneRun(
        LoadedScenario loaded,
        Service service,
        IEnumerable<long> runs,
        CancellationToken cancellation,
        bool isSupplied = false
    )
    {
        CommandGrid grid = new(loaded.Scenario.Signalling.CommandInterval);
        var scenario = loaded.Scenario.WithOnly(
            service with
            {
                RunTimes = [.. runs.Select(grid.Seconds)],
                Trips = [service.Trips[0] with { Departure = 0, RunTimes = null }],
            }
        ) with
        {
            Supply = isSupplied ? loaded.Scenario.Supply : null,
        };
        List<(int Track, double Along, double Demand)> steps = [];
        Recording recording = new(step =>
            steps.Add((step.Track.Edge.Conductor, step.Track.Edge.FeedAt(step.Position).Along, step.Demand))
        );
        if (new SingleRun(loaded with { Scenario = scenario }, cancellation).Simulate(recording).Cause is { } cause)
        {
            throw new StudyException($"even a lone train does not get through: {cause}");
        }

        var calls = recording.Trips[0].Calls;
        Legs =
        [
            .. calls.Zip(calls.Skip(1), (from, to) => steps[(int)from.Departure!.Value..((int)to.Arrival!.Value + 1)]),
        ];
        Energies =
        [
            .. Legs.Select(leg =>
                leg.SkipLast(1).Sum(step => step.Demand - service.Train.AuxiliaryPower)
                * grid.Interval
                / RunMetrics.JoulesAKwh
            ),
        ];
    }

    /// <summary>
    /// For each leg, where the head is and what it asks of the line, W, at each tick from departure to arrival.
    /// </summary>
    public List<(int Track, double Along, double Demand)>[] Legs { get; }

    /// <summary>Net, and without the auxiliaries, kWh.</summary>
    public double[] Energies { get; }
}
