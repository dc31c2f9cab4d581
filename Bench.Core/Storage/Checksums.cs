using System.Security.Cryptography;

namespace Bench.Core.Storage;

/// <summary>
/// The SHA-256 of the files that hold a run's verdicts, in the format that sha256sum checks. Folders of release 1.0
/// have none.
/// </summary>
internal static class Checksums
{
    public const string FileName = "checksums.sha256";

    private const string Gap = "  ";

    public static bool AreIn(string folder) => File.Exists(Path.Combine(folder, FileName));

    /// <summary>In lower-case hex.</summary>
    public static string Of(string path)
    {
        using var stream = File.OpenRead(path);
        return Sha256(stream);
    }

    public static string Sha256(Stream stream) => Convert.ToHexStringLower(SHA256.HashData(stream));

    /// <summary>In lower-case hex, as every stored file has it.</summary>
    public static string Sha256(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    /// <summary>Starts the list with a file that has just been written.</summary>
    public static void Start(string folder, string name) => Write(folder, [LineFor(folder, name)]);

    /// <summary>
    /// Adds a file that has just been written. A folder with no list gets none, as it would vouch for too little.
    /// </summary>
    public static void Add(string folder, string name)
    {
        if (AreIn(folder))
        {
            var others = Read(folder).Where(line => !line.EndsWith(Gap + name, StringComparison.Ordinal));
            Write(folder, [.. others, LineFor(folder, name)]);
        }
    }

    /// <summary>A sentence for each listed file that is not as it was.</summary>
    /// <param name="required">The file with which every list starts.</param>
    public static List<string> Check(string folder, string required)
    {
        if (!AreIn(folder))
        {
            return [];
        }

        var entries = Read(folder).Select(line => line.Split(Gap, 2)).ToList();
        var isWhole = entries.All(entry => entry is [_, var name] && IsPlainName(name));
        if (!isWhole || !entries.Exists(entry => entry[1] == required))
        {
            return [$"{FileName} is damaged, so nothing vouches for {required}."];
        }

        return [.. entries.Select(entry => Doubt(folder, entry[1], entry[0])).OfType<string>()];
    }

    /// <summary>Why a file in the folder is not the one with this hash, or null if it is.</summary>
    public static string? Doubt(string folder, string name, string sha256)
    {
        var path = Path.Combine(folder, name);
        if (Links.OnTheWayTo(folder, name) is not null)
        {
            return $"{name} lies behind a link, which is not followed.";
        }

        if (!File.Exists(path))
        {
            return $"{name} is gone.";
        }

        try
        {
            return Of(path) == sha256 ? null : $"{name} has changed since the run made it.";
        }
        catch (Exception e) when (DiskFailure.Is(e))
        {
            return $"{name} cannot be read. {e.Message}";
        }
    }

    /// <summary>One step of a path, which stays in its folder.</summary>
    public static bool IsPlainName(string name) =>
        name is not ("" or "." or "..") && name.IndexOfAny(['/', '\\', '\0']) < 0;

    private static string LineFor(string folder, string name) => Of(Path.Combine(folder, name)) + Gap + name;

    private static string[] Read(string folder) =>
        [.. File.ReadAllLines(Links.Inside(folder, FileName)).Where(line => line != "")];

    private static void Write(string folder, List<string> lines) =>
        AtomicFile.WriteText(Path.Combine(folder, FileName), writer => lines.ForEach(writer.WriteLine));
}
