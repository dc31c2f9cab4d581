using Bench.Core.Records;
using Bench.Reports.Wording;

namespace Bench.Reports.Ci;

/// <summary>
/// Writes summary.md: the verdict and whatever stands between the run and a full pass, short enough for a CI job's
/// page.
/// </summary>
internal static class MarkdownSummary
{
    public static void Write(RunRecord record, TextWriter output)
    {
        var page = new Markdown(output);
        Open(page, VerdictText.Word(record.Verdict), RunText.Headline(record), record);
        if (record.Measurements.Count > 0)
        {
            page.Paragraph($"Rows: {RunText.Tally(record.Measurements)}.");
        }

        page.Table(
            "Findings",
            ["Chip", "Check", "Verdict", "Measured", "Limit", "Why"],
            RunText
                .Findings(record)
                .Select(row =>
                    new[]
                    {
                        RowText.Name(row),
                        row.Check,
                        VerdictText.Word(row.Verdict),
                        RowText.Value(row),
                        RowText.Limits(row),
                        RowText.Explanation(row),
                    }
                )
        );
        page.Table(
            "Not measured",
            ["Check", "Where", "Required", "Why"],
            RunText
                .NotMeasured(record)
                .Select(entry => new[] { entry.Check, entry.Where, entry.Required ? "yes" : "no", entry.Reason })
        );
        page.Table("Warnings", ["Warning"], record.Warnings.Select(warning => new[] { warning }));
        page.Table("Run", ["Fact", "Value"], Facts(record).Where(fact => !string.IsNullOrEmpty(fact[1])));
    }

    /// <summary>
    /// How any page about a run starts: its verdict, whether it is simulated, and what was wrong with the bench.
    /// </summary>
    public static void Open(Markdown page, string verdict, string headline, RunRecord record)
    {
        page.Heading(2, $"{verdict.ToUpperInvariant()}: {RunText.PartName(record).MarkedIf(record.Simulated)}");
        page.Paragraph($"{headline}. {(record.Simulated ? RunText.Simulated : "")}".TrimEnd());
        page.Table(
            "Bench problems",
            ["Kind", "What was seen"],
            record.Problems.Select(p => new[] { p.Kind, p.Message })
        );
        page.Table("Waivers", ["Waiver"], WaiverText.All(record).Select(sentence => new[] { sentence }));
    }

    private static string?[][] Facts(RunRecord record) =>
        [
            ["Started", TimeText.Utc(record.Started)],
            ["Fixture", record.Bench.Fixture],
            ["Plan", record.Bench.Plan],
            ["Serial", record.Serial],
            ["Lot", record.Lot],
            ["Operator", record.Operator],
            ["Note", record.Note],
            ["Id", record.Id],
            ["Digest", record.Digest],
        ];
}
