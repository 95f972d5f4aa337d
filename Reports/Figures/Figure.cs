using TrainSim.Reports.Drawing;
using TrainSim.Reports.Results;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Reports.Figures;

/// <summary>A figure of one corridor, made from the rows of a saved run.</summary>
internal abstract class Figure(SavedRun run, FigureRequest request)
{
    public Corridor Corridor { get; } = new(run.Scenario, request);

    /// <summary>Whether no train came into the picture.</summary>
    public abstract bool IsEmpty { get; }

    protected SavedRun Run { get; } = run;

    protected FigureRequest Request { get; } = request;

    /// <summary>Makes figures in one pass over the run's rows.</summary>
    public static List<Figure> Read(SavedRun run, IEnumerable<FigureKind> kinds, FigureRequest request, CancellationToken cancellation)
    {
        List<Figure> figures = [.. kinds.Select<FigureKind, Figure>(kind => kind == FigureKind.Speed ? new SpeedFigure(run, request) : new TimeDistanceFigure(run, request))];
        run.ReadTrajectories((service, trip) => figures.Aggregate((Action<Sample>?)null, (all, figure) => all + figure.Follow(service, trip)), cancellation);
        return figures;
    }

    public abstract Sheet Draw();

    /// <summary>A sheet that says which run it shows, and then how to read it or, more pressing, that the run ended early.</summary>
    protected Sheet NewSheet(string title, string explanation, int height) => new(
        title, new($"Scenario {Run.Scenario.Name}, policy {Run.Scenario.Policy}. {Run.Breakdown ?? explanation}", 13, Run.Breakdown is null ? Colours.Muted : Colours.Alarm), height);

    /// <summary>Returns what takes a trip's rows, or null if the trip is not in this figure.</summary>
    protected abstract Action<Sample>? Follow(Service service, string trip);

    /// <summary>A row just outside the period is kept, so that lines run to the frame.</summary>
    protected bool IsInPeriod(in Sample sample) =>
        !(sample.Time < Request.From - Run.Scenario.Signalling.CommandInterval) && !(sample.Time > Request.Until + Run.Scenario.Signalling.CommandInterval);
}
