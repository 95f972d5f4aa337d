using TrainSim.Controllers.Pacing;
using TrainSim.Simulator.Control;

namespace TrainSim.Controllers.Recovery;

/// <summary>
/// Delay recovery after Gordon and Williams. A train that stands too long, in a station or between two, is a backup.
/// Those behind it are slowed so that they need not stop, and timed to come up as the queue clears; any that had to
/// stop restart one after another. Each further delay slows them again, and a long one is a new backup.
/// </summary>
/// <remarks>Nobody knows how long a hold will last. The longer it has lasted, the longer it is expected to go on.</remarks>
internal sealed class RecoveryPolicy(IReadOnlyDictionary<string, double> given) : IControlPolicy
{
    /// <summary>No hold is expected to go on for longer than this, s. Trains are at a crawl well before.</summary>
    private const double LongestExpected = 600;

    private static readonly Setting BackupAfter = new("backupAfter", SettingKind.Duration, 30, 0, 86_400, "how long past its time a train must stand to be a backup");
    private static readonly Setting Persistence = new("persistence", SettingKind.Number, 1.5, 0, 10, "how many times as long again as so far a backup is expected to last");
    private static readonly Setting FurtherDelay = new("furtherDelay", SettingKind.Duration, 20, 0, 600, "a further delay that a queue keeps room to crawl through");
    private static readonly Setting Stagger = new("stagger", SettingKind.Duration, 12, 0, 600, "between the restarts of trains that had to stop");
    private static readonly Setting RestartPower = new("restartPower", SettingKind.Number, 0.5, 0.1, 1, "the share of full power at which a train picks up speed behind another that is doing so");

    private readonly double restartPower = RestartPower.In(given);
    private readonly double backupAfter = BackupAfter.In(given);
    private readonly double persistence = Persistence.In(given);
    private readonly double stagger = Stagger.In(given);
    private readonly Pacer<Queued> pacer = new(new(PacingRules.CrawlSetting.In(given), PacingRules.WorthPoweringSetting.In(given), FurtherDelay.In(given)));

    public static IReadOnlyList<Setting> Settings { get; } = [BackupAfter, Persistence, FurtherDelay, Stagger, RestartPower, PacingRules.CrawlSetting, PacingRules.WorthPoweringSetting];

    public void Propose(ZoneView zone)
    {
        foreach (var train in zone.Trains)
        {
            var own = zone.Memory<Queued>(train);
            Watch(zone, train, own);
            var overdue = zone.Time - (own.OverdueSince ?? zone.Time);
            own.IsInBackup |= overdue > backupAfter || train.AnnouncedRelease > zone.Time + backupAfter;
            var (ahead, merging) = (own.Ahead as Queued, own.Merging as Queued);
            var isBehindBackup = ahead?.IsInBackup == true || merging?.IsInBackup == true;
            pacer.Update(zone, train, own, train.AnnouncedRelease ?? (zone.Time + ExpectedWait(overdue)), isPaced: isBehindBackup);
            own.IsInBackup |= isBehindBackup && own.Glide is not null;
            zone.Lower(train, MustWaitItsTurn(zone, train, ahead) ? new(0) : pacer.WishFor(zone, train, own));

            // A queue that picks up speed all at once sags the supply, whether it had stopped or not.
            own.IsQueueing = !train.IsAtStop && (own.IsQueueing || (own.Glide is not null && zone.Time < own.BlockedUntil));
            own.HadToStop = own.IsQueueing && (own.HadToStop || train.Speed == 0);
            if (own.IsQueueing && (own.HadToStop || ahead?.IsQueueing == true) && train.Speed > 0)
            {
                zone.Lower(train, new(double.PositiveInfinity, Math.Max(0, train.CoastingAcceleration + (restartPower * train.Type.SpecificPower / train.Speed))));
            }
        }
    }

    /// <summary>Notes since when a train has been moving, or standing for no reason that the zone knows of.</summary>
    private static void Watch(ZoneView zone, TrainView train, Queued own)
    {
        own.StartedAt = train.Speed == 0 ? null : own.StartedAt ?? zone.Time;

        // Such as one that has lost its radio or its supply.
        var isStuck = train is { Speed: 0, IsHalted: false, IsCommandedToStand: false };
        own.OverdueSince = train.IsHalted ? train.DueToLeave : isStuck ? own.OverdueSince ?? zone.Time : null;

        // A train that has made up its time is out of the backup.
        own.IsInBackup &= !(train.IsHalted && train.IsAtStop && zone.Time <= train.ScheduledDeparture);
    }

    /// <summary>A short delay is most likely about to end. The expectation grows from there, with no jump, to that of a backup.</summary>
    private double ExpectedWait(double overdue) =>
        overdue <= 0 ? 0 : Math.Min(LongestExpected, persistence * overdue * Math.Min(1, overdue / Math.Max(1, backupAfter)));

    private bool MustWaitItsTurn(ZoneView zone, TrainView train, Queued? ahead) =>
        train is { Speed: 0, IsAtStop: false, IsHalted: false } && ahead is { IsInBackup: true, StartedAt: { } started } && zone.Time < started + stagger;

    private sealed class Queued : Outlook
    {
        /// <summary>Whether it was held, or was slowed for one that was, and is still late.</summary>
        public bool IsInBackup { get; set; }

        /// <summary>Whether it has been slowed, since its last stop, for a train that was standing.</summary>
        public bool IsQueueing { get; set; }

        public bool HadToStop { get; set; }

        public double? OverdueSince { get; set; }

        public double? StartedAt { get; set; }
    }
}
