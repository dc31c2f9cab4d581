using Bench.Core;
using Bench.Core.Records;
using Bench.Core.Storage;
using Bench.Core.Studies;
using Bench.Instruments.Running;
using Bench.Reports.Folders;
using Bench.Workflows.Baselines;
using Bench.Workflows.History;
using Bench.Workflows.Lots.Storage;
using Bench.Workflows.Studies;

namespace Bench.Workflows.Verifying;

/// <summary>Checks everything that is stored in or under a folder. It writes nothing and follows no link.</summary>
internal static class Verification
{
    /// <exception cref="InputException">Nothing is stored there.</exception>
    public static IReadOnlyList<Verified> Of(string path, Action<BenchEvent>? onEvent = null)
    {
        var root = Directory.Exists(path) ? path : RunFolder.Open(path).Path;
        var runs = RecordFile.Under(root, followLinks: false).Select(run => run.Folder);
        var found = new List<Verified>();
        var wholes = new List<string>();
        foreach (var folder in RecordFile.FoldersUnder(root).Concat(runs).Order(StringComparer.Ordinal))
        {
            // The runs of a lot or a study have been checked with it.
            if (wholes.Exists(above => IsUnder(above, folder)))
            {
                continue;
            }

            onEvent?.Invoke(new StepStarted($"verifying {Path.GetFileName(folder)}"));
            if (CheckWhole(folder) is { } whole)
            {
                found.Add(whole);
                wholes.Add(folder);
            }
            else if (IsOrWasARun(folder))
            {
                found.Add(RunVerification.Of(folder));
            }
            else
            {
                var files = new NamedBaselines(folder).OurFiles().Where(file => !IsBehindALink(folder, file));
                found.AddRange(files.Select(file => Verified.Trying("baseline", file, CheckBaseline)));
            }
        }

        return found.Count > 0 ? found : throw InputException.In(path, null, "it holds no run, lot or study.");
    }

    private static bool IsUnder(string above, string folder) =>
        folder.StartsWith(above + Path.DirectorySeparatorChar, StringComparison.Ordinal);

    private static bool IsBehindALink(string folder, string file) =>
        Links.OnTheWayTo(folder, Path.GetRelativePath(folder, file)) is not null;

    private static bool IsOrWasARun(string folder) =>
        File.Exists(Path.Combine(folder, RunFolder.RecordName)) || Checksums.AreIn(folder);

    /// <summary>Null for a folder that is no lot or study.</summary>
    private static Verified? CheckWhole(string folder)
    {
        if (LotFolder.IsLot(folder))
        {
            return Verified.Trying("lot", folder, CheckLot);
        }

        return StudyFolder.IsStudy(folder) ? Verified.Trying("study", folder, CheckStudy) : null;
    }

    private static Verified CheckBaseline(Verified blank)
    {
        var baseline = NamedBaselines.Read(blank.Folder);
        return blank with
        {
            Digest = baseline.Digest,
            Simulated = baseline.Record.Simulated,
            Notes = baseline.Digest is null ? ["It has no digest, as in a baseline of release 1.0."] : [],
        };
    }

    private static Verified CheckStudy(Verified blank)
    {
        var folder = StudyFolder.Open(blank.Folder);
        var results = folder.Read();
        var notes = Enum.GetValues<SignatureRole>()
            .Where(role => results.SignatureOf(role) is not null && !results.IsSigned(role))
            .Select(role =>
                $"It was signed as {StoredJson.Word(role)} with another digest, so that signature is void."
            );
        var own = blank with
        {
            Digest = results.Digest,
            Simulated = results.Study.Simulated,
            Notes = [.. notes, .. IfStale(folder.ReportPath, results.Digest, "study")],
        };
        return WithRuns(own, results.Finished.Select(run => Path.Combine(folder.Root, run.Path)));
    }

    // Lots and studies grow after their reports are drawn, so an older digest there is no fault.
    private static string[] IfStale(string report, string digest, string kind) =>
        File.Exists(report) && !File.ReadAllText(report).Contains(digest, StringComparison.Ordinal)
            ? [$"Its report does not carry this digest. \"ledbench {kind} report\" draws it again."]
            : [];

    private static Verified CheckLot(Verified blank)
    {
        var folder = LotFolder.Open(blank.Folder);
        var results = folder.ReadResults();
        var lot = results.Lot;
        var faults = results
            .Lost.Select(entry => $"The record of {entry.Serial} in {entry.RunFolder} has changed or is gone.")
            .Concat(results.LostPhotos.Select(photo => $"The photo {photo.Name} has changed or is gone."));
        var own = blank with
        {
            Digest = lot.Digest,
            Simulated = lot.Simulated,
            Faults = [.. faults],
            Notes = IfStale(folder.Files.Report, lot.Digest!, "lot"),
        };
        return WithRuns(own, lot.Entries.Where(entry => entry.IsFinishedTest).Select(folder.Files.Run));
    }

    private static Verified WithRuns(Verified whole, IEnumerable<string> folders)
    {
        var runs = folders.MapOnAllCores(RunVerification.Of);
        var faults = runs.SelectMany(run =>
            run.Faults.Select(fault => $"In {Path.GetRelativePath(whole.Folder, run.Folder)}: {fault}")
        );
        var notes = runs.SelectMany(run => run.Notes)
            .CountBy(note => note)
            .Select(note => $"For {note.Value} of its {runs.Count} runs: {note.Key}");
        return whole with { Faults = [.. whole.Faults, .. faults], Notes = [.. whole.Notes, .. notes] };
    }
}
