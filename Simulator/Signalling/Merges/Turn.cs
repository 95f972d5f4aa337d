using TrainSim.Simulator.Timetable;

namespace TrainSim.Simulator.Signalling.Merges;

/// <summary>One trip's place in the order of one merge.</summary>
internal sealed class Turn(TripSchedule trip, int index)
{
    public TripSchedule Trip { get; } = trip;

    /// <summary>Which of the trip's passages this is.</summary>
    public int Index { get; } = index;

    public Passage Passage { get; } = trip.Plan.Passages[index];

    /// <summary>The scheduled time at the node, s, to the millisecond so that rounding cannot break a tie.</summary>
    public double Time { get; } = Math.Round(trip.TimeAt(trip.Plan.Passages[index]), 3);

    /// <summary>The place in the merge's timetable order.</summary>
    public int Order { get; set; }

    /// <summary>Null before dispatch and once the train is through.</summary>
    public TrackedTrain? Train { get; set; }

    /// <summary>Whether later trains wait for this one even if it has not asked yet.</summary>
    public bool IsReserved { get; set; } = trip.Plan.Passages[index].HasSlot;

    public long AskedAt { get; set; }

    public bool IsGranted => Train is not null && Train.FirstUngranted > Index;

    /// <summary>From the head, or else from the first stop, m.</summary>
    public double DistanceToGo => Passage.Node - (Train is { HasEntered: true } ? Train.Head : 0);
}
