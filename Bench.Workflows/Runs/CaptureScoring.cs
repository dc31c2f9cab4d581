using Bench.Core;
using Bench.Core.Parts;
using Bench.Core.Records;
using Bench.Core.Setups;
using Bench.Core.Storage;
using Bench.Instruments.Running;
using Bench.Reports.Folders;
using Bench.Reports.Html;

namespace Bench.Workflows.Runs;

/// <summary>Scores what has been captured already, and stores the record. A cancelled scoring stores nothing.</summary>
internal sealed class CaptureScoring(Filing filing)
{
    public Action<BenchEvent>? OnEvent { get; init; }

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>The path is the folder of a run that the bench drove, rather than a user's own export.</summary>
    public static bool IsRun(string path) => SavedRun.IsAt(path);

    /// <summary>Refuses the folder of an earlier scoring, which holds no captures.</summary>
    public static void RefuseScoredFolders(IEnumerable<string> paths)
    {
        if (paths.FirstOrDefault(HasRecord) is { } scored)
        {
            throw InputException.In(
                scored,
                null,
                "it has a record but no journal, so it cannot be scored again. Name the captures themselves."
            );
        }
    }

    /// <summary>A user's own captures, which merge into one record.</summary>
    /// <param name="sampleRate">Hertz, for files that state none.</param>
    public Task<StoredRun> ScoreExportsAsync(
        Setup setup,
        IReadOnlyList<string> paths,
        double? sampleRate,
        CancellationToken cancel = default
    ) => ScoreAndStoreAsync(() => Dated(() => Exports.Score(setup, paths, sampleRate, cancel)), cancel);

    /// <summary>An earlier run, against the part, plan and VDD that it ran with unless others are given.</summary>
    public Task<StoredRun> ScoreAgainAsync(
        string folder,
        Part? part,
        Plan? plan,
        double? vdd,
        CancellationToken cancel = default
    ) => ScoreAndStoreAsync(() => ScoreAgain(folder, part, plan, vdd, cancel), cancel);

    private static bool HasRecord(string folder) => File.Exists(Path.Combine(folder, RunFolder.RecordName));

    private static RunRecord ScoreAgain(string folder, Part? part, Plan? plan, double? vdd, CancellationToken cancel)
    {
        // A run that was killed has captures and no record.
        if (!HasRecord(folder))
        {
            return new SavedRun(folder).ScoreAgain(part, plan, vdd, cancel);
        }

        // Edited limits would still be labelled as the datasheet's, so a warning is not enough.
        var first = RunFolder.Load(folder);
        var raw = new RawFiles(first, folder);
        if (part is null && raw.DoubtOfSettings("part") is { } edited)
        {
            throw InputException.In(folder, null, $"{edited} To score the run against other limits, give --part.");
        }

        var record = new SavedRun(folder).ScoreAgain(part, plan, vdd, cancel);
        string?[] doubts =
        [
            .. raw.DoubtsOfTheList(RunFolder.RecordName),
            raw.DoubtOfSettings("fixture"),
            plan is null ? raw.DoubtOfSettings("plan") : null,
            .. record
                .Files.Where(file => file.Role is "capture" or "journal" && !first.Files.Contains(file))
                .Select(file => $"{file.Name} has changed since the run made it."),
        ];
        return record with
        {
            Started = first.Started,
            Duration = first.Duration,
            Serial = first.Serial,
            Operator = first.Operator,
            Lot = first.Lot,
            Note = $"Run {first.Id}, scored again. {first.Note}".TrimEnd(),
            Warnings = [.. record.Warnings, .. doubts.OfType<string>()],
        };
    }

    private RunRecord Dated(Func<RunRecord> score)
    {
        var started = Clock.GetUtcNow();
        var record = score();
        return record with { Started = started, Duration = (Clock.GetUtcNow() - started).TotalSeconds };
    }

    private async Task<StoredRun> ScoreAndStoreAsync(Func<RunRecord> score, CancellationToken cancel)
    {
        if (filing.Html != HtmlFor.NoRun)
        {
            RunReport.Prepare();
        }

        // Scoring writes nothing and stops at its next step, so the caller need not wait for a long step to end.
        OnEvent?.Invoke(new ScoringStarted());
        var record = await Task.Run(score, cancel).WaitAsync(cancel);
        return filing.Store(record, filing.NewFolder(Clock), OnEvent);
    }
}
