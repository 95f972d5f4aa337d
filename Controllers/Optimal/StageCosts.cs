using System.Runtime.Intrinsics;
using TrainSim.Controllers.Planning;
using TrainSim.Simulator.RollingStock;

namespace TrainSim.Controllers.Optimal;

/// <summary>The cost and the constraints of one train's path, stage by stage, as docs/optimal.md writes them.</summary>
internal sealed class StageCosts<T>(
    TrainProblem problem,
    Weights weights,
    int leader,
    double penalty,
    StageModel[] models
)
    where T : struct, IQuantity<T>
{
    /// <summary>The step in speed over which the train's curves are differenced, m/s.</summary>
    private const double Nudge = 0.01;

    /// <summary>Below this speed a train's jerk is not limited, m/s.</summary>
    private const double JerkFree = 1;

    private readonly TrainType type = problem.Type;
    private readonly Trajectory path = problem.Path;

    /// <summary>The cost of a force of 1 m/s² times the inertia, over a metre.</summary>
    private readonly double work = weights.Energy * problem.Type.Inertia / Weights.JoulesAKwh;

    /// <summary>The last stage's acceleration, duration and force, as this one sees them.</summary>
    private (T Acceleration, T Duration, T Force) before;

    private Pass pass;
    private int stage;
    private double sum,
        product;

    /// <inheritdoc cref="TrainCost.Effort"/>
    public double Effort { get; private set; }

    /// <inheritdoc cref="TrainCost.Hinges"/>
    public int Hinges { get; private set; }

    private ref StageModel Model => ref models[stage];

    /// <summary>The smoothed cost. With slopes, it fills in the models too.</summary>
    public double Sum(double mu, double share)
    {
        pass = new(mu, share);
        sum = 0;
        Effort = 0;
        Hinges = 0;
        before = (T.Constant(problem.Before.Acceleration), T.Constant(problem.Before.Duration), default);
        for (stage = 0; stage < models.Length; stage++)
        {
            if (T.HasSlopes)
            {
                Model.Gradient = default;
                Model.Hessian = default;
                Model.Bend = default;
                Model.Coupling.Leader = -1;
            }

            product = 1;
            if (problem.Stages[stage].IsStand)
            {
                Stand(problem.Stages[stage]);
            }
            else
            {
                Run(problem.Stages[stage]);
            }

            for (var i = 0; stage > 0 && i < problem.Authorities.Count; i++)
            {
                KeepDistance(i);
            }

            sum -= mu * Math.Log(product);
        }

        return sum;
    }

    /// <summary>A speed as a function of v² / 2. One that is 0 is fixed.</summary>
    private static T Speed(double speed, int variable) => T.Of(speed, variable, speed > 0 ? 1 / speed : 0);

    private void Stand(in Stage stand)
    {
        var arrival = T.Of(path.Times[stage], Dual.Time);
        var wait = T.Of(path.Times[stage + 1] - path.Times[stage], Dual.Control);
        Kink(0, -(wait - stand.LeastWait), penalty);
        Kink(1, -(arrival + wait - stand.NotBefore), double.IsFinite(stand.NotBefore) ? penalty : 0);
        Kink(2, arrival - stand.DueAt, weights.Lateness(stand));

        // Other things equal, a train should leave; and one that has left the network draws nothing.
        var isLast = stage == models.Length - 1;
        Linear(weights.Waiting + (isLast ? 0.01 * weights.Delay : 0), isLast ? wait : arrival + wait - path.Times[0]);
        Linear(
            isLast && problem.EndsTrip ? weights.Energy * type.AuxiliaryPower / Weights.JoulesAKwh : 0,
            arrival - path.Times[0]
        );
        if (T.HasSlopes)
        {
            Model.Duration = new(wait.Value, wait.Slopes);
        }
    }

    private void Run(in Stage run)
    {
        var from = Speed(path.Speeds[stage], Dual.Start);
        var to = Speed(path.Speeds[stage + 1], Dual.Control);
        var start = T.Of(from.Value * from.Value / 2, Dual.Start);
        var end = T.Of(to.Value * to.Value / 2, Dual.Control);
        var mean = 0.5 * (from + to);
        var acceleration = (1 / run.Length) * (end - start);
        var duration = mean.Through(run.Length / mean.Value, -run.Length / (mean.Value * mean.Value));
        var rms = Math.Sqrt(start.Value + end.Value);
        var drag = problem.Drag(run, rms, rms);
        var force =
            acceleration
            + (start + end).Through(drag, (problem.Drag(run, rms + Nudge, rms + Nudge) - drag) / Nudge / (2 * rms));
        var traction = problem.Traction(run, mean.Value);

        Comfort(acceleration, duration, from.Value, to.Value);
        Kink(0, acceleration - problem.MaxAcceleration, penalty);
        Kink(
            1,
            force - mean.Through(traction, (problem.Traction(run, mean.Value + Nudge) - traction) / Nudge),
            penalty
        );
        Kink(2, -acceleration - run.Braking, penalty);
        if (run.IsFree)
        {
            Kink(3, (1 / run.TopSpeed) * (end - (run.TopSpeed * run.TopSpeed / 2)), penalty);
            Kink(4, (-1 / run.LowSpeed) * (end - (run.LowSpeed * run.LowSpeed / 2)), penalty);
        }

        Changes(acceleration, duration, force);
        Energy(run.Length, force, mean);
        before.Acceleration = acceleration.Shifted();
        before.Duration = duration.Shifted();
        before.Force = force.Shifted();
    }

    /// <summary>½ a² τ is a square over a concave function, and so convex; its Hessian is exact.</summary>
    private void Comfort(T acceleration, T duration, double from, double to)
    {
        var rate = acceleration.Value;
        var time = duration.Value;
        var price = weights.Comfort * rate * rate / 2;
        sum += price * time;
        Effort += price * time;
        if (T.HasSlopes)
        {
            double Bend(double speed) => speed > 0 ? time / ((from + to) * speed * speed * speed) : 0;
            Model.Duration = new(time, duration.Slopes);
            Model.Bend = (Bend(from), Bend(to));
            Model.Gradient += (weights.Comfort * rate * time * acceleration.Slopes) + (price * duration.Slopes);
            Model.Stiffen(weights.Comfort * time, acceleration.Slopes + (rate / time * duration.Slopes));
            Model.BendBy(price, isWhole: false);
        }
    }

    /// <summary>
    /// Jerk and mode changes. The train keeps its own jerk limit whatever is planned, so where that and the brake
    /// conflict, jerk gives way.
    /// </summary>
    private void Changes(T acceleration, T duration, T force)
    {
        if (
            double.IsFinite(type.MaxJerk)
            && (stage == 0 ? path.Speeds[0] >= JerkFree : !problem.Stages[stage - 1].IsStand)
        )
        {
            var most = type.MaxJerk / 2 * (duration + before.Duration);
            Kink(5, acceleration - before.Acceleration - most, penalty / 1000);
            Kink(6, before.Acceleration - acceleration - most, penalty / 1000);
        }

        if (weights.ModeChanges > 0 && stage > 0 && !problem.Stages[stage - 1].IsStand)
        {
            var swing = force - before.Force;
            Kink(7, swing, 2 * weights.ModeChanges);
            Linear(-weights.ModeChanges, swing);
            Effort += weights.ModeChanges * Math.Abs(swing.Value);
        }
    }

    /// <summary>
    /// Piecewise linear in force: friction returns nothing, regeneration some, and traction costs most.
    /// </summary>
    private void Energy(double length, T force, T mean)
    {
        if (work > 0)
        {
            var returned = type.RegenEfficiency * weights.Receptivity;
            var regeneration = type.RegenerationAt(mean.Value) / type.Inertia;
            Linear(work * length * returned, force);
            Kink(8, force, work * length * ((1 / type.TractionEfficiency) - returned));
            Kink(
                9,
                -force
                    - mean.Through(
                        regeneration,
                        ((type.RegenerationAt(mean.Value + Nudge) / type.Inertia) - regeneration) / Nudge
                    ),
                work * length * returned
            );
            Effort += work * length * Math.Max(0, force.Value);
        }
    }

    /// <summary>In tens of metres, which are worth about a second each.</summary>
    private void KeepDistance(int index)
    {
        var authority = problem.Authorities[index];
        var time = path.Times[stage];
        var speed = Speed(path.Speeds[stage], Dual.Start);
        var (place, wallSpeed, gearing) = authority.At(time);
        var excess =
            0.1
            * (
                speed.Through(problem.Reach(stage, speed.Value), problem.Stages[stage].Gap.SlopeAt(speed.Value))
                - T.Of(place, Dual.Time, wallSpeed)
            );
        var isCoupled = index == 0 && leader >= 0;
        Kink(10 + index, isCoupled ? T.Constant(excess.Value) : excess, penalty);
        if (isCoupled && T.HasSlopes)
        {
            Model.Coupling = (
                leader,
                Model.Terms[10].Slope,
                Model.Terms[10].Stiffness,
                excess.Slopes,
                -0.1 * gearing * LeaderSlopes(authority.Path, time)
            );
        }
    }

    /// <summary>
    /// How a leader's place at a time depends on its state at the end of the stage that it is then in.
    /// </summary>
    private static Vector256<double> LeaderSlopes(Trajectory ahead, double time)
    {
        var current = ahead.StageAt(time);
        if (current == ahead.Last || ahead.IsStand(current) || time < ahead.Times[0])
        {
            return Dual.Of(0, Dual.Time, current == ahead.Last ? -ahead.At(time).Speed : 0).Slopes;
        }

        // Its place is x′ − v′ s + a s² / 2, s seconds before that end.
        var early = ahead.Times[current + 1] - time;
        var end = ahead.Speeds[current + 1];
        var byRate = early * early / (2 * (ahead.Places[current + 1] - ahead.Places[current]));
        return Vector256.Create(-ahead.At(time).Speed, -byRate, end > 0 ? byRate - (early / end) : 0, 0);
    }

    private void Linear(double price, T amount)
    {
        sum += price * amount.Value;
        if (T.HasSlopes)
        {
            Model.Gradient += price * amount.Slopes;
        }
    }

    private void Kink(int slot, in T excess, double weight)
    {
        if (weight > 0)
        {
            var (over, under) = Hinge.Split(excess.Value, weight, pass.Mu);
            sum += weight * over;
            product *= over * under * weight * pass.PerMu;
            Hinges++;
            if (T.HasSlopes)
            {
                ref var hinge = ref Model.Terms[slot];
                hinge.Move(excess.Value, weight, pass.Mu, pass.Share, over, under);
                Model.Gradient += hinge.Slope * excess.Slopes;
                Model.Stiffen(hinge.Stiffness, excess.Slopes);
            }
        }
    }

    private readonly record struct Pass(double Mu, double Share)
    {
        public double PerMu { get; } = 1 / Mu;
    }
}
