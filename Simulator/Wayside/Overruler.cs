using TrainSim.Simulator.Control;
using TrainSim.Simulator.Dispatching;
using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Records;

namespace TrainSim.Simulator.Wayside;

/// <summary>
/// A policy may keep a train standing for one ahead, not knowing that this in turn waits for the track that the first is on.
/// So a train that stands by a policy's wish, in the way of another's route, is sent on after a while.
/// </summary>
internal sealed class Overruler(TrafficPicture picture, IEventLog log)
{
    /// <summary>s.</summary>
    private const double Patience = 60;

    private readonly long patience = picture.Grid.Ticks(Patience);

    /// <summary>Since when each has been kept so: as of the last cycle, and as of this one.</summary>
    private Dictionary<DispatchedTrain, long> keptSince = new(16);
    private Dictionary<DispatchedTrain, long> stillKept = new(16);

    public void Apply(List<DispatchedTrain> awaited, long tick)
    {
        if (awaited.Count == 0 && keptSince.Count == 0)
        {
            return;
        }

        foreach (var train in awaited)
        {
            var since = keptSince.GetValueOrDefault(train, tick);
            var isOverruled = tick - since >= patience;
            if (isOverruled ? picture.Has(train.Tracked) : IsKeptByPolicy(train))
            {
                stillKept.Add(train, since);
                Overrule(train, tick - since, tick);
            }
        }

        (keptSince, stillKept) = (stillKept, keptSince);
        stillKept.Clear();
    }

    private bool IsKeptByPolicy(DispatchedTrain train) =>
        picture.Has(train.Tracked)
        && train.Tracked.Report is { Speed: 0, IsHalted: false, Command.Reason: LimitedBy.Policy };

    private void Overrule(DispatchedTrain train, long kept, long tick)
    {
        if (kept >= patience)
        {
            picture[train.Tracked].Wish = Wish.Unrestricted;
        }

        if (kept == patience)
        {
            var zone = train.Tracked.Stretch.Zone.Name;
            log.Add(
                new(
                    picture.Grid.Seconds(tick),
                    EventKind.Overruled,
                    train.Tracked.Name,
                    zone,
                    "another train waits for its track"
                )
            );
        }
    }
}
