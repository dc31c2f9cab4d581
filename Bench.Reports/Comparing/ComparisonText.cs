using Bench.Core;
using Bench.Core.Comparing;
using Bench.Core.Records;
using Bench.Reports.Wording;

namespace Bench.Reports.Comparing;

/// <summary>A comparison in words, the same in the terminal and in every report.</summary>
internal static class ComparisonText
{
    public static string Word(ComparisonVerdict verdict) =>
        verdict == ComparisonVerdict.Error ? "bench error" : StoredJson.Word(verdict).Replace('-', ' ');

    public static string Word(ChangeKind kind) => StoredJson.Word(kind).Replace('-', ' ');

    /// <summary>"WS2818B@V1.0 (simulated)".</summary>
    public static string Subject(RunRecord record) => RunText.PartName(record).MarkedIf(record.Simulated);

    /// <summary>Enough to find a run again.</summary>
    public static string Identity(RunRecord record) =>
        $"run {record.Id} of {TimeText.Utc(record.Started)} ({VerdictText.Word(record.Verdict)})";

    /// <summary>The one line that says why the comparison has its verdict, with no full stop.</summary>
    public static string Headline(Comparison comparison)
    {
        if (comparison.Verdict == ComparisonVerdict.Error)
        {
            return "The bench failed, so nothing was compared and nothing is known of the chips";
        }

        var regressions = comparison.Changes.Where(change => change.IsRegression).ToList();
        if (regressions.Count > 0)
        {
            var inAll = regressions.Count > 1 ? $"; {RowText.Counted(regressions.Count, "regression")} in all" : "";
            return Sentence(regressions[0]) + inAll;
        }

        var verdict = comparison.Run.Verdict;
        var caveat = verdict == RunVerdict.Pass ? "" : $", but the run's own verdict is {VerdictText.Word(verdict)}";
        return $"Nothing is worse than in the baseline{caveat}";
    }

    /// <summary>
    /// "U2 delay moved by +25 ns, from 200 ± 4 ns to 225 ± 4 ns (allowance 10 ns)", with no full stop.
    /// </summary>
    public static string Sentence(RowChange change) =>
        change.Kind switch
        {
            ChangeKind.Moved or ChangeKind.StimulusMoved =>
                $"{change.Name} moved by {Shift(change)}, from {Reading(change, change.Before!)} "
                    + $"to {Reading(change, change.After!)} (allowance {Allowance(change)})",
            ChangeKind.NewFailure => $"{change.Name} now fails{Detail(change.After!)}; before: {State(change.Before)}",
            ChangeKind.NoLongerMeasured => $"{change.Name} is no longer measured; before: {State(change.Before)}",
            ChangeKind.StillFailing => $"{change.Name} fails as in the baseline{Detail(change.After!)}",
            _ => $"{change.Name}: {State(change.After)}; before: {State(change.Before)}",
        };

    /// <summary>The sentence, and the run's own reason for a row that does not pass.</summary>
    public static string Explained(RowChange change) => $"{Sentence(change)}. {Reason(change)}".TrimEnd();

    public static string Reason(RowChange change) =>
        change.After is { Verdict: Verdict.Fail or Verdict.Inconclusive or Verdict.NotMeasured } row
            ? RowText.Explanation(row)
            : "";

    /// <summary>"pass, 200 ± 4 ns".</summary>
    public static string State(Measurement? row) =>
        row switch
        {
            null => "no such row",
            { Value: null } => VerdictText.Word(row.Verdict),
            _ => $"{VerdictText.Word(row.Verdict)}, {RowText.Value(row)}",
        };

    /// <summary>"+25 ns", "-2.5 % at code 128", or nothing.</summary>
    public static string Shift(RowChange change)
    {
        if (change.Movement is not { } move)
        {
            return "";
        }

        var sign = move.Shift > 0 ? "+" : "";
        var atCode = move.Code is { } code ? $" at code {code}" : "";
        return $"{sign}{Amount(move.Shift, change)}{atCode}";
    }

    public static string Allowance(RowChange change) =>
        change.Movement is { } move ? Amount(move.Allowance, change) : "";

    /// <summary>What differs between the two benches, which may explain a change better than the chips do.</summary>
    public static IReadOnlyList<string> Differences(Comparison comparison) =>
        [.. ChangedConditions(comparison), .. EditedFiles(comparison)];

    private static IEnumerable<string> ChangedConditions(Comparison comparison)
    {
        // A bench that failed may not have got as far as naming its instruments or its sample rate.
        if (comparison.Verdict == ComparisonVerdict.Error)
        {
            yield break;
        }

        foreach (var (then, now) in Conditions(comparison.Baseline).Zip(Conditions(comparison.Run)))
        {
            if (then.Value != now.Value)
            {
                yield return $"The {then.Name} was {then.Value ?? "not stated"} "
                    + $"and is now {now.Value ?? "not stated"}.";
            }
        }
    }

    private static IEnumerable<string> EditedFiles(Comparison comparison)
    {
        foreach (var then in comparison.Baseline.Files.Where(file => file.Role is "part" or "fixture" or "plan"))
        {
            var namesakes = comparison.Run.Files.Where(now => now.Role == then.Role && now.Name == then.Name);
            if (namesakes.Any(now => now.Sha256 != then.Sha256))
            {
                yield return $"The {then.Role} file {then.Name} differs from the baseline's.";
            }
        }
    }

    private static (string Name, string? Value)[] Conditions(RunRecord record) =>
        [
            ("serial", record.Serial),
            ("fixture", record.Bench.Fixture),
            ("plan", record.Bench.Plan),
            ("wiring", StoredJson.Word(record.Bench.Wiring)),
            ("chain", RowText.Counted(record.Bench.Chips, "chip")),
            (
                "equipment",
                record.Bench.Instruments.Count == 0
                    ? null
                    : string.Join("; ", record.Bench.Instruments.Select(i => i.Identity))
            ),
            ("sample rate", record.Bench.SampleRate is { } rate ? Quantity.Format(rate, Units.Hertz) : null),
            ("supply", record.Bench.SupplyVoltage is { } volts ? Quantity.Volts(volts) : null),
            (
                "temperature",
                record.Bench.Temperature is { } degrees ? FormattableString.Invariant($"{degrees:0.#} °C") : null
            ),
            ("LED Bench release", record.ProductVersion),
        ];

    private static string Detail(Measurement row) =>
        row.Value is null
            ? ""
            : $" at {RowText.Value(row)}{(row is { Min: null, Max: null } ? "" : $", limit {RowText.Limits(row)}")}";

    private static string Reading(RowChange change, Measurement row) =>
        change.Movement?.Code is { } code
            ? Amount(row.Points!.First(point => point.Code == code).Duty, change)
            : RowText.Value(row);

    private static string Amount(double value, RowChange change) =>
        Quantity.Format(value, change.Row.Unit ?? Units.Count);
}
