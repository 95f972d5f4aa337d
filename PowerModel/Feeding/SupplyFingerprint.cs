namespace TrainSim.PowerModel.Feeding;

/// <summary>
/// Tells one supply from another by all that bears on its voltages. Names of substations, ratings and the warning
/// voltage do not.
/// </summary>
internal static class SupplyFingerprint
{
    /// <summary>Eight digits of each figure, so that writing it in another unit changes nothing.</summary>
    public static string Of(SupplyLayout layout)
    {
        IEnumerable<FormattableString> parts =
        [
            .. layout.Lines.Select(
                FormattableString (line) =>
                    $"line\t{line.Id}\t{line.From}\t{line.To}\t{line.Length:G8}\t{line.Resistance:G8}"
            ),
            .. layout.Substations.Select(
                FormattableString (feed) =>
                    $"feed\t{feed.LineId}\t{feed.At:G8}\t{feed.NoLoadVoltage:G8}\t{feed.Resistance:G8}\t{feed.IsReversible}"
            ),
            .. layout.Lines.Where(line => line.IsSingle).Select(FormattableString (line) => $"single\t{line.Id}"),
            .. layout.Ties.Distinct().Select(FormattableString (tie) => $"tie\t{tie.LineId}\t{tie.At:G8}"),
        ];
        var lines = parts.Select(FormattableString.Invariant).Order(StringComparer.Ordinal);
        return Sha256.Hex(string.Join('\n', lines));
    }
}
