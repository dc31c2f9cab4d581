using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using Bench.Core;
using Bench.Core.Records;
using Bench.Core.Storage;
using Bench.Instruments.Running;
using Bench.Reports.Comparing;
using Bench.Reports.Folders;
using Bench.Reports.Wording;

namespace Bench.Workflows.Baselines;

/// <summary>The named baselines of one results folder, each kept as baselines/NAME.json.</summary>
internal sealed partial class NamedBaselines(string resultsRoot)
{
    private const string OnlyInABaseline = "\"promotions\"";

    private static readonly JsonTypeInfo<Baseline> Type = StoredJson.TypeOf<Baseline>(BaselineJsonContext.Default);

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>Warned of each file that has changed in a run that is opened.</summary>
    public Action<BenchEvent>? OnEvent { get; init; }

    public string Folder { get; } = Path.Combine(resultsRoot, "baselines");

    public IReadOnlyList<Baseline> All => [.. Names().Select(name => Read(PathOf(name)))];

    /// <summary>For a folder that was only come across. Other programs have folders called "baselines" too.</summary>
    public IEnumerable<string> OurFiles()
    {
        var files = Directory.Exists(Folder) ? Directory.GetFiles(Folder, "*.json", new EnumerationOptions()) : [];
        return files
            .Where(file => File.ReadAllText(file).Contains(OnlyInABaseline, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal);
    }

    /// <summary>The record that is meant by a run's folder, a baseline's name or its file, in that order.</summary>
    public RunRecord Find(string nameOrPath)
    {
        var isRunFolder = File.Exists(Path.Combine(nameOrPath, RunFolder.RecordName));
        if (isRunFolder || Path.GetFileName(nameOrPath) == RunFolder.RecordName)
        {
            return Checked(RunFolder.Open(nameOrPath));
        }

        var names = Names();
        if (names.Find(name => name.Equals(nameOrPath, StringComparison.OrdinalIgnoreCase)) is { } known)
        {
            return Read(PathOf(known)).Record;
        }

        if (File.Exists(nameOrPath))
        {
            return Read(nameOrPath).Record;
        }

        if (Directory.Exists(nameOrPath))
        {
            // It holds no record, and opening it says so.
            return RunFolder.Load(nameOrPath);
        }

        var choices = names.Count == 0 ? "none yet; see ledbench baseline promote" : string.Join(", ", names);
        throw InputException.In(
            nameOrPath,
            null,
            $"there is no such run folder, and no baseline of that name in {Folder}. It has {choices}."
        );
    }

    /// <summary>Gives the name to a run.</summary>
    /// <param name="force">Takes a run that did not pass, or is of another part than the last.</param>
    public Baseline Promote(string name, RunFolder run, string? note = null, bool force = false)
    {
        // Some file systems would take "Golden" and "golden" for one file, and others for two.
        name = name.ToLowerInvariant();
        if (!ValidName().IsMatch(name))
        {
            throw new InputException(
                $"\"{name}\" cannot name a baseline. Use up to 64 letters, digits, dots, dashes and underscores, "
                    + "starting with a letter or digit."
            );
        }

        var record = Checked(run);
        if (record.Verdict == RunVerdict.Error)
        {
            throw InputException.In(run.Path, null, "the run ended in a bench error, so it cannot be a baseline.");
        }

        var last = File.Exists(PathOf(name)) ? Read(PathOf(name)) : null;
        if (!force && Objection(record, last) is { } objection)
        {
            throw InputException.In(run.Path, null, $"{objection}. Add --force to promote it all the same.");
        }

        var promotion = new Promotion(Clock.GetUtcNow(), record.Id, run.Path, note);
        var baseline = new Baseline
        {
            Name = name,
            Promotions = [.. last?.Promotions ?? [], promotion],
            Digest = JsonDigest.Of(JsonSerializer.SerializeToElement(record, StoredJson.Record)),
            Record = record,
        };
        AtomicFile.Write(PathOf(name), stream => JsonSerializer.Serialize(stream, baseline, Type));
        return baseline;
    }

    public string PathOf(string name) => Path.Combine(Folder, $"{name}.json");

    public static Baseline Read(string path)
    {
        var baseline = StoredJson.Read(path, Type);
        Contradictions.Refuse(baseline.Record, path);
        using var file = File.OpenRead(path);
        using var document = JsonDocument.Parse(file);
        if (baseline.Digest is { } digest && digest != JsonDigest.Of(document.RootElement.GetProperty("record")))
        {
            const string Remedy = "Undo the change, or delete the file and promote a run again.";
            throw InputException.In(path, null, $"its record has changed since it was promoted. {Remedy}");
        }

        return baseline;
    }

    private static string? Objection(RunRecord record, Baseline? last)
    {
        if (record.Verdict != RunVerdict.Pass)
        {
            var verdict = VerdictText.Word(record.Verdict);
            return $"the run's verdict is {verdict}, and what fails in a baseline is no regression later";
        }

        if (last is null)
        {
            return null;
        }

        var now = ComparisonText.Subject(record);
        var before = ComparisonText.Subject(last.Record);
        return now == before ? null : $"the run is of {now}, and the baseline {last.Name} is of {before}";
    }

    // A baseline's copy of the record keeps the doubts, since it has none of the files that would raise them again.
    private RunRecord Checked(RunFolder run)
    {
        var record = RunFolder.Load(run.Path);
        var doubts = run.Doubts(record);
        doubts.ForEach(doubt => OnEvent?.Invoke(new Warned($"{run.Path}: {doubt}")));
        return record with { Warnings = [.. doubts, .. record.Warnings] };
    }

    private List<string> Names()
    {
        if (!Directory.Exists(Folder))
        {
            return [];
        }

        var names = Directory.EnumerateFiles(Folder, "*.json").Select(file => Path.GetFileNameWithoutExtension(file));
        return [.. names.Where(name => !name.StartsWith('.')).Order(StringComparer.Ordinal)];
    }

    [GeneratedRegex(@"\A[a-z0-9][a-z0-9._-]{0,63}\z")]
    private static partial Regex ValidName();
}
