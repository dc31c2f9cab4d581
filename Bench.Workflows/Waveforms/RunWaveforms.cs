using System.Globalization;
using Bench.Core;
using Bench.Core.Lines;
using Bench.Core.Records;
using Bench.Core.Signals;
using Bench.Instruments.Analyzers;
using Bench.Reports.Excerpts;
using Bench.Reports.Wording;
using Bench.Workflows.Runs;
using Microsoft.VisualBasic.FileIO;

namespace Bench.Workflows.Waveforms;

/// <summary>A place in one of a run's captures.</summary>
/// <param name="Time">Seconds on the capture's axis. Null where the whole capture is meant.</param>
internal sealed record Moment(string Capture, double? Time, string Text);

/// <summary>Leads from a stored run's rows to the captures that they rest on.</summary>
internal sealed class RunWaveforms(StoredRun run)
{
    public const string CapturesName = "captures";

    // More than anyone steps through. The run's folder lists them all.
    private const int MostErrorsOfARow = 500;

    /// <summary>
    /// The captures that are still in the run's folder, by file name. A link could lead anywhere, so none counts.
    /// </summary>
    public IReadOnlyList<string> Captures
    {
        get
        {
            var folder = new DirectoryInfo(run.Folder.PathOf(CapturesName));
            var entries = folder is { Exists: true, LinkTarget: null } ? folder.GetFileSystemInfos() : [];
            return
            [
                .. entries.Where(entry => !HasLink(entry)).Select(entry => entry.Name).Order(StringComparer.Ordinal),
            ];
        }
    }

    /// <param name="index">A row's place in the record.</param>
    public Moment MomentOf(int index)
    {
        var row = RowAt(index);
        if (OwnMomentOf(row) is { } moment)
        {
            return moment;
        }

        var text = $"{RowText.Name(row)} {row.Check}: {RowText.Value(row)}";
        var kept = Captures;
        var capture = kept.FirstOrDefault(name => IsRoundOf(row, name))
            ?? kept.FirstOrDefault(IsTiming)
            ?? (kept.Count > 0 ? kept[0] : null);
        return new Moment(capture ?? throw Gone(), null, text);
    }

    /// <summary>Every moment at which something went wrong, in the order of the run.</summary>
    public IReadOnlyList<Moment> Errors()
    {
        var kept = Captures;
        var troubled = run.Record.Measurements.Where(row => row.Verdict is Verdict.Fail or Verdict.Inconclusive);
        var moments = troubled.SelectMany(row => WrongBitsOf(row).DefaultIfEmpty(OwnMomentOf(row))).OfType<Moment>();
        return
        [
            .. moments
                .Where(moment => kept.Contains(moment.Capture))
                .OrderBy(moment => moment.Capture, StringComparer.Ordinal)
                .ThenBy(moment => moment.Time),
        ];
    }

    /// <param name="index">
    /// The row whose excerpt is shown in its place, if the capture has been pruned or lies elsewhere.
    /// </param>
    public Waveform Open(string capture, int? index)
    {
        if (Captures.Contains(capture))
        {
            var read = SavedCapture.ReadFile(
                Path.Combine(run.Folder.PathOf(CapturesName), capture),
                run.Record.Bench.SampleRate
            );
            return new Waveform(read, run.Record);
        }

        if (index is null || RowAt(index.Value).Excerpt is not { Lines.Count: > 0 } excerpt)
        {
            throw Gone();
        }

        var range = new TimeRange(Time.FromSeconds(excerpt.Start), Time.FromSeconds(excerpt.End));
        var lines = excerpt.Lines.Select(line => new LogicChannel(
            line.Pin,
            line.StartsHigh,
            [.. line.Edges.Select(Time.FromSeconds)],
            range
        ));
        return new Waveform(new Capture(capture, [.. lines], range) { Grid = default }, run.Record)
        {
            IsExcerpt = true,
        };
    }

    private static bool HasLink(FileSystemInfo entry) =>
        entry.LinkTarget is not null || (entry is DirectoryInfo export && export.GetFileSystemInfos().Any(HasLink));

    private static Moment? OwnMomentOf(Measurement row)
    {
        var text = row.Verdict is Verdict.Fail or Verdict.Inconclusive
            ? RowText.Sentence(row)
            : $"{RowText.Name(row)} {row.Check}";
        if (row.Excerpt is { } excerpt)
        {
            return new Moment(excerpt.Capture, excerpt.Time, text);
        }

        return row.Trace is { } trace
            ? new Moment(trace.Capture, trace.Marks.Count > 0 ? trace.Marks[0].Time : trace.Start, text)
            : null;
    }

    /// <summary>
    /// A capture is named after its round, and a check's own rounds after the check. OUT pins are read in those of
    /// duty.
    /// </summary>
    private static bool IsRoundOf(Measurement row, string capture) =>
        capture.Contains($"-{row.Check}", StringComparison.Ordinal)
        || (row.Pin is not null && capture.Contains("-duty", StringComparison.Ordinal));

    private static bool IsTiming(string capture) => capture.Contains($"-{Take.TimingRound}.", StringComparison.Ordinal);

    private static InputException Gone() =>
        new(
            "This run's captures are not in its folder. They were pruned, or scored from elsewhere. "
                + "A failing row still shows its excerpt."
        );

    private Measurement RowAt(int index) =>
        run.Record.Measurements.ElementAtOrDefault(index) ?? throw new InputException("This run has no such row.");

    private List<Moment?> WrongBitsOf(Measurement row)
    {
        var file = new FileInfo(run.Folder.PathOf(WrongBitsFile.NameOf(row)));
        if (!file.Exists || file.LinkTarget is not null || file.Directory!.LinkTarget is not null)
        {
            return [];
        }

        var moments = new List<Moment?>();
        using var table = new TextFieldParser(file.FullName) { Delimiters = [","] };
        while (
            moments.Count < MostErrorsOfARow
            && table.ReadFields() is [var capture, var time, _, var bit, _, var what, ..]
        )
        {
            if (
                double.TryParse(time, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds)
                && double.IsFinite(seconds)
            )
            {
                moments.Add(new Moment(capture, seconds, $"{RowText.Name(row)} {row.Check}: bit {bit}, {what}"));
            }
        }

        return moments;
    }
}
