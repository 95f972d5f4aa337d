using TrainSim.Controllers.Pacing;
using TrainSim.Simulator.Control;
using TrainSim.Tests.Cases;

namespace TrainSim.Tests.Controllers;

/// <summary>Policies share what is forecast of a train.</summary>
public class OutlookTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_rehearsal_keeps_to_the_closed_form_over_more_legs_than_are_remembered(bool isRough)
    {
        // Each 1000 m takes 70 s, and the first 10 s of it 50 m.
        var scenario = Case.Load(Case.Line(0, 1000, 2000, 3000, 4000, 5000, 6000), "services.up.dwell=20").Scenario;
        List<double> lastStarts = [];
        void Rehearse(ZoneView zone)
        {
            if (zone.Trains is [{ Distance: < 5000 } train])
            {
                Rehearsal run = new();
                run.Start(train, isRough: isRough);
                while (run.Distance < 5050 - 1e-6)
                {
                    run.Step(Wish.Unrestricted);
                }

                lastStarts.Add(run.Time - 10);
            }
        }

        var actual = Observed.Run(scenario, () => new Spy(Rehearse)).Sound().Departure("up-1", 5);

        Assert.InRange(actual, 450, 460);
        Assert.True(lastStarts.Count > 500);
        Assert.All(lastStarts, start => Assert.Equal(actual, start, isRough ? 3 : 0.01));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_rehearsal_that_cannot_stop_in_time_rests_beyond_the_mark(bool isRough)
    {
        Rehearsal run = new();
        void Overrun(ZoneView zone)
        {
            if (zone.Time == 10)
            {
                run.Start(zone.Trains[0], new TrainState(10, 950, 20, 0), isRough: isRough);
                while (run.Arrival is null)
                {
                    run.Step(Wish.Unrestricted);
                }
            }
        }

        Observed.Run(Case.Load(Case.StopToStop).Scenario, () => new Spy(Overrun));

        // From 20 m/s at 1 m/s².
        Assert.Equal(950 + 200, run.Distance, 1e-6);
    }

    [Fact]
    public void A_borrowed_outlook_follows_the_lenders_and_is_news_only_when_that_is()
    {
        Outlook lender = new();
        Outlook borrower = new();
        List<(double Head, int Version)> seen = [];
        void Lend(ZoneView zone)
        {
            if (zone.Time > 2 || zone.Trains is not [var train])
            {
                return;
            }

            // From 1 s on the train is expected to stop at once. Only the first such outlook is news.
            var wish = zone.Time < 1 ? Wish.Unrestricted : new(0);
            lender.Version += zone.Time == 1 ? 1 : 0;
            lender.Run.Start(train);
            lender.Restart(zone.Time);
            while (lender.Run.Time < 12)
            {
                lender.Run.Step(wish);
                lender.Extend();
            }

            if (zone.Time == 2)
            {
                // To give up an outlook of its own is news too.
                borrower.Run.Start(train);
                borrower.Restart(zone.Time);
            }

            borrower.Borrow(lender, zone.Time);
            seen.Add((Math.Round(borrower.HeadAt(10), 6), borrower.Version));
        }

        Observed.Run(Case.Load(Case.StopToStop).Scenario, () => new Spy(Lend));

        // At 1 m/s² each way, it is 50 m out after 10 s, or stops t² m out if it brakes at t.
        Assert.Equal([(50, 1), (50, 1), (1, 2), (2.25, 2), (4, 3)], seen);
    }
}
