using TrainSim.Controllers.Pacing;
using TrainSim.Controllers.Settings;
using TrainSim.Simulator.Control;

namespace TrainSim.Controllers.Interference;

/// <summary>
/// Paces any train that would be hindered by the one ahead: one steady, lower acceleration behind a leader that is
/// pulling away, and one early slowing for a platform that is still occupied. It expects a late train to leave at once.
/// </summary>
internal sealed class InterferencePolicy(IReadOnlyDictionary<string, double> given) : IControlPolicy
{
    private readonly Pacer<PacedOutlook> pacer = new(
        new(PacingRules.CrawlSetting.In(given), PacingRules.WorthPoweringSetting.In(given), SpareTime: 0)
    );

    public static IReadOnlyList<Setting> Settings { get; } =
    [PacingRules.CrawlSetting, PacingRules.WorthPoweringSetting];

    public void Propose(ZoneView zone)
    {
        foreach (var train in zone.Trains)
        {
            var outlook = zone.Memory<PacedOutlook>(train);
            pacer.Update(zone, train, outlook, standsUntil: train.AnnouncedRelease ?? zone.Time, isPaced: true);
            zone.Lower(train, pacer.WishFor(zone, train, outlook));
        }
    }
}
