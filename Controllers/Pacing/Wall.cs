using TrainSim.Simulator.Control;

namespace TrainSim.Controllers.Pacing;

/// <summary>
/// Where the nearest tail or closed merge will be, second by second from now, and the gap that protection keeps to it.
/// SI units.
/// </summary>
internal sealed class Wall
{
    /// <summary>Nothing is planned further ahead than this, s.</summary>
    public const int Horizon = 900;

    private readonly double[] places = new double[Horizon];
    private GapCurve gap;

    /// <summary>The seconds for which there is a wall.</summary>
    public int Length { get; private set; }

    public double this[int second] => second < Length - 1 ? places[second] : double.PositiveInfinity;

    public double At(double seconds)
    {
        var second = (int)seconds;
        return seconds < Length - 1
            ? double.Lerp(places[second], places[second + 1], seconds - second)
            : double.PositiveInfinity;
    }

    public void Clear() => Length = 0;

    /// <summary>Adds a train, by its outlook.</summary>
    public void Add(in Obstruction other, Outlook outlook, double now)
    {
        var shift = other.Offset - other.Train.Type.Length;
        var partsAt = other.PartsAt();
        var opensAt = double.IsFinite(other.Node) ? double.PositiveInfinity : 0;
        for (var second = 0; second < Horizon; second++)
        {
            var tail = outlook.HeadAt(now + second) + shift;
            opensAt = tail >= other.Node ? Math.Min(opensAt, second + other.RouteSetting) : opensAt;
            if (second >= opensAt && tail >= partsAt)
            {
                return;
            }

            var place = second < opensAt ? other.FoulingPoint : tail;
            places[second] = second < Length ? Math.Min(places[second], place) : place;
            Length = Math.Max(Length, second + 1);
        }
    }

    /// <summary>Fits the gap at a place. It includes the run of one command interval.</summary>
    public void FitGap(TrainView train, double place, double interval)
    {
        var top = train.Type.MaxSpeed;
        double Sample(double speed) => train.SafeDistanceAt(place, speed) + (speed * interval);
        gap = GapCurve.Through(Sample(0), Sample(top / 2), Sample(top), top);
    }

    /// <summary>
    /// Whether it will ever stand still short of a place. One that only draws away can be followed at a steady rate.
    /// </summary>
    public bool StandsBefore(double place)
    {
        for (var second = 1; second < Length && places[second] < place; second++)
        {
            if (places[second] == places[second - 1])
            {
                return true;
            }
        }

        return false;
    }

    public double Gap(double speed) => gap.At(speed);

    public double SpeedFor(double room) => gap.SpeedFor(room);
}
