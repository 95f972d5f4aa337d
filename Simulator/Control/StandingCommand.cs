using System.Runtime.CompilerServices;
using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Interlocking;
using TrainSim.Simulator.Protection;
using TrainSim.Simulator.Tracking;

namespace TrainSim.Simulator.Control;

/// <summary>
/// What the vital layer last made of a wish for a train on one movement. That stands while the train runs clear and
/// nothing is wished, and while neither the train, its authority nor the wish has changed.
/// </summary>
/// <param name="train">The train.</param>
/// <param name="replacement">Takes the place of the movement's signalling, if given. It is asked every time.</param>
internal sealed class StandingCommand(SignalledTrain train, VitalLayer? replacement)
{
    private readonly TrackedTrain tracked = train.Tracked;
    private readonly VitalLayer vital = replacement ?? train.Tracked.Movement.Signalling;
    private readonly double horizon = train.Tracked.Movement.SafeDistance.Horizon;
    private Command command;

    // What the command was decided from.
    private Situation situation;
    private Wish wished;
    private bool wasClear;

    /// <summary>False until the first decision, and always under a replacement.</summary>
    private bool canStand;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Command For(in Wish wish)
    {
        var isClear = wish.IsUnrestricted && train.Authority.End - tracked.Estimate.Distance >= horizon;
        var stands = canStand && ((isClear && wasClear) || IsAsBefore(wish));
        if (!stands)
        {
            Decide(wish);
            wasClear = isClear;
        }

        return ref command;
    }

    private bool IsAsBefore(in Wish wish) =>
        tracked.Estimate == situation.Motion
        && tracked.Rearmost == situation.Rearmost
        && tracked.Likely == situation.Likely
        && train.Authority == situation.Authority
        && wish == wished;

    private void Decide(in Wish wish)
    {
        wished = wish;
        situation = new(tracked.Estimate, tracked.Rearmost, train.Authority)
        {
            Likely = tracked.Likely,
            Commanded = tracked.Report.Command.Speed,
        };
        command = vital.Decide(situation, wish.Request);
        canStand = replacement is null;
    }
}
