using Bench.Core.Records;
using Bench.Reports.Plots;
using Bench.Reports.Tables;
using Bench.Reports.Wording;

namespace Bench.Reports.Html;

/// <summary>One check in a report: its limits, its plots and its rows. <paramref name="LeftOut"/> tallies the rows that did not fit.</summary>
internal sealed record CheckSection(
    string Id, string Anchor, CheckText Text, IReadOnlyList<LimitSource> Limits, IReadOnlyList<Figure> Figures, IReadOnlyList<CheckLine> Lines, string LeftOut)
{
    private const int MostLines = 16;
    private const int MostLimits = 4;

    public static string AnchorOf(string check) => $"check-{RowText.Slug(check)}";

    public static CheckSection Of(IReadOnlyList<Measurement> rows, RunRecord record, Func<Measurement, string?> findingLink)
    {
        // Rows with nothing but the same words, as when a check does not apply, share a line.
        var groups = rows.GroupBy(row => row is { Value: null, Facts: null, DeadLeds: null, Excerpt: null } && findingLink(row) is null
            ? (object)(row.Verdict, row.Reason, row.Required, row.Chip == Measurement.Sender)
            : RowText.Slug(row)).ToDictionary(group => group.First(), group => group.ToList());
        var kept = GridCell.WorstFirst(groups.Keys).Take(MostLines).ToHashSet();
        var lines = groups.Where(group => kept.Contains(group.Key)).Select(group => LineOf(group.Value, record, findingLink(group.Key)));

        var check = rows[0].Check;
        return new CheckSection(
            check,
            AnchorOf(check),
            CheckText.Of(check),
            [.. rows.Select(row => row.Limit).Distinct().SelectMany(limit => limit is null ? [] : LimitSource.Of(limit)).Distinct().Take(MostLimits)],
            [.. CheckPlots.OfCheck(rows, record)],
            [.. lines],
            RunText.Tally(groups.Where(group => !kept.Contains(group.Key)).SelectMany(group => group.Value)));
    }

    private static CheckLine LineOf(List<Measurement> rows, RunRecord record, string? link) => new(
        ChipNames.List(rows),
        Status.Of(rows[0], record),
        RowText.Value(rows[0]),
        RowText.Limits(rows[0]),
        rows[0].Samples is { } samples ? RowText.Counted(samples, null) : "",
        $"{RowText.Explanation(rows[0])} {RowText.Notes(rows[0])}".Trim(),
        link);
}

internal sealed record CheckLine(string Name, Status Status, string Value, string Limits, string Samples, string Notes, string? Link);
