using System.Globalization;
using Bench.Core;
using Bench.Core.Lots;
using Bench.Core.Records;
using Bench.Core.Storage;
using Bench.Reports.Folders;

namespace Bench.Workflows.Lots.Storage;

/// <summary>
/// A lot on disk, which several stations may share. Every change reads lot.json again under a lock and replaces it
/// whole. A test is entered before it starts, and takes its outcome from its result.json.
/// </summary>
internal sealed class LotFolder
{
    private const string LotLock = "lot";

    private readonly LotReader reader;
    private readonly CancellationToken cancel;

    private LotFolder(string path, CancellationToken cancel)
    {
        Files = new LotFiles(path);
        reader = new LotReader(Files);
        this.cancel = cancel;
    }

    public LotFiles Files { get; }

    /// <summary>The full path.</summary>
    public string Root => Files.Root;

    /// <summary>The folder of lots that this one is in.</summary>
    public string Shelf => Path.GetDirectoryName(Root) ?? Root;

    public static bool IsLot(string path) => File.Exists(Path.Combine(path, LotFiles.LotName));

    public static LotFolder Create(string path, Lot lot, byte[] partFile)
    {
        var folder = new LotFolder(path, CancellationToken.None);
        folder.RefuseIfTaken(path);
        using var turn = folder.TakeTurn();
        folder.RefuseIfTaken(path);
        AtomicFile.Write(folder.Files.Part, stream => stream.Write(partFile));
        LotJson.Write(folder.Files.Lot, lot with { PartSha256 = Checksums.Sha256(partFile) });
        return folder;
    }

    /// <param name="cancel">Ends any wait for another station.</param>
    public static LotFolder Open(string path, CancellationToken cancel = default)
    {
        if (path.Length == 0 || !IsLot(path))
        {
            var remedy = "Give the folder of a lot, or start one with 'ledbench lot open'.";
            throw InputException.In(path, null, $"there is no {LotFiles.LotName} here. {remedy}");
        }

        return new LotFolder(path, cancel);
    }

    /// <summary>Needs no lock, and writes nothing.</summary>
    /// <exception cref="InputException">The lot is damaged, or has been edited.</exception>
    public Lot Read() => reader.Read();

    /// <summary>The lot with its records, each checked against it, and the lots beside it.</summary>
    public LotResults ReadResults()
    {
        var lot = Read();
        var photos = lot.Defects.SelectMany(defect => defect.Photos).Distinct();
        return new LotResults(lot, [.. Neighbours()], reader.Records(lot))
        {
            LostPhotos = [.. photos.Where(photo => Files.ContentOf(photo) is null)],
        };
    }

    /// <summary>
    /// Enters a test, has <paramref name="measure"/> fill its folder, and saves the record that it returns.
    /// </summary>
    /// <param name="admit">
    /// Refuses the test, or adds to the lot what the test fixes, in the turn that enters it.
    /// </param>
    /// <exception cref="InputException">The lot's rules refuse the test, or another station has the unit.</exception>
    public async Task<RunRecord> TestAsync(
        LotEntry test,
        Func<RunFolder, Task<RunRecord>> measure,
        bool pageForPass = true,
        Func<Lot, Lot>? admit = null
    )
    {
        // Claimed and entered in one turn, so that a station that is refused the unit finds it in the lot.
        using var turn = TakeTurn();
        var before = Read();
        var name = LotFiles.RunName(before.Entries.Count + 1, test.Serial);
        var entered = (admit?.Invoke(before) ?? before).Beginning(
            test with
            {
                Outcome = Outcome.Unfinished,
                Run = name,
            }
        );
        using var claim = Claim(test.Serial);
        LotJson.Write(Files.Lot, entered);
        turn.Dispose();

        var folder = RunFolder.Create(Files.Run(entered.Entries[^1]));
        var record = await measure(folder);
        folder.Save(record, html: pageForPass || record.Verdict != RunVerdict.Pass);
        Change(lot => lot);
        return record;
    }

    public Lot Change(Func<Lot, Lot> change)
    {
        using var turn = TakeTurn();
        var lot = change(Read());
        LotJson.Write(Files.Lot, lot);
        return lot;
    }

    /// <summary>For a change that a test under way could overturn. It is refused while there is one.</summary>
    public Lot ChangeAtRest(Func<Lot, Lot> change) =>
        Change(lot =>
        {
            foreach (var test in lot.Entries.Where(entry => entry.Outcome == Outcome.Unfinished))
            {
                Claim(test.Serial).Dispose();
            }

            return change(lot);
        });

    /// <summary>For a change to one unit. It is refused while that unit is under test.</summary>
    public Lot ChangeUnit(string serial, Func<Lot, Lot> change) =>
        Change(lot =>
        {
            using var claim = Claim(serial);
            return change(lot);
        });

    public Lot Record(Defect defect)
    {
        var lot = Change(current => current.Finding(defect));
        AtomicFile.WriteText(Files.DefectNote(lot.Defects.Count), writer =>
            writer.WriteLine($"{defect.Serial}: {defect.What} ({defect.Class.InWords()}), by {defect.Operator}")
        );
        return lot;
    }

    /// <summary>Copies a picture in, under a name that follows from its content.</summary>
    public Photo Keep(byte[] picture, string extension)
    {
        const int DigitsInName = 16;
        var sha256 = Checksums.Sha256(picture);
        var photo = new Photo(sha256[..DigitsInName] + extension, sha256);
        AtomicFile.Write(Files.PathOf(photo), stream => stream.Write(picture));
        return photo;
    }

    /// <summary>Throws a BenchException now if nothing could be recorded later.</summary>
    public void RefuseIfReadOnly() => TakeTurn().Dispose();

    /// <summary>
    /// Taken while the reports are drawn, so that a slower station cannot replace them with older ones.
    /// </summary>
    public IDisposable LockReports() => LockFile.Take(Files.Lock("reports"), cancel);

    private IDisposable TakeTurn() => LockFile.Take(Files.Lock(LotLock), cancel);

    private IDisposable Claim(string serial) =>
        LockFile.TryTake(Files.Lock(Serials.Number(serial).ToString("x8", CultureInfo.InvariantCulture)))
        ?? throw new InputException($"{serial} is being tested at another station.");

    // One that is damaged must not keep this lot from being inspected. "lot list" names it.
    private IEnumerable<Lot> Neighbours()
    {
        var beside = Directory.EnumerateDirectories(Shelf, "*", new EnumerationOptions { IgnoreInaccessible = true });
        return beside.Where(path => path != Root && IsLot(path)).Select(GlanceAt).OfType<Lot>();
    }

    private static Lot? GlanceAt(string path)
    {
        try
        {
            return new LotReader(new LotFiles(path)).Glance();
        }
        catch (InputException)
        {
            return null;
        }
    }

    // What an opening that was killed half way leaves behind.
    private bool IsLeftByOpening(string entry) =>
        Path.GetFileName(entry).StartsWith('.') || (entry == Files.Part && File.Exists(Files.Lock(LotLock)));

    private void RefuseIfTaken(string given)
    {
        if (IsLot(Root))
        {
            var remedy = "Go on with 'ledbench lot test', or give a new folder.";
            throw InputException.In(given, null, $"a lot was already opened here. {remedy}");
        }

        var isInUse = Directory.Exists(Root) && !Directory.EnumerateFileSystemEntries(Root).All(IsLeftByOpening);
        if (isInUse || File.Exists(Root))
        {
            throw InputException.In(given, null, "a lot needs a new or empty folder.");
        }
    }
}
