using System.Text.Json;
using Bench.Core;
using Bench.Core.Records;
using Bench.Core.Storage;
using Bench.Reports.Ci;
using Bench.Reports.Excerpts;
using Bench.Reports.Html;
using Bench.Reports.Tables;

namespace Bench.Reports.Folders;

/// <summary>The folder of one run: its record, and the reports that are drawn from the record alone.</summary>
internal sealed class RunFolder
{
    public const string RecordName = "result.json";
    public const string ReportName = "report.html";
    public const string CsvName = "measurements.csv";
    public const string JUnitName = "junit.xml";
    public const string SummaryName = "summary.md";
    public const string DefaultRoot = "results";

    private bool savedHere;

    private RunFolder(string path) =>
        Path = System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(path));

    /// <summary>The full path.</summary>
    public string Path { get; }

    /// <summary>Where the folder was named for the run that is to fill it, that run's id.</summary>
    public string? Id { get; private init; }

    public string RecordPath => PathOf(RecordName);

    public string ReportPath => PathOf(ReportName);

    /// <summary>
    /// Makes <paramref name="outDir"/>, which must be new or empty, or else a new folder directly under
    /// <paramref name="resultsRoot"/>.
    /// </summary>
    public static RunFolder Create(string? outDir, string resultsRoot = DefaultRoot, TimeProvider? clock = null)
    {
        var id = outDir is null ? RunId.New((clock ?? TimeProvider.System).GetUtcNow()) : null;
        var path = outDir ?? System.IO.Path.Combine(resultsRoot, id!);
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new InputException("The run's folder has no name. Give --out a new or empty folder.");
        }

        try
        {
            RefuseIfTaken(path);
            Directory.CreateDirectory(path);
            return new RunFolder(path) { Id = id };
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new BenchException($"The run's folder {path} cannot be made. {e.Message}", e);
        }
    }

    /// <summary>The folder in which a run has just put its captures, and which has no record yet.</summary>
    public static RunFolder OfCaptures(string path) => new(path);

    /// <summary>An earlier run, by its folder, its result.json or its report.</summary>
    public static RunFolder Open(string path)
    {
        // A mail names a run by its report.
        var isInside = File.Exists(path) && System.IO.Path.GetFileName(path) is RecordName or ReportName;
        var folder = isInside ? System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path))! : path;
        if (!Directory.Exists(folder))
        {
            var cause = File.Exists(path) ? "this is a file. Give a run's folder." : "there is no such folder.";
            throw InputException.In(path, null, cause);
        }

        if (!File.Exists(System.IO.Path.Combine(folder, RecordName)))
        {
            throw InputException.In(path, null, $"it has no {RecordName}, so it is not the folder of a finished run.");
        }

        return new RunFolder(folder);
    }

    /// <summary>The record of an earlier run, by its folder or its result.json.</summary>
    /// <exception cref="InputException">It cannot be read, or its verdicts do not follow from its rows.</exception>
    public static RunRecord Load(string path)
    {
        var file = Links.Inside(Open(path).Path, RecordName);
        return Contradictions.Refuse(StoredJson.Read(file, StoredJson.Record), file);
    }

    /// <summary>A run may go there: it holds nothing but hidden files, or the error of a job that never ran.</summary>
    public static bool IsFree(string path)
    {
        if (!Directory.Exists(path))
        {
            return !File.Exists(path);
        }

        return new DirectoryInfo(path)
            .EnumerateFileSystemInfos()
            .All(entry => entry.Name.StartsWith('.') || (entry.Name == JUnitName && JUnitAbort.IsAt(entry.FullName)));
    }

    /// <summary>A sentence for each file that has changed since the run. Captures that are gone raise none.</summary>
    public List<string> Doubts(RunRecord record)
    {
        var raw = new RawFiles(record, Path);
        return [.. raw.DoubtsOfTheList(RecordName), .. raw.Doubts(missingCaptures: false)];
    }

    public string PathOf(string name) => System.IO.Path.Combine(Path, name);

    /// <summary>
    /// Puts the record safely on disk, then draws the reports. Leaving out the HTML saves most of the time and space.
    /// </summary>
    public void Save(RunRecord record, bool html = true)
    {
        // A run may replace its own record, but never one that another process has put here meanwhile.
        AtomicFile.Write(
            RecordPath,
            stream => JsonSerializer.Serialize(stream, record, StoredJson.Record),
            overwrite: savedHere
        );
        savedHere = true;
        Checksums.Start(Path, RecordName);
        Draw(record, html);
    }

    /// <summary>Writes every report, and leaves the record as it is.</summary>
    public void Draw(RunRecord record, bool html = true)
    {
        record = record with { Digest = Checksums.Of(RecordPath) };
        AtomicFile.Write(PathOf(CsvName), stream => MeasurementsCsv.Write(record, stream));
        AtomicFile.Write(PathOf(JUnitName), stream => JUnitReport.Write(record, stream));
        AtomicFile.WriteText(PathOf(SummaryName), writer => MarkdownSummary.Write(record, writer));
        foreach (var row in record.Measurements)
        {
            if (ExcerptFile.NameOf(row) is { } name)
            {
                AtomicFile.Write(Links.Inside(Path, name), stream => ExcerptFile.Write(row, record, stream));
            }

            // Only scoring knows them, so drawing a stored record again leaves their file as it is.
            if (row is { Verdict: Verdict.Fail, WrongBits: { Count: > 0 } wrongBits })
            {
                var path = Links.Inside(Path, WrongBitsFile.NameOf(row));
                AtomicFile.Write(path, stream => WrongBitsFile.Write(wrongBits, record, stream));
            }
        }

        if (html)
        {
            RunReport.PageOf(record).Save(ReportPath);
        }
    }

    private static void RefuseIfTaken(string path)
    {
        if (File.Exists(path))
        {
            throw InputException.In(path, null, "this is a file. Give --out a new or empty folder.");
        }

        if (File.Exists(System.IO.Path.Combine(path, RecordName)))
        {
            throw InputException.In(
                path,
                null,
                "the folder already holds a run, and a run is never overwritten. Give --out a new or empty folder. "
                    + "For a job that needs one path every night, give --reports in place of --out."
            );
        }

        if (!IsFree(path))
        {
            throw InputException.In(path, null, "the folder is not empty. Give --out a new or empty folder.");
        }
    }
}
