using TrainSim.Controllers;
using TrainSim.Scenarios.Documents;
using TrainSim.Scenarios.Quantities;

namespace TrainSim.Scenarios.Format;

/// <summary>How a policy's settings stand in a scenario file.</summary>
internal static class SettingFormat
{
    public static Key KeyOf(Setting setting) => new(
        setting.Name,
        setting.Kind switch
        {
            SettingKind.Choice => new ChoiceShape(setting.Words),
            SettingKind.File => new TextShape(isLabel: false),
            _ => new QuantityShape(DimensionOf(setting), setting.Least, setting.Most),
        },
        ShowDefault(setting) is { } usual ? $"{setting.Help}; {usual} if absent" : setting.Help);

    /// <summary>The checked settings of one policy, as it takes them.</summary>
    public static Dictionary<string, double> Read(Field given, PolicyEntry policy) => policy.Settings
        .Where(setting => setting.Kind != SettingKind.File && given.Find(setting.Name) is not null)
        .ToDictionary(setting => setting.Name, setting => setting.Kind == SettingKind.Choice ? Array.IndexOf(setting.Words, given[setting.Name].Text) : given[setting.Name].Value);

    public static string Show(Setting setting, Field given) => setting.Kind is SettingKind.Choice or SettingKind.File ? given.Text : DimensionOf(setting).Show(given.Value);

    /// <summary>Null for a setting that has none.</summary>
    public static string? ShowDefault(Setting setting) =>
        setting.Kind switch { SettingKind.Choice => setting.Words[0], SettingKind.File => null, _ => DimensionOf(setting).Show(setting.Default) };

    private static Dimension DimensionOf(Setting setting) =>
        setting.Kind switch { SettingKind.Duration => Dimension.Duration, SettingKind.Speed => Dimension.Speed, SettingKind.Voltage => Dimension.Voltage, _ => Dimension.Number };
}
