using System.Globalization;
using System.Text;
using Bench.Core;
using Bench.Core.Records;
using Bench.Core.Settings;
using Bench.Core.Storage;
using Bench.Core.Studies;
using Bench.Reports.Folders;
using Bench.Workflows.Lots.Storage;

namespace Bench.Workflows.Studies;

/// <summary>
/// A study on disk: study.json, copies of its settings, log.json and a folder for each run. A run is entered in the log
/// before it starts, so a record that reached the disk counts even if the process died straight after.
/// </summary>
internal sealed class StudyFolder
{
    public const string StudyName = "study.json";
    public const string LogName = "log.json";
    public const string RunsName = "runs";

    private const string SetupName = "setup";
    private const string LockName = ".lock";
    private const int LongestSerialInName = 40;

    private StudyFolder(string path) => Root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    /// <summary>The full path.</summary>
    public string Root { get; }

    public string ReportPath => PathOf(RunFolder.ReportName);

    public string GaugePath => PathOf("gauge.html");

    public string CsvPath => PathOf("study.csv");

    public static bool IsStudy(string path) => File.Exists(Path.Combine(path, StudyName));

    public static StudyFolder Open(string path) =>
        IsStudy(path)
            ? new StudyFolder(path)
            : throw InputException.In(
                path,
                null,
                $"there is no {StudyName} here. Give the folder of a study, or start one with 'ledbench study run'."
            );

    /// <param name="settings">The fixture, the part and the plan, each under its role.</param>
    public static StudyFolder Create(string path, Study study, IEnumerable<(string Role, SourceText Source)> settings)
    {
        var folder = new StudyFolder(path);
        folder.RefuseIfTaken(path);
        using var turn = folder.Lock();
        folder.RefuseIfTaken(path);

        var files = new List<FileHash>();
        foreach (var (role, source) in settings.OrderBy(file => file.Role, StringComparer.Ordinal))
        {
            files.Add(new FileHash(role, Path.GetFileName(source.Path), Checksums.Sha256(source.Bytes)));
            folder.Write(CopyName(role), source.Bytes);
        }

        // study.json is last, since it is what makes the folder a study.
        var bytes = StudyJson.BytesOf(study with { Files = files });
        folder.Write(
            new StudyLog
            {
                Sha256 = Checksums.Sha256(bytes),
                Runs = [],
                Signatures = [],
            }
        );
        folder.Write(StudyName, bytes);
        return folder;
    }

    /// <summary>The design alone, checked against its hash. It is quick, for lists.</summary>
    public (Study Study, StudyLog Log) ReadHead()
    {
        var study = StudyJson.ReadStudy(PathOf(StudyName));
        var log = StudyJson.ReadLog(PathOf(LogName));
        RefuseIfChanged(StudyName, log.Sha256);
        if (log.Seal != StudyJson.SealOf(log))
        {
            throw Tampered(LogName, "its runs or signatures have changed since the study stored them");
        }

        return (study, log);
    }

    /// <summary>Needs no lock and writes nothing, so a study can be read while it runs.</summary>
    /// <exception cref="InputException">
    /// A file has changed or gone, or a verdict does not follow from its rows.
    /// </exception>
    public StudyResults Read()
    {
        // Listed before the log is read, so that a run which starts meanwhile is not taken for a stranger.
        var onDisk = Directory.Exists(PathOf(RunsName)) ? Directory.GetDirectories(PathOf(RunsName)) : [];
        var (study, log) = ReadHead();
        var strangers = onDisk.Select(Path.GetFileName).Except(log.Runs.Select(run => run.Folder));
        if (strangers.FirstOrDefault(name => File.Exists(PathOf(RecordName(name!)))) is { } stranger)
        {
            throw Tampered(LogName, $"it does not list the run {stranger}");
        }

        List<(string Name, string Sha256)> hashes = [(StudyName, log.Sha256)];
        foreach (var file in study.Files)
        {
            RefuseIfChanged(CopyName(file.Role), file.Sha256);
            hashes.Add((CopyName(file.Role), file.Sha256));
        }

        var steps = study.Design.Steps().ToHashSet();
        var finished = new List<StudyRun>();
        foreach (var logged in log.Runs.Select(Settled).Where(run => run.Sha256 is not null))
        {
            RefuseIfChanged(RecordName(logged.Folder), logged.Sha256!);
            hashes.Add((RecordName(logged.Folder), logged.Sha256!));
            var run = RunOf(logged);
            if (RecordChecks.WhyNot(run.Record, logged, study, steps) is { } cause)
            {
                throw Tampered(RecordName(logged.Folder), cause);
            }

            finished.Add(run);
        }

        return new StudyResults(study, finished, log.Signatures, DigestOf(hashes));
    }

    /// <summary>
    /// The study's copy of a settings file. <paramref name="path"/> is where relative paths in it start.
    /// </summary>
    public SourceText CopyOf(string role, string path) =>
        new(path, SettingsSource.FromFile(PathOf(CopyName(role))).Bytes);

    /// <summary>
    /// Held by whoever changes the study. The system holds it, so a killed process leaves none behind.
    /// </summary>
    public IDisposable Lock() =>
        LockFile.TryTake(PathOf(LockName))
        ?? throw InputException.In(Root, null, "another process is working on this study.");

    /// <summary>Enters a run and makes its folder. The caller holds the lock.</summary>
    public RunFolder Begin(StudyStep step)
    {
        var log = ReadHead().Log;
        var safe = step
            .Serial.Take(LongestSerialInName)
            .Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '-');
        var name = string.Create(CultureInfo.InvariantCulture, $"{log.Runs.Count + 1:00000}-{string.Concat(safe)}");
        Write(log with { Runs = [.. log.Runs, new LoggedRun(name, step)] });
        return RunFolder.Create(PathOf($"{RunsName}/{name}"));
    }

    /// <summary>
    /// Enters the verdict and the hash of every record that has reached the disk. The caller holds the lock.
    /// </summary>
    public StudyLog Settle()
    {
        var log = ReadHead().Log;
        var settled = log with { Runs = [.. log.Runs.Select(Settled)] };
        Write(settled);
        return settled;
    }

    /// <summary>The caller holds the lock.</summary>
    public void Add(Signature signature)
    {
        var log = Settle();
        Write(log with { Signatures = [.. log.Signatures, signature] });
    }

    public StudyRun RunOf(LoggedRun logged)
    {
        var path = $"{RunsName}/{logged.Folder}";
        return new StudyRun(logged.Step, RunFolder.Load(PathOf(path)), path)
        {
            HasPage = File.Exists(PathOf($"{path}/{RunFolder.ReportName}")),
        };
    }

    /// <summary>
    /// The hash of a listing as sha256sum prints it, so that anyone can check it without this program.
    /// </summary>
    private static string DigestOf(IEnumerable<(string Name, string Sha256)> files) =>
        Checksums.Sha256(Encoding.UTF8.GetBytes(string.Concat(files.Select(file => $"{file.Sha256}  {file.Name}\n"))));

    private static string CopyName(string role) => $"{SetupName}/{Path.GetFileName(role)}{SettingsSource.Extension}";

    private static string RecordName(string run) => $"{RunsName}/{run}/{RunFolder.RecordName}";

    private LoggedRun Settled(LoggedRun run)
    {
        var record = PathOf(RecordName(run.Folder));
        return run.Sha256 is null && File.Exists(record)
            ? run with
            {
                Verdict = RunFolder.Load(record).Verdict,
                Sha256 = Checksums.Sha256(File.ReadAllBytes(record)),
            }
            : run;
    }

    private void RefuseIfChanged(string name, string sha256)
    {
        if (!File.Exists(PathOf(name)))
        {
            throw Tampered(name, "it is missing");
        }

        if (Checksums.Sha256(File.ReadAllBytes(PathOf(name))) != sha256)
        {
            throw Tampered(name, "it has changed since the study stored it");
        }
    }

    private InputException Tampered(string name, string cause) =>
        InputException.In(PathOf(name), null, $"{cause}, so the study cannot be trusted. Restore it from a copy.");

    private string PathOf(string name) => Links.Inside(Root, name);

    private void Write(StudyLog log) => Write(LogName, StudyJson.BytesOf(log with { Seal = StudyJson.SealOf(log) }));

    private void Write(string name, byte[] bytes) => AtomicFile.Write(PathOf(name), stream => stream.Write(bytes));

    private void RefuseIfTaken(string given)
    {
        // An opening that was killed half way leaves its lock, and perhaps the copies and an empty log.
        bool IsLeftByOpening(string name) =>
            name.StartsWith('.') || (name is SetupName or LogName && File.Exists(PathOf(LockName)));

        var entries = Directory.Exists(Root) ? Directory.GetFileSystemEntries(Root) : [];
        if (File.Exists(Root) || !entries.All(entry => IsLeftByOpening(Path.GetFileName(entry))))
        {
            throw InputException.In(given, null, "a study needs a new or empty folder.");
        }
    }
}
