using Bench.Core;
using Bench.Core.Records;
using Bench.Core.Setups;
using Bench.Core.Studies;
using Bench.Reports.Html;
using Bench.Reports.Wording;

namespace Bench.Reports.Studies;

/// <summary>Who measured, with what, and who has signed. This is the model that study-trace.liquid reads.</summary>
internal sealed class StudyTrace(StudyResults results)
{
    private readonly List<RunRecord> records = [.. results.Counted.Select(run => run.Record)];

    public IReadOnlyList<Entry> Study =>
        [
            Entry.Of("Study id", results.Study.Id),
            Entry.Of("Part", results.Study.Part),
            Entry.Of("Design", StudyText.Design(results.Study.Design)),
            Entry.Of("Note", results.Study.Note),
            Entry.Of("First run", records.Count == 0 ? null : TimeText.Utc(records.Min(record => record.Started))),
            Entry.Of("Last run", records.Count == 0 ? null : TimeText.Utc(records.Max(record => record.Started))),
            Entry.Of("Operators", Each(record => record.Operator)),
            Entry.Of("Product", Each(record => $"LED Bench {record.ProductVersion}")),
        ];

    public IReadOnlyList<Entry> Bench =>
        [
            Entry.Of("Fixture", Each(record => record.Bench.Fixture)),
            Entry.Of("Plan", Each(record => record.Bench.Plan)),
            Entry.Of("Probes", Each(record => string.Join(", ", record.Bench.Probes))),
            Entry.Of(
                "Supply read back",
                Within(
                    bench => bench.SupplyReadBack - bench.SupplyVoltage,
                    volts => Quantity.Volts(Math.Round(volts, 4))
                )
            ),
            Entry.Of(
                "Chamber read back",
                Within(bench => bench.TemperatureReadBack - bench.Temperature, Condition.Degrees)
            ),
            .. records.Take(1).SelectMany(record => Traceability.Of(record).Accuracy),
        ];

    public IReadOnlyList<InstrumentLine> Instruments => [.. records.SelectMany(InstrumentsOf).Distinct()];

    public IReadOnlyList<FileHash> Files => results.Study.Files;

    /// <summary>The runs that are on record and do not count.</summary>
    public IReadOnlyList<LinkedLine> SetAside =>
        [
            .. results
                .Finished.Except(results.Counted, ReferenceEqualityComparer.Instance)
                .Cast<StudyRun>()
                .Select(SetAsideLine),
        ];

    /// <summary>What the runs warned of, each once, with a link to the first that did.</summary>
    public IReadOnlyList<LinkedLine> RunWarnings =>
        [
            .. results
                .Counted.SelectMany(
                    run => run.Record.Warnings.Except(run.Record.OverdueCalibrations()),
                    (run, warning) => (Run: run, Warning: warning)
                )
                .GroupBy(warned => warned.Warning, warned => warned.Run)
                .Select(runs => new LinkedLine(
                    Status.Of(Verdict.Info),
                    RowText.Counted(runs.Count(), "run"),
                    runs.Key,
                    StudyText.LinkTo(runs.First())
                )),
        ];

    public string Digest => results.Digest;

    public IReadOnlyList<SignatureBlock> Signatures => [.. Enum.GetValues<SignatureRole>().Select(BlockOf)];

    private static IEnumerable<InstrumentLine> InstrumentsOf(RunRecord record) =>
        record.Bench.Instruments.Select(instrument =>
        {
            var stated = record.Bench.Calibrations?.FirstOrDefault(calibration => calibration.Role == instrument.Role);
            var due = stated?.Due is { } day ? FormattableString.Invariant($"{day:yyyy-MM-dd}") : null;
            var isOverdue = stated?.WarningOn(record.Started) is not null;
            return new InstrumentLine(
                instrument.Role,
                instrument.Identity,
                stated?.Serial,
                stated?.Certificate,
                due,
                isOverdue
            );
        });

    private static LinkedLine SetAsideLine(StudyRun run)
    {
        var why = run.Record.Problems.FirstOrDefault(problem => problem.Fatal)?.Message ?? "It was run again.";
        return new LinkedLine(Status.Of(run.Record.Verdict), $"{run.Step}", why, StudyText.LinkTo(run));
    }

    private string Each(Func<RunRecord, string?> fact) =>
        string.Join("; ", records.Select(fact).OfType<string>().Distinct());

    private string? Within(Func<BenchFacts, double?> error, Func<double, string> format)
    {
        var errors = records.Select(record => error(record.Bench)).OfType<double>().ToList();
        return errors.Count == 0 ? null : $"within {format(errors.Max(Math.Abs))} of each setting";
    }

    private SignatureBlock BlockOf(SignatureRole role) =>
        results.IsSigned(role) && results.SignatureOf(role) is { } signed
            ? new SignatureBlock($"{role} by", signed.Name, TimeText.Utc(signed.Time), signed.Remark)
            : new SignatureBlock($"{role} by", null, null, null);
}

internal sealed record InstrumentLine(
    string Role,
    string Identity,
    string? Serial,
    string? Certificate,
    string? Due,
    bool IsOverdue
);

/// <summary>With no name, the block is left to be filled in by hand.</summary>
internal sealed record SignatureBlock(string Role, string? Name, string? Time, string? Remark);

internal sealed record LinkedLine(Status Status, string Name, string Text, string Link);
