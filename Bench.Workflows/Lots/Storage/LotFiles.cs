using System.Globalization;
using Bench.Core;
using Bench.Core.Lots;
using Bench.Core.Records;
using Bench.Core.Storage;
using Bench.Reports.Folders;

namespace Bench.Workflows.Lots.Storage;

/// <summary>A test's result.json, and its hash.</summary>
internal sealed record HashedRecord(RunRecord Record, string Sha256);

/// <summary>Where things are in a lot's folder. It needs no outside path, so it can be moved.</summary>
internal sealed class LotFiles(string path)
{
    public const string LotName = "lot.json";

    private const int LongestSerialInName = 40;

    /// <summary>The full path.</summary>
    public string Root { get; } = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    public string Lot => PathOf(LotName);

    /// <summary>The lot's own copy of its part's file, so that every station judges by one table.</summary>
    public string Part => PathOf("part.toml");

    public string Units => PathOf(LotEntry.UnitsFolder);

    /// <summary>A note of each defect, by which an older copy of lot.json gives itself away.</summary>
    public string DefectNotes => PathOf("defects");

    public string Report => PathOf(RunFolder.ReportName);

    public string SupplierReport => PathOf("supplier.html");

    public string UnitsCsv => PathOf("units.csv");

    public string PickList => PathOf("picks.html");

    public string PicksCsv => PathOf("picks.csv");

    /// <summary>The number makes it unique, so the serial can lose whatever a file system might refuse.</summary>
    public static string RunName(int number, string serial)
    {
        var safe = serial.Take(LongestSerialInName).Select(c => char.IsAsciiLetterOrDigit(c) || c == '-' ? c : '_');
        return string.Create(CultureInfo.InvariantCulture, $"{number:0000}-{string.Concat(safe)}");
    }

    /// <summary>Null for a file that is missing or cannot be read.</summary>
    public static byte[]? BytesOf(string file)
    {
        try
        {
            return File.ReadAllBytes(file);
        }
        catch (Exception e) when (DiskFailure.Is(e))
        {
            return null;
        }
    }

    public string Run(LotEntry test) => Links.Inside(Units, test.Run!);

    public string PathOf(Photo photo) => PathOf($"photos/{Path.GetFileName(photo.Name)}");

    /// <param name="number">From 1.</param>
    public string DefectNote(int number) => PathOf(FormattableString.Invariant($"defects/{number:0000}.txt"));

    public string Lock(string name) => PathOf($".locks/{name}");

    public bool HasPage(LotEntry entry) =>
        entry.Run is not null && File.Exists(Path.Combine(Run(entry), RunFolder.ReportName));

    /// <summary>Null for a ruling, and for a test whose result.json is missing or damaged.</summary>
    public HashedRecord? RecordOf(LotEntry entry)
    {
        if (entry.Run is null || BytesOf(Path.Combine(Run(entry), RunFolder.RecordName)) is not { } bytes)
        {
            return null;
        }

        try
        {
            return new HashedRecord(RunFolder.Load(Run(entry)), Checksums.Sha256(bytes));
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Null for a photo that has been removed or changed.</summary>
    public byte[]? ContentOf(Photo photo) =>
        BytesOf(PathOf(photo)) is { } bytes && Checksums.Sha256(bytes) == photo.Sha256 ? bytes : null;

    private string PathOf(string name) => Links.Inside(Root, name);
}
