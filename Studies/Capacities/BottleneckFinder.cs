using TrainSim.Reports.Capacities;

namespace TrainSim.Studies.Capacities;

/// <summary>Tells which part of a line that is worked out and back limits it, and what occupies that part.</summary>
internal sealed class BottleneckFinder(TrialBench bench, LineStudy line, List<OneWayStudy> directions)
{
    /// <param name="least">The line's least headway, ticks.</param>
    public (Bottleneck Bottleneck, List<Holding> Holdings) At(long least)
    {
        var terminal = line.Terminals.MaxBy(each => each.Least);
        var direction = directions.MaxBy(each => each.Least);
        var ofTerminal = terminal?.Least ?? 0;
        var ofDirection = direction?.Least ?? 0;
        if (line.MustCross && least > Math.Max(ofTerminal, ofDirection))
        {
            return OnSingleTrack(least);
        }

        return ofTerminal >= ofDirection ? At(terminal!, least) : On(direction!, least);
    }

    private static (Bottleneck, List<Holding>) On(OneWayStudy direction, long least)
    {
        var bottleneck = direction.Bottleneck;
        return (bottleneck, [.. new OccupationRecorder(direction.At(least).Run).Following(bottleneck.Stop)]);
    }

    private (Bottleneck, List<Holding>) At(TerminalStudy terminal, long least)
    {
        OccupationRecorder recorder = new(terminal.Prepare(least, terminal.LeastExtra(least) ?? 0));
        List<Holding> holdings = [.. recorder.Terminal()];
        var busiest = new Occupation(holdings, bench.Grid.Seconds(least)).Busiest;
        var cause =
            $"trains cannot turn back any faster at {terminal.Station.Name}, where the busiest part is {busiest}";
        return (new(terminal.Station.Id, cause), holdings);
    }

    private (Bottleneck, List<Holding>) OnSingleTrack(long least)
    {
        OccupationRecorder recorder = new(line.At(least).Trial.Run);
        var section = line.Sections.MaxBy(each => recorder.Sections([each]).Sum(holding => holding.Duration))!;
        var turnsIn = new[] { line.Far, line.Near }.FirstOrDefault(end => CrossingPlanner.TurnsBackIn(section, end));
        var cause = $"a train waits for one coming the other way on the single line {section.Name}";
        return (new(turnsIn?.Outward.Destination().Id ?? section.Place, cause), [.. recorder.Sections(line.Sections)]);
    }
}
