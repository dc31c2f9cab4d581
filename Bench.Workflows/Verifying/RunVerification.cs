using System.Text.RegularExpressions;
using Bench.Core.Storage;
using Bench.Reports.Folders;
using Bench.Workflows.History;

namespace Bench.Workflows.Verifying;

/// <summary>Checks one run's folder: its record against itself, and every file against its hash.</summary>
internal static partial class RunVerification
{
    public const string Kind = "run";

    public static Verified Of(string folder) => Verified.Trying(Kind, folder, Check);

    private static Verified Check(Verified blank)
    {
        var folder = blank.Folder;
        var record = PastRun.Load(folder).Record;
        var digest = Checksums.Of(Path.Combine(folder, RunFolder.RecordName));
        var raw = new RawFiles(record, folder);
        string[] faults =
        [
            .. raw.DoubtsOfTheList(RunFolder.RecordName),
            .. raw.Doubts(missingCaptures: true),
            .. ReportsOfAnotherRecord(folder, digest),
        ];

        var notes = new List<string>();
        if (!Checksums.AreIn(folder) && faults.Length == 0)
        {
            notes.Add($"There is no {Checksums.FileName}, as in a folder of release 1.0.");
        }

        if (!raw.AreHere)
        {
            notes.Add("The captures and settings are not in the folder, and were not checked.");
        }
        else if (raw.WerePruned)
        {
            notes.Add("The captures have been pruned.");
        }

        return blank with
        {
            Digest = digest,
            Simulated = record.Simulated,
            Faults = faults,
            Notes = notes,
        };
    }

    private static IEnumerable<string> ReportsOfAnotherRecord(string folder, string digest)
    {
        foreach (var name in new[] { RunFolder.ReportName, RunFolder.SummaryName })
        {
            var path = Links.Inside(folder, name);
            var carried = File.Exists(path) ? CarriedDigest().Match(File.ReadAllText(path)) : Match.Empty;
            if (carried.Success && carried.Groups[1].Value != digest)
            {
                yield return $"{name} was drawn from another record.";
            }
        }
    }

    // In a page's list of facts, or in a row of a Markdown table. Users' text is escaped in both, and cannot match.
    [GeneratedRegex(@"(?:>Digest</dt>\s*<dd[^>]*>|\n\| Digest \| )([0-9a-f]{64})")]
    private static partial Regex CarriedDigest();
}
