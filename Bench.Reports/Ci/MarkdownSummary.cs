using System.Globalization;
using Bench.Core.Records;

namespace Bench.Reports.Ci;

/// <summary>Writes summary.md: the verdict and whatever stands between the run and a full pass, short enough for a CI job's page.</summary>
internal static class MarkdownSummary
{
    public static void Write(RunRecord record, TextWriter output)
    {
        var page = new Markdown(output);
        var verdict = record.Verdict == RunVerdict.Error ? "BENCH ERROR" : StoredJson.Word(record.Verdict).ToUpperInvariant();
        page.Heading(2, $"{verdict}: {record.Part}@{record.Revision}{(record.Simulated ? " (simulated)" : "")}");
        if (record.Simulated)
        {
            page.Paragraph("This run is simulated. No real chip was measured.");
        }

        if (record.Verdict == RunVerdict.Error)
        {
            page.Paragraph("The bench failed, so this run says nothing about the chips.");
        }

        var counts = record.Measurements.CountBy(m => m.Verdict).OrderByDescending(c => c.Key).Select(c => $"{c.Value} {StoredJson.Word(c.Key)}");
        page.Paragraph($"Rows: {string.Join(", ", counts.DefaultIfEmpty("none"))}.");
        page.Table("Bench problems", ["Kind", "What was seen"], record.Problems.Select(p => new[] { p.Kind, p.Message }));
        Rows(page, "Failed", record, Verdict.Fail);
        Rows(page, "Inconclusive", record, Verdict.Inconclusive);
        page.Table("Not measured", ["Check", "Where", "Required", "Why"], Unmeasured(record));
        page.Table("Warnings", ["Warning"], record.Warnings.Select(warning => new[] { warning }));
        page.Table("Run", ["Fact", "Value"], Facts(record).Where(fact => !string.IsNullOrEmpty(fact[1])));
    }

    private static void Rows(Markdown page, string heading, RunRecord record, Verdict verdict) => page.Table(
        heading,
        ["Chip", "Check", "Measured", "Limit", "Why"],
        record.Measurements.Where(m => m.Verdict == verdict).Select(m => new[] { m.Chip, RowWords.Test(m), RowWords.Value(m), RowWords.Limit(m), m.Reason }));

    private static IEnumerable<string?[]> Unmeasured(RunRecord record) =>
        record.Measurements.Where(m => m.Verdict == Verdict.NotMeasured).GroupBy(m => (m.Check, m.Required, m.Reason)).Select(rows => new[]
        {
            rows.Key.Check,
            string.Join(", ", rows.Select(m => m.Pin is null ? m.Chip : $"{m.Chip}.{m.Pin}")),
            rows.Key.Required ? "yes" : "no",
            rows.Key.Reason,
        });

    private static string?[][] Facts(RunRecord record) =>
    [
        ["Started", record.Started.ToString("yyyy-MM-dd HH:mm:ss zzz", CultureInfo.InvariantCulture)],
        ["Fixture", record.Bench.Fixture],
        ["Plan", record.Bench.Plan],
        ["Serial", record.Serial],
        ["Lot", record.Lot],
        ["Operator", record.Operator],
        ["Note", record.Note],
        ["Id", record.Id],
    ];
}
