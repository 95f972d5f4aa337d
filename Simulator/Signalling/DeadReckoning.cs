using System.Numerics;
using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Radio;
using TrainSim.Simulator.Timetable;

namespace TrainSim.Simulator.Signalling;

/// <summary>
/// Bounds where a train will be when the next command reaches it, by replaying the commands sent since its last
/// report on a train that never lacks traction. With a fresh report and no latency that is the report itself.
/// </summary>
internal sealed class DeadReckoning
{
    private readonly ServicePlan plan;
    private readonly int latency;
    private readonly bool radioCanFail;

    /// <summary>The commands of recent ticks, as a ring.</summary>
    private readonly Command[] sent;

    public DeadReckoning(ServicePlan plan, SignallingSettings settings, bool radioCanFail)
    {
        (this.plan, this.radioCanFail, latency) = (plan, radioCanFail, settings.LatencyTicks);
        sent = new Command[BitOperations.RoundUpToPowerOf2((uint)((2 * latency) + settings.TimeoutTicks + 2))];
        Array.Fill(sent, Command.Unrestricted);
    }

    /// <summary>The most acceleration that a command draws from a train.</summary>
    public static double Response(ServicePlan plan, in Motion motion, in Command command) =>
        plan.Course.Handling.Follow(motion, Math.Min(command.Speed, plan.Service.Train.MaxSpeed), command.Rate);

    public void Remember(long tick, in Command command) => sent[Slot(tick)] = command;

    public Command SentAt(long tick) => sent[Slot(tick)];

    public Motion Predict(in TrainReport report, double head, long now)
    {
        Motion motion = new(head, report.Speed, report.Acceleration);
        for (var tick = report.Tick; tick < now + latency; tick++)
        {
            var acceleration = Response(plan, motion, sent[Slot(tick - latency)]);
            if (radioCanFail)
            {
                // Any command since the one that the train reported may be the last that got through.
                acceleration = Math.Max(acceleration, Response(plan, motion, report.Command));
                for (var earlier = report.Tick; earlier < tick; earlier++)
                {
                    acceleration = Math.Max(acceleration, Response(plan, motion, sent[Slot(earlier - latency)]));
                }
            }

            motion = motion.After(acceleration, plan.Grid.Interval);
        }

        return motion;
    }

    private int Slot(long tick) => (int)(tick & (sent.Length - 1));
}
