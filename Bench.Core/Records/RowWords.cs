namespace Bench.Core.Records;

/// <summary>A row in plain words, for wherever one line of text must do.</summary>
internal static class RowWords
{
    /// <summary>"delay", or "duty OUTR".</summary>
    public static string Test(Measurement row) => row.Pin is null ? row.Check : $"{row.Check} {row.Pin}";

    /// <summary>"U2 duty OUTR".</summary>
    public static string Name(Measurement row) => $"{row.Chip} {Test(row)}";

    /// <summary>"322 ± 6 ns", or nothing for a row with no value.</summary>
    public static string Value(Measurement row) =>
        row.Value is { } value ? Quantity.Format(value, row.Low, row.High, row.Unit ?? Units.Count) : "";

    /// <summary>"220 ns to 380 ns", "at most 300 ns", or nothing for a row with no limit.</summary>
    public static string Limit(Measurement row)
    {
        var unit = row.Unit ?? Units.Count;
        return (row.Min, row.Max) switch
        {
            ({ } min, { } max) when min == max => Quantity.Format(min, unit),
            ({ } min, { } max) => $"{Quantity.Format(min, unit)} to {Quantity.Format(max, unit)}",
            ({ } min, null) => $"at least {Quantity.Format(min, unit)}",
            (null, { } max) => $"at most {Quantity.Format(max, unit)}",
            _ => "",
        };
    }

    /// <summary>"U2 delay: fail, 322 ± 6 ns (limit: at most 300 ns)." and the reason.</summary>
    public static string Sentence(Measurement row)
    {
        var value = row.Value is null ? "" : $", {Value(row)}";
        var limit = row.Value is null || row is { Min: null, Max: null } ? "" : $" (limit: {Limit(row)})";
        return $"{Name(row)}: {StoredJson.Word(row.Verdict)}{value}{limit}. {row.Reason}".TrimEnd();
    }
}
