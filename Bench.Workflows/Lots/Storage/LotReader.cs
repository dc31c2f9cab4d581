using Bench.Core;
using Bench.Core.Lots;
using Bench.Core.Records;
using Bench.Core.Sampling;
using Bench.Core.Storage;
using Bench.Reports.Folders;

namespace Bench.Workflows.Lots.Storage;

/// <summary>
/// Reads a lot, and refuses one that has been edited. That catches a slip or a quick fix by hand. It does not stop
/// someone who works out the hashes anew: against that, keep the digest of a signed report somewhere else.
/// </summary>
internal sealed class LotReader(LotFiles files)
{
    private const string Remedy = "Undo the change, or restore the file from a backup.";

    /// <summary>
    /// In the newest format. A result that reached the disk counts, though its process died straight after.
    /// </summary>
    public Lot Read()
    {
        // Listed first, since another station writes lot.json before it makes a test's folder or a defect's note.
        var runs = Directory.Exists(files.Units) ? Directory.GetDirectories(files.Units) : [];
        var notes = Directory.Exists(files.DefectNotes)
            ? Directory.GetFiles(files.DefectNotes, "*.txt", new EnumerationOptions())
            : [];
        var stored = LotJson.Read(files.Lot);
        var lot = IsOfFirstFormat(stored) ? FromFirstFormat(stored) : WithItsDigest(stored);

        RefuseUnlistedRuns(lot, runs);
        RefuseUnlistedDefects(lot, notes);
        RefuseOtherPart(lot.PartSha256);
        var entries = lot.Entries.Select(entry => entry.Outcome == Outcome.Unfinished ? Finished(entry) : entry);
        return lot with { Entries = [.. entries] };
    }

    /// <summary>For a look at a neighbour, which is not worth reading every record of a lot of format 1 for.</summary>
    public Lot Glance()
    {
        var stored = LotJson.Read(files.Lot);
        return IsOfFirstFormat(stored) ? stored : WithItsDigest(stored);
    }

    /// <summary>
    /// By run name. A record that has changed is left out, and one that contradicts the lot refuses it.
    /// </summary>
    public Dictionary<string, RunRecord> Records(Lot lot)
    {
        var records = new Dictionary<string, RunRecord>();
        foreach (var entry in lot.Entries)
        {
            if (Agreeing(entry) is { } found && found.Sha256 == (entry.RecordSha256 ?? found.Sha256))
            {
                records[entry.Run!] = found.Record;
            }
        }

        return records;
    }

    private static bool IsOfFirstFormat(Lot lot) => lot is { Format: 1, Digest: null, PartSha256: null };

    private Lot WithItsDigest(Lot stored)
    {
        if (stored.Digest == LotJson.DigestOf(stored))
        {
            return stored;
        }

        // Name the unit where that is what was edited.
        Records(stored);
        throw Edited(files.Lot, "it was changed outside LED Bench, and no longer matches its digest.");
    }

    // Format 1 has no digest, so everything that can be is checked against the units' own records.
    private Lot FromFirstFormat(Lot stored)
    {
        if (stored.Sampling is { Aql: { } aql, Level: { } level, Severity: { } severity })
        {
            var due = SamplingTables.Plan(stored.Size, aql, level, severity);
            if (due != stored.Sampling)
            {
                throw Edited(files.Lot, $"its sampling plan is not the table's, which is to {due.Rule()}.");
            }
        }

        var records = Records(stored);
        foreach (var part in records.Values.SelectMany(record => record.Files).Where(file => file.Role == "part"))
        {
            RefuseOtherPart(part.Sha256);
        }

        var lot = stored with { PartSha256 = PartSha256(), Entries = [.. stored.Entries.Select(Finished)] };
        return LotJson.Sealed(FirstFormat.WithItsTerms(lot, files, records));
    }

    private LotEntry Finished(LotEntry entry) =>
        files.RecordOf(entry) is { } found ? entry.Finished(found.Record, found.Sha256) : entry;

    /// <summary>The entry's record, if it has one and the two agree.</summary>
    private HashedRecord? Agreeing(LotEntry entry)
    {
        if (entry is { Run: null, Outcome: Outcome.Pass })
        {
            throw Edited(files.Lot, $"{entry.Serial} is entered as a pass with no test.");
        }

        if (!entry.IsFinishedTest || files.RecordOf(entry) is not { } found)
        {
            return null;
        }

        var place = $"its record in {entry.RunFolder}";
        var outcome = LotEntry.OutcomeOf(found.Record);
        if (outcome != entry.Outcome)
        {
            throw Edited(
                files.Lot,
                $"{entry.Serial} is entered as {entry.Outcome.InWords()}, but {place} says {outcome.InWords()}."
            );
        }

        if (found.Record.Serial is { } serial && !Serials.Comparer.Equals(serial, entry.ScannedAs ?? entry.Serial))
        {
            throw Edited(files.Lot, $"{entry.Serial} is entered, but {place} is of {serial}.");
        }

        return found;
    }

    private static void RefuseUnlistedRuns(Lot lot, string[] runs)
    {
        var entered = lot.Entries.Select(entry => entry.Run).ToHashSet();
        var unlisted = runs.Where(run => !entered.Contains(Path.GetFileName(run)));
        if (unlisted.FirstOrDefault(run => File.Exists(Path.Combine(run, RunFolder.RecordName))) is { } stray)
        {
            throw InputException.In(
                stray,
                null,
                $"this test is not in {LotFiles.LotName}. Restore that file, or move the folder out if it is a copy."
            );
        }
    }

    private void RefuseUnlistedDefects(Lot lot, string[] notes)
    {
        var entered = Enumerable.Range(1, lot.Defects.Count).Select(files.DefectNote);
        if (notes.Except(entered).Order(StringComparer.Ordinal).FirstOrDefault() is { } lost)
        {
            throw InputException.In(
                lost,
                null,
                $"this defect is not in {LotFiles.LotName}, which seems to be an older copy. Restore the newer one, "
                    + "or move this note out and record the defect again."
            );
        }
    }

    private void RefuseOtherPart(string? sha256)
    {
        if (PartSha256() != sha256)
        {
            throw Edited(
                files.Part,
                "it is missing, or no longer has the hash of the table that the lot was opened with."
            );
        }
    }

    private string? PartSha256() => LotFiles.BytesOf(files.Part) is { } bytes ? Checksums.Sha256(bytes) : null;

    private static InputException Edited(string file, string cause) =>
        InputException.In(file, null, $"{cause} {Remedy}");
}
