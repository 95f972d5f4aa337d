using TrainSim.Controllers.Pacing;
using TrainSim.Controllers.Settings;
using TrainSim.Simulator.Control;

namespace TrainSim.Controllers.Recovery;

/// <summary>
/// Delay recovery after Gordon and Williams. A train that stands too long, in a station or between two, is a backup.
/// Those behind it are slowed so that they need not stop, and timed to come up as the queue clears; any that had to
/// stop restart one after another. Each further delay slows them again, and a long one is a new backup.
/// </summary>
internal sealed class RecoveryPolicy(IReadOnlyDictionary<string, double> given) : IControlPolicy
{
    private static readonly Setting FurtherDelay = new(
        "furtherDelay",
        SettingKind.Duration,
        20,
        0,
        600,
        "a further delay that a queue keeps room to crawl through"
    );
    private static readonly Setting Stagger = new(
        "stagger",
        SettingKind.Duration,
        12,
        0,
        600,
        "between the restarts of trains that had to stop"
    );
    private static readonly Setting RestartPower = new(
        "restartPower",
        SettingKind.Number,
        0.5,
        0.1,
        1,
        "the share of full power at which a train picks up speed behind another that is doing so"
    );

    private readonly double restartPower = RestartPower.In(given);
    private readonly HoldWatch holds = new(given);
    private readonly double stagger = Stagger.In(given);
    private readonly Pacer<Queued> pacer = new(
        new(PacingRules.CrawlSetting.In(given), PacingRules.WorthPoweringSetting.In(given), FurtherDelay.In(given))
    );

    public static IReadOnlyList<Setting> Settings { get; } =
    [
        HoldWatch.BackupAfterSetting,
        HoldWatch.Persistence,
        FurtherDelay,
        Stagger,
        RestartPower,
        PacingRules.CrawlSetting,
        PacingRules.WorthPoweringSetting,
    ];

    public void Propose(ZoneView zone)
    {
        foreach (var train in zone.Trains)
        {
            var own = zone.Memory<Queued>(train);
            Watch(zone, train, own);
            var overdue = zone.Time - (own.Overdue?.Since ?? zone.Time);
            own.IsInBackup |= overdue > holds.BackupAfter || train.AnnouncedRelease > zone.Time + holds.BackupAfter;
            var ahead = own.Basis.Ahead?.Recall<Queued>(zone);
            var merging = own.Basis.Merging?.Recall<Queued>(zone);
            var isBehindBackup = ahead?.IsInBackup == true || merging?.IsInBackup == true;
            Foresee(zone, train, own, isBehindBackup);
            own.IsInBackup |= isBehindBackup && own.Glide is not null;
            zone.Lower(train, MustWaitItsTurn(zone, train, ahead) ? new(0) : pacer.WishFor(zone, train, own));

            // A queue that picks up speed all at once sags the supply, whether it had stopped or not.
            own.IsQueueing =
                !train.IsAtStop && (own.IsQueueing || (own.Glide is not null && zone.Time < own.BlockedUntil));
            own.HadToStop = own.IsQueueing && (own.HadToStop || train.Speed == 0);
            if (own.IsQueueing && (own.HadToStop || ahead?.IsQueueing == true) && train.Speed > 0)
            {
                var rate = train.CoastingAcceleration + (restartPower * train.Type.SpecificPower / train.Speed);
                zone.Lower(train, new(double.PositiveInfinity, Math.Max(train.LeastAcceleration, rate)));
            }
        }
    }

    /// <summary>Notes since when a train has been moving, or standing for no reason that the zone knows of.</summary>
    private static void Watch(ZoneView zone, TrainView train, Queued own)
    {
        own.StartedAt = train.Speed == 0 ? null : own.StartedAt ?? zone.Time;

        // A backup lasts until its train is seen to move, so the count goes on through a release.
        own.Overdue = HoldWatch.Follow(
            zone,
            train,
            own.Overdue is { } standing ? standing with { IsHalted = false } : null
        );

        // A train that has made up its time is out of the backup.
        own.IsInBackup &= !(train.IsHalted && train.IsAtStop && zone.Time <= train.ScheduledDeparture);
    }

    /// <summary>
    /// For a train that this policy neither paces nor expects to go on standing, the outlook that <c>interference</c>
    /// keeps in the same chain will do. It is a cycle old if that policy comes later in the chain.
    /// </summary>
    private void Foresee(ZoneView zone, TrainView train, Queued own, bool isBehindBackup)
    {
        var holdsOthersUp = own.IsInBackup && train.Speed == 0;
        if (!holdsOthersUp && !isBehindBackup && zone.Recall<PacedOutlook>(train) is { } paced)
        {
            own.Borrow(paced, zone.Time);
        }
        else
        {
            pacer.Update(zone, train, own, holds.ExpectedRelease(zone, train, own.Overdue), isPaced: isBehindBackup);
        }
    }

    private bool MustWaitItsTurn(ZoneView zone, TrainView train, Queued? ahead) =>
        train is { Speed: 0, IsAtStop: false, IsHalted: false }
        && ahead is { IsInBackup: true, StartedAt: { } started }
        && zone.Time < started + stagger;

    private sealed class Queued : Outlook
    {
        /// <summary>Whether it was held, or was slowed for one that was, and is still late.</summary>
        public bool IsInBackup { get; set; }

        /// <summary>Whether it has been slowed, since its last stop, for a train that was standing.</summary>
        public bool IsQueueing { get; set; }

        public bool HadToStop { get; set; }

        public Overdue? Overdue { get; set; }

        public double? StartedAt { get; set; }
    }
}
