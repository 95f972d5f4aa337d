using TrainSim.Reports.Results;
using TrainSim.Simulator.Metrics;
using TrainSim.Simulator.Timetable;
using TrainSim.Simulator.Track;

namespace TrainSim.Reports.Figures;

/// <summary>Finds where the rows of one trip, or one empty run, lie on a corridor.</summary>
internal abstract class Follower
{
    /// <summary>It may grow with each row. On a ring a train is on several at once, one for each lap.</summary>
    public List<Pass> Passes { get; } = [];

    public abstract void MoveTo(in Sample row);

    /// <summary>Whether the head is away from all of its trip's marks.</summary>
    public abstract bool IsOutsideStations(in Sample row);
}

/// <summary>For a trip that can only take its service's path, so that the distance run says where it is.</summary>
internal sealed class PathFollower : Follower
{
    private readonly TrackPath path;
    private readonly List<SharedTrack> shared;

    public PathFollower(Service service, List<SharedTrack> shared)
    {
        path = service.Path;
        this.shared = shared;
        Passes.AddRange(
            shared.Select(track => new Pass(1, service.Train.Length)
            {
                Low = track.Start + track.Offset,
                High = track.End + track.Offset,
            })
        );
    }

    public override void MoveTo(in Sample row)
    {
        for (var i = 0; i < shared.Count; i++)
        {
            Passes[i].Head = row.Distance + shared[i].Offset;
        }
    }

    public override bool IsOutsideStations(in Sample row) => StopRule.IsOutsideStations(path, row.Distance);
}

/// <summary>
/// Goes by each row's line and chainage, which hold whatever tracks the train was given and wherever it started.
/// </summary>
internal sealed class PlaceFollower(Service service, Projection projection) : Follower
{
    /// <summary>
    /// Lines that lie side by side differ a little in length, so a head may jump this far where two meet, m.
    /// </summary>
    private const double LongestJump = 200;

    /// <summary>As in <see cref="StopRule.IsOutsideStations"/>, m.</summary>
    private const double AtMark = 25;

    private double? lastDistance;

    public override void MoveTo(in Sample row)
    {
        var run = row.Distance - (lastDistance ?? row.Distance);
        foreach (var pass in Passes)
        {
            pass.IsOver |= pass.IsClearOf(pass.Low, pass.High, LongestJump);
            pass.Head += pass.Sign * run;
        }

        foreach (var placement in projection.Of(row.Place.Line))
        {
            if (placement.Holds(row.Place.Chainage))
            {
                Enter(placement, row.Place);
            }
        }

        lastDistance = row.Distance;
    }

    /// <summary>A diverted trip calls at other marks than were planned, so any of its service's will do.</summary>
    public override bool IsOutsideStations(in Sample row)
    {
        var head = row.Place;
        var marks =
            from berth in service.Berths.SelectMany(berths => berths)
            where berth.Track.Line == head.Line && berth.Track.Direction == head.Direction
            select berth.Track.Chainage(berth.Mark);
        return row.Distance > AtMark && marks.All(mark => Math.Abs(mark - head.Chainage) > AtMark);
    }

    private void Enter(Placement placement, HeadPlace place)
    {
        var head = placement.At(place.Chainage);
        var sign = placement.SignOf(place.Direction);
        var pass = Continued(sign, head) ?? Begin(sign, head);
        pass.Head = head;
        pass.Low = Math.Min(pass.Low, placement.Start);
        pass.High = Math.Max(pass.High, placement.End);
    }

    private Pass? Continued(int sign, double head)
    {
        foreach (var pass in Passes)
        {
            if (!pass.IsOver && pass.Sign == sign && Math.Abs(pass.Head - head) < LongestJump)
            {
                return pass;
            }
        }

        return null;
    }

    /// <summary>A train that starts on the corridor is drawn whole, even if its tail hangs over a line's end.</summary>
    private Pass Begin(int sign, double head)
    {
        var tail = lastDistance is null ? head - (sign * service.Train.Length) : head;
        Passes.Add(new(sign, service.Train.Length) { Low = Math.Min(head, tail), High = Math.Max(head, tail) });
        return Passes[^1];
    }
}
