using System.Globalization;
using Bench.Core;
using Bench.Core.Checking;
using Bench.Core.Checks;
using Bench.Core.Parts;
using Bench.Core.Records;
using Bench.Reports.Excerpts;
using Bench.Reports.Plots;
using Bench.Reports.Tables;
using Bench.Reports.Wording;

namespace Bench.Reports.Html;

/// <summary>report.html. This is the model that run.liquid reads.</summary>
internal sealed class RunReport
{
    private const string Template = "run.liquid";

    // These keep the page small and readable for any number of chips. The CSV always has every row.
    private const int MostColumns = 7;
    private const int MostFindings = 24;
    private const int MostOnFirstScreen = 3;

    private readonly HashSet<string> detailed;

    private RunReport(RunRecord record)
    {
        Record = record;
        var found = RunText.Findings(record);
        detailed = [.. MostTelling(found).Select(RowText.Slug)];
        FindingsLeftOut = RunText.Tally(found.Where(row => !detailed.Contains(RowText.Slug(row))));

        var byCheck = record.Measurements.Where(row => !RunText.IsStimulus(row, record)).ToLookup(row => row.Check);
        Findings = [.. found.Where(row => detailed.Contains(RowText.Slug(row))).MapOnAllCores(FindingOf)];
        Checks =
        [
            .. CheckCatalog
                .InOrder(byCheck.Select(rows => rows.Key))
                .MapOnAllCores(check => CheckSection.Of([.. byCheck[check]], record, FindingLink)),
        ];

        var headlined = Findings.Count > 0 && Findings[0].Sentence == RunText.Cause(record);
        Lead = headlined ? Findings[0] : null;
        Others = [.. Findings.Skip(headlined ? 1 : 0).Take(MostOnFirstScreen)];
        OthersLeftOut = found.Count - Others.Count - (headlined ? 1 : 0);

        var grid = CheckGrid.Of(record, MostColumns);
        Columns = [.. grid.Columns.Select(column => column.Name == Subject.Sender.Name ? "Sender" : column.Name)];
        Grid = [.. grid.Lines.Select(line => GridRowOf(line, [.. byCheck[line.Check]]))];
    }

    public RunRecord Record { get; }

    public string Part => RunText.PartName(Record);

    public string Started => Record.Started.ToString("yyyy-MM-dd HH:mm:ss zzz", CultureInfo.InvariantCulture);

    /// <summary>The supply and the temperature, or null where neither was set or stated.</summary>
    public string? Condition =>
        Record.Bench.Condition() is { } held && held != Core.Setups.Condition.Unstated ? $"{held}" : null;

    public IReadOnlyList<UnmeasurableRow> Untested => [.. Record.Datasheet.UntestedBy(Record.Measurements)];

    public Status Status => Status.Of(Record.Verdict);

    public string Headline => RunText.Headline(Record);

    public IReadOnlyList<string> Waivers => WaiverText.All(Record);

    public string Tally => RunText.Tally(Record.Measurements);

    public string? Void => Record.Verdict == RunVerdict.Error ? RunText.Void : null;

    /// <summary>The finding that the headline states, if it states one.</summary>
    public Finding? Lead { get; }

    /// <summary>The next few findings, for the first screen.</summary>
    public IReadOnlyList<Finding> Others { get; }

    public int OthersLeftOut { get; }

    public ChainDrawing Chain => field ??= ChainDrawing.Of(Record, Link);

    public IReadOnlyList<string> Columns { get; }

    public IReadOnlyList<GridRow> Grid { get; }

    public IReadOnlyList<Unmeasured> NotMeasured => field ??= RunText.NotMeasured(Record);

    public string NotMeasuredChecks => string.Join(", ", NotMeasured.Select(entry => entry.Check).Distinct());

    public IReadOnlyList<Finding> Findings { get; }

    public string FindingsLeftOut { get; }

    public IReadOnlyList<CheckSection> Checks { get; }

    public IReadOnlyList<Entry> Sender =>
        field ??= [
            .. Record
                .Measurements.Where(row => RunText.IsStimulus(row, Record))
                .Select(row => new Entry(
                    CheckCatalog.WordsOf(row.Check).Title,
                    $"{RowText.Value(row)} {row.Reason}",
                    Recorded: true
                )),
        ];

    public Traceability Trace => field ??= Traceability.Of(Record);

    /// <summary>
    /// Starts the template engine and the record's serializer on another thread. Both are slow to start, so a command
    /// that will draw calls it before its other work.
    /// </summary>
    public static void Prepare() =>
        _ = Task.Run(() =>
        {
            Page.Prepare(Template);
            _ = StoredJson.Record;
        });

    public static Page PageOf(RunRecord record)
    {
        Prepare();
        var report = new RunReport(record);
        string?[] title = [report.Status.Word.ToUpperInvariant(), report.Part, record.Id, record.Serial];
        return new Page(Template, string.Join(" · ", title.OfType<string>()), report)
        {
            Simulated = record.Simulated,
            Style = "run.css",
        };
    }

    /// <summary>Each check shows its first failure before any shows a second.</summary>
    private static IEnumerable<Measurement> MostTelling(IReadOnlyList<Measurement> findings) =>
        findings
            .GroupBy(row => (row.Verdict, row.Check))
            .SelectMany(rows => rows.Index())
            .OrderByDescending(at => at.Item.Verdict)
            .ThenBy(at => at.Index)
            .Take(MostFindings)
            .Select(at => at.Item);

    private GridRow GridRowOf(GridLine line, List<Measurement> rows) =>
        new(
            CheckCatalog.WordsOf(line.Check).Title,
            CheckSection.AnchorOf(line.Check),
            LimitOf(rows),
            [.. line.Cells.Select(GridEntryOf)]
        );

    private GridEntry? GridEntryOf(GridCell? cell) =>
        cell is null ? null : new GridEntry(Status.Of(cell.Worst, Record), cell.Detail, cell.HasGap, Link(cell.Worst));

    /// <summary>
    /// The limit that a check's chips share. The sender's may differ, and counts only where it is alone.
    /// </summary>
    private static string LimitOf(List<Measurement> rows)
    {
        var chips = rows.FindAll(row => !row.Chip.IsSender);
        var limits = (chips.Count > 0 ? chips : rows)
            .DistinctBy(row => (row.Min, row.Max))
            .Select(RowText.Limits)
            .Where(limit => limit != "")
            .ToList();
        return limits.Count > 1 ? "by chip" : string.Concat(limits);
    }

    private string? FindingLink(Measurement row) => detailed.Contains(RowText.Slug(row)) ? RowText.Slug(row) : null;

    private string Link(Measurement row) => FindingLink(row) ?? CheckSection.AnchorOf(row.Check);

    private Finding FindingOf(Measurement row) =>
        new(
            RowText.Slug(row),
            Status.Of(row.Verdict),
            RowText.Sentence(row),
            RowText.Explanation(row),
            CheckSection.AnchorOf(row.Check),
            CheckCatalog.WordsOf(row.Check),
            RowText.Notes(row),
            [.. LimitSource.Of(row)],
            ExcerptFile.NameOf(row),
            row.WrongBits is [_, ..] ? WrongBitsFile.NameOf(row) : null,
            [.. CheckPlots.OfFinding(row, Record)]
        );
}

internal sealed record GridRow(string Title, string Link, string Limit, IReadOnlyList<GridEntry?> Cells);

internal sealed record GridEntry(Status Status, string Detail, bool HasGap, string Link);

/// <summary>
/// A row that fails or is in doubt, with its evidence. <paramref name="File"/> is its excerpt in the run's folder.
/// </summary>
internal sealed record Finding(
    string Anchor,
    Status Status,
    string Sentence,
    string Explanation,
    string CheckLink,
    CheckWords Check,
    string Notes,
    IReadOnlyList<LimitSource> Limits,
    string? File,
    string? WrongBits,
    IReadOnlyList<Figure> Figures
);
