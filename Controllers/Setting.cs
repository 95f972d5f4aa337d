namespace TrainSim.Controllers;

/// <summary>What a setting measures.</summary>
internal enum SettingKind
{
    Duration,
    Speed,
    Number,
}

/// <summary>One of a policy's settings, with its default and range in SI units.</summary>
internal sealed record Setting(string Name, SettingKind Kind, double Default, double Least, double Most, string Help)
{
    public double In(IReadOnlyDictionary<string, double> given) => given.GetValueOrDefault(Name, Default);
}
