using CsCheck;
using TrainSim.Simulator.Driving;
using TrainSim.Simulator.Track;
using TrainSim.Tests.Cases;

namespace TrainSim.Tests.Simulator.Driving;

/// <summary>The driver skips work on the strength of quick bounds. Each is tried against the slow answer.</summary>
public class BoundTests
{
    private static readonly Gen<Handling> Handlings = Gen.Select(
        Gen.Double[0.3, 1.5],
        Gen.Double[0.3, 1.5],
        Gen.Double[0.2, 3],
        Gen.Int[0, 3].Select(i => 0.25 * (1 << i)),
        (acceleration, braking, jerk, interval) =>
            new Handling(
                Case.Load(
                        Case.StopToStop,
                        $"trains.plain.maxAcceleration={acceleration} m/s2",
                        $"trains.plain.serviceBraking={braking} m/s2",
                        $"trains.plain.maxJerk={jerk} m/s3"
                    )
                    .Scenario.Services[0]
                    .Train,
                interval
            )
    );

    [Fact]
    public void No_stop_is_longer_than_its_bounds() =>
        Seeded.Check(
            Gen.Select(Handlings, Gen.Select(Gen.Double[0, 45], Gen.Double.Unit, Gen.Double.Unit).Array[200]),
            60,
            each =>
            {
                var (handling, states) = each;
                foreach (var (speed, last, next) in states)
                {
                    Motion now = new(0, speed, double.Lerp(-handling.Braking, handling.MaxAcceleration, last));
                    var acceleration = double.Lerp(handling.Lowest(now), handling.Highest(now), next);
                    var stop = handling.BrakeTo(now.After(acceleration, handling.Interval), 0).Distance;

                    Assert.InRange(
                        stop,
                        0,
                        Math.Min(handling.StoppingBound(now, acceleration), handling.BrakingHorizon(now)) + 1e-9
                    );
                    Assert.InRange(
                        handling.SettlingChange(acceleration),
                        0,
                        handling.SettlingBound(acceleration) + 1e-12
                    );
                }
            }
        );

    [Fact]
    public void No_slowing_is_longer_than_its_bound() =>
        Seeded.Check(
            Gen.Select(
                Handlings,
                Gen.Select(Gen.Double[0, 45], Gen.Double.Unit, Gen.Double.Unit, Gen.Double.Unit).Array[200]
            ),
            60,
            each =>
            {
                var (handling, states) = each;
                foreach (var (speed, last, next, share) in states)
                {
                    Motion now = new(0, speed, double.Lerp(-handling.Braking, handling.MaxAcceleration, last));
                    var acceleration = double.Lerp(handling.Lowest(now), handling.Highest(now), next);
                    var target = share * (speed + handling.SettlingBound(acceleration));

                    var slowed = handling.BrakeTo(now.After(acceleration, handling.Interval), target).Distance;

                    Assert.InRange(slowed, 0, handling.SlowingBound(now, acceleration, target) + 1e-9);
                }
            }
        );

    [Fact]
    public void At_full_brake_the_closed_form_is_the_distance_that_braking_takes() =>
        Seeded.Check(Gen.Select(Handlings, Gen.Double[0.01, 45]), 60, each =>
        {
            var (handling, speed) = each;

            var stop = handling.BrakeTo(new(0, speed, -handling.Braking), 0).Distance;

            Assert.Equal(speed * speed / (2 * handling.Braking), stop, 1e-9);
            Assert.Equal(stop, handling.DistanceAtFullBrake(speed), 1e-9);
        });

    [Fact]
    public void A_profile_finds_its_steps_when_they_crowd_into_a_few_of_its_cells() =>
        Seeded.Check(Gen.Double[-9, 6].Array[1, 60], 200, powers =>
        {
            double[] starts = [.. powers.Select(power => Math.Pow(10, power) - 0.5).Distinct().Order()];
            StepProfile profile = new(starts.Select(start => (start, start)));
            var places = starts.SelectMany(start =>
                new[] { Math.BitDecrement(start), start, Math.BitIncrement(start) }
            );

            Assert.All([.. places, double.NegativeInfinity, double.PositiveInfinity], place =>
                Assert.Equal(Math.Max(0, Array.FindLastIndex(starts, start => start <= place)), profile.IndexAt(place))
            );
        });

    [Fact]
    public void A_profile_finds_the_step_that_a_plain_search_does() =>
        Seeded.Check(Gen.Select(Gen.Int[0, 40].Array[1, 30], Gen.Int[-2, 42].Array[20]), 300, each =>
        {
            double[] starts = [.. each.Item1.Distinct().Order()];
            var (profile, cursor) = (new StepProfile(starts.Select(start => (start, start))), 0);

            Assert.All(each.Item2, place =>
            {
                var expected = Math.Max(0, Array.FindLastIndex(starts, start => start <= place));
                Assert.Equal((expected, expected), (profile.IndexAt(place), profile.IndexAt(place, ref cursor)));
            });
        });
}
