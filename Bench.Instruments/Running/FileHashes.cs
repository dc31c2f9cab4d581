using Bench.Core;
using Bench.Core.Records;
using Bench.Core.Setups;
using Bench.Core.Storage;

namespace Bench.Instruments.Running;

/// <summary>Ties a record to the very files that it was made from.</summary>
internal static class FileHashes
{
    /// <summary>The settings that came from files, each under its role.</summary>
    public static IEnumerable<(string Role, SourceText Source)> SourcesOf(Setup setup)
    {
        (string Role, SourceText? Source)[] all =
        [
            ("part", setup.Part.Source),
            ("fixture", setup.Fixture.Source),
            ("plan", setup.Plan.Source),
        ];
        return all.Where(file => file.Source is not null).Select(file => (file.Role, file.Source!));
    }

    public static IEnumerable<FileHash> Of(Setup setup) =>
        SourcesOf(setup)
            .Select(file => new FileHash(
                file.Role,
                Path.GetFileName(file.Source.Path),
                Checksums.Sha256(file.Source.Bytes)
            ));

    public static FileHash Of(string role, string name, string path)
    {
        using var stream = new FileStream(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete,
            1 << 16
        );
        return new FileHash(role, name, Checksums.Sha256(stream));
    }

    /// <summary>Of a file, or of each file of an export that is a folder.</summary>
    public static IEnumerable<FileHash> OfCapture(string name, string path) =>
        Directory.Exists(path)
            ? Directory
                .GetFiles(path)
                .Order(StringComparer.Ordinal)
                .Select(file => Of("capture", $"{name}/{Path.GetFileName(file)}", file))
            : [Of("capture", name, path)];
}
