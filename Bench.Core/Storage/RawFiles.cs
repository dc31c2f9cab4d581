using Bench.Core.Records;

namespace Bench.Core.Storage;

/// <summary>A run's captures, journal and settings, set beside the hashes that its record holds of them.</summary>
internal sealed class RawFiles(RunRecord record, string folder)
{
    /// <summary>Left by pruning, so that captures that were meant to go are told from those that were lost.</summary>
    public const string PrunedNote = "pruned.txt";

    private const string ReleaseWithNoList = "1.0.";
    private const string Journal = "journal.json";
    private const string SetupFolder = "setup";
    private const string CaptureFolder = "captures";

    /// <summary>
    /// The run made its files here. A scoring's record names files that lie wherever their user keeps them.
    /// </summary>
    public bool AreHere =>
        record.Files.Any(file => file.Role == "journal")
        && new[] { Journal, SetupFolder, CaptureFolder }.Any(name => Path.Exists(Path.Combine(folder, name)));

    /// <summary>Release 1.0 left no note when it pruned, but took all the captures of a run.</summary>
    public bool WerePruned =>
        File.Exists(Path.Combine(folder, PrunedNote))
        || (!Checksums.AreIn(folder) && Captures.Any() && Captures.All(IsAbsent));

    private IEnumerable<FileHash> Captures => record.Files.Where(file => file.Role == "capture");

    /// <summary>A sentence for each file on the list of checksums that has changed, or for the list itself.</summary>
    /// <param name="recordName">The file with which every list starts.</param>
    public List<string> DoubtsOfTheList(string recordName)
    {
        var neverHadAList = record.ProductVersion.StartsWith(ReleaseWithNoList, StringComparison.Ordinal);
        return Checksums.AreIn(folder) || neverHadAList
            ? Checksums.Check(folder, recordName)
            : [$"{Checksums.FileName} is gone, so nothing vouches for {recordName}."];
    }

    /// <summary>A sentence for each file that is not as the run left it.</summary>
    /// <param name="missingCaptures">Also for captures that are gone, unless they were pruned.</param>
    public List<string> Doubts(bool missingCaptures)
    {
        if (!AreHere)
        {
            return [];
        }

        var mayBeAbsent = !missingCaptures || WerePruned;
        var files = record.Files.Where(file => !(file.Role == "capture" && mayBeAbsent && IsAbsent(file)));
        return [.. files.MapOnAllCores(DoubtOf).OfType<string>()];
    }

    /// <summary>Of the copy of the "part", the "fixture" or the "plan". Null if it is as the run left it.</summary>
    public string? DoubtOfSettings(string role) =>
        record.Files.FirstOrDefault(file => file.Role == role) is { } file ? DoubtOf(file) : null;

    /// <summary>Null for a name that leads anywhere but to the folder's own files.</summary>
    private static string? PlaceOf(FileHash file)
    {
        var steps = file.Name.Split('/');
        return file.Role switch
        {
            "part" or "fixture" or "plan" => $"{SetupFolder}/{file.Role}.toml",
            _ when steps.All(Checksums.IsPlainName) => file.Name,
            _ => null,
        };
    }

    private bool IsAbsent(FileHash file) => PlaceOf(file) is { } name && !Path.Exists(Path.Combine(folder, name));

    private string? DoubtOf(FileHash file) =>
        PlaceOf(file) is { } name
            ? Checksums.Doubt(folder, name, file.Sha256)
            : $"The record names a file outside its folder, \"{file.Name}\".";
}
