using System.Numerics.Tensors;
using System.Runtime.Intrinsics;

namespace TrainSim.Controllers.Optimal;

/// <summary>
/// Finds the Newton step of several trains at once, in time proportional to their stages. The stages of all trains are
/// put in order of their starts. The state is then three numbers a train (its time, and v² / 2 at its last two nodes),
/// each stage changes one train's, and a follower's safe distance depends on that state alone.
/// </summary>
internal sealed class Riccati
{
    /// <summary>
    /// No v² / 2 falls below this share of itself in one step. Near rest, time is far from linear in it.
    /// </summary>
    private const double DeepestFall = 0.1;

    private readonly TrainCost[] trains;
    private readonly (int Train, int Stage)[] order;
    private readonly (double[] Times, double[] Speeds)[] saved;

    /// <summary>The index of the stage's control, after the state.</summary>
    private readonly int control;

    /// <summary>
    /// The cost to go as a quadratic in the state and the control: its Hessian, row by row, and its gradient.
    /// </summary>
    private readonly double[] hessian,
        gradient;

    /// <summary>For each stage in order, its control's change for each of the state's, and then for none.</summary>
    private readonly double[] gains;

    public Riccati(TrainCost[] trains)
    {
        this.trains = trains;
        control = 3 * trains.Length;
        order = new (int, int)[trains.Sum(train => train.Models.Length)];
        saved = [.. trains.Select(train => (new double[train.Models.Length + 1], new double[train.Models.Length + 1]))];
        hessian = new double[Size * Size];
        gradient = new double[Size];
        gains = new double[Size * order.Length];
    }

    private int Size => control + 1;

    /// <summary>Works out the step from the present paths. Returns how fast the cost falls along it.</summary>
    public double Solve()
    {
        Arrange();
        Array.Clear(hessian);
        Array.Clear(gradient);
        var fall = 0.0;
        for (var i = order.Length - 1; i >= 0; i--)
        {
            var (train, index) = order[i];
            ref readonly var stage = ref trains[train].Problem.Stages[index];
            ref var model = ref trains[train].Models[index];
            if (!stage.IsStand)
            {
                // Where being later would pay, the true curvature is negative; a little of the opposite keeps the step
                // short.
                var price = gradient[3 * train];
                model.BendBy(price > 0 ? price : -0.3 * price, isWhole: true);
            }

            StepBack(3 * train, model.Duration.Slopes, stage.IsStand);
            Add(3 * train, model);
            fall += Eliminate(gains.AsSpan(i * Size, Size), stage.IsFree);
        }

        return fall;
    }

    /// <summary>
    /// Moves the paths by a share of the step. Each control answers the state as it truly turns out, which corrects for
    /// time's curvature.
    /// </summary>
    public void Take(double share)
    {
        Span<double> change = stackalloc double[control];
        for (var i = 0; i < order.Length; i++)
        {
            var (train, index) = order[i];
            var row = gains.AsSpan(i * Size, Size);
            var step = share * row[control];
            for (var j = 0; j < control; j++)
            {
                step += row[j] * change[j];
            }

            var path = trains[train].Problem.Path;
            ref readonly var stage = ref trains[train].Problem.Stages[index];
            var (times, speeds) = saved[train];
            var energy = speeds[index + 1] * speeds[index + 1] / 2;
            var gained = stage.IsStand ? 0 : Math.Max(step, (DeepestFall - 1) * energy);
            path.Speeds[index + 1] = gained == 0 ? speeds[index + 1] : Math.Sqrt(2 * (energy + gained));
            path.Times[index + 1] =
                path.Times[index]
                + (
                    stage.IsStand
                        ? Math.Max(0, times[index + 1] - times[index] + step)
                        : 2 * stage.Length / (path.Speeds[index] + path.Speeds[index + 1])
                );
            (change[3 * train], change[(3 * train) + 1], change[(3 * train) + 2]) = (
                path.Times[index + 1] - times[index + 1],
                change[(3 * train) + 2],
                gained
            );
        }
    }

    /// <summary>Puts the paths back as they were when the step was worked out.</summary>
    public void Undo()
    {
        foreach (var (i, train) in trains.Index())
        {
            saved[i].Times.CopyTo(train.Problem.Path.Times, 0);
            saved[i].Speeds.CopyTo(train.Problem.Path.Speeds, 0);
        }
    }

    /// <summary>Merges the trains' stages by time. In a tie the leader goes first.</summary>
    private void Arrange()
    {
        Span<int> next = stackalloc int[trains.Length];
        foreach (var (i, train) in trains.Index())
        {
            train.Problem.Path.Times.CopyTo(saved[i].Times, 0);
            train.Problem.Path.Speeds.CopyTo(saved[i].Speeds, 0);
        }

        foreach (ref var entry in order.AsSpan())
        {
            var first = -1;
            for (var i = 0; i < trains.Length; i++)
            {
                first =
                    next[i] < trains[i].Models.Length
                    && (first < 0 || saved[i].Times[next[i]] < saved[first].Times[next[first]])
                        ? i
                        : first;
            }

            entry = (first, next[first]++);
        }
    }

    /// <summary>
    /// Turns the cost to go after a train's stage into a function of the state before it, and the control.
    /// </summary>
    private void StepBack(int own, Vector256<double> duration, bool isStand)
    {
        var byStart = duration[Dual.Start];
        var byControl = duration[Dual.Control];
        var size = Size;
        void Carry(double[] values, int first, int stride)
        {
            var time = values[first + (own * stride)];
            var before = values[first + ((own + 1) * stride)];
            var start = values[first + ((own + 2) * stride)];
            values[first + ((own + 1) * stride)] = 0;
            values[first + ((own + 2) * stride)] = (byStart * time) + before;
            values[first + (control * stride)] = (byControl * time) + (isStand ? 0 : start);
        }

        for (var row = 0; row < control; row++)
        {
            Carry(hessian, row * size, 1);
        }

        for (var column = 0; column < size; column++)
        {
            Carry(hessian, column, size);
        }

        Carry(gradient, 0, 1);
    }

    private void Add(int own, in StageModel model)
    {
        ReadOnlySpan<int> local = [own, own + 1, own + 2, control];
        for (var i = 0; i < local.Length; i++)
        {
            gradient[local[i]] += model.Gradient[i];
            for (var j = 0; j < local.Length; j++)
            {
                hessian[(local[i] * Size) + local[j]] += model.Hessian[i][j];
            }
        }

        if (model.Coupling is (>= 0 and var leader, var slope, var stiffness, var ours, var theirs))
        {
            ReadOnlySpan<int> both = [own, own + 2, 3 * leader, (3 * leader) + 1, (3 * leader) + 2];
            ReadOnlySpan<double> slopes = [ours[Dual.Time], ours[Dual.Start], theirs[0], theirs[1], theirs[2]];
            for (var i = 0; i < both.Length; i++)
            {
                gradient[both[i]] += slope * slopes[i];
                for (var j = 0; j < both.Length; j++)
                {
                    hessian[(both[i] * Size) + both[j]] += stiffness * slopes[i] * slopes[j];
                }
            }
        }
    }

    /// <summary>Chooses the control for every state, which leaves a quadratic in the state alone.</summary>
    private double Eliminate(Span<double> gain, bool isFree)
    {
        var last = hessian.AsSpan(control * Size, Size);
        gain.Clear();
        if (!isFree || !(last[control] > 0))
        {
            return 0;
        }

        gain[control] = -gradient[control] / last[control];
        for (var row = 0; row < control; row++)
        {
            gain[row] = -last[row] / last[control];
            gradient[row] += gain[row] * gradient[control];
            if (gain[row] != 0)
            {
                var entries = hessian.AsSpan(row * Size, control);
                TensorPrimitives.MultiplyAdd(last[..control], gain[row], entries, entries);
            }
        }

        return -gain[control] * gradient[control];
    }
}
