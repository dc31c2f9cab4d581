using System.Diagnostics;
using Bench.Core;
using Bench.Core.Patterns;
using Bench.Core.Scoring;
using Bench.Core.Setups;
using Bench.Core.Signals;
using Bench.Instruments.Captures;

namespace Bench.Instruments.Running;

/// <summary>The journal of a run in progress, and its captures as they were read back from disk.</summary>
internal sealed class Recording(SavedRun saved, Setup setup, Journal start)
{
    private const string Unfinished = "The run did not finish: its process was killed or the computer stopped. Run it again.";

    private static readonly TimeSpan SaveInterval = TimeSpan.FromSeconds(1);

    private readonly List<JournalEntry> entries = [];
    private readonly List<string> warnings = [];
    private readonly List<Take> takes = [];
    private readonly Stopwatch sinceSave = Stopwatch.StartNew();

    /// <summary>All of the journal but its entries and warnings.</summary>
    public Journal Head { get; set; } = start;

    public Journal Journal => Head with { Entries = [.. entries], Warnings = [.. warnings.Distinct()] };

    public IReadOnlyList<Take> Takes => takes;

    /// <summary>Where the next round's capture goes.</summary>
    public string StemFor(string name) => saved.CaptureStem(entries.Count + 1, name);

    public void Warn(string warning) => warnings.Add(warning);

    public void Add(JournalEntry entry)
    {
        entries.Add(entry);
        SaveIfDue();
    }

    /// <summary>Adds the rounds that were played during one capture.</summary>
    public void Add(IReadOnlyList<JournalEntry> played, string capturePath, IReadOnlyList<Probe> probes)
    {
        var capture = Read(capturePath);
        List<JournalEntry> named = [.. played.Select(entry => entry with { Capture = saved.NameOf(capturePath) })];
        var found = Core.Scoring.Takes.Of(capture, setup, named);
        if (found is [var take, ..] && probes.FirstOrDefault(probe => !take.Taps.Any(tap => tap.Probe == probe)) is { } missing)
        {
            throw new BenchException(
                $"{take.Name} has no channel \"{missing.Channel}\" for {missing.Pin}. It has {string.Join(", ", capture.Channels.Select(c => c.Name))}. "
                + "Enable that channel, or correct [probes] in the fixture.");
        }

        entries.AddRange(named);
        takes.AddRange(found);
        SaveIfDue();
    }

    /// <summary>What has been seen since the probes were last moved.</summary>
    public Evidence EvidenceOf(Setup hookup, int number) =>
        new(hookup, [.. takes.Where(take => take.Entry!.Hookup == number)], Head with { Entries = [.. entries.Where(entry => entry.Hookup == number)] });

    private static Capture Read(string path)
    {
        try
        {
            return CaptureFile.Read(path);
        }
        catch (InputException e)
        {
            throw new BenchException($"The analyzer's capture cannot be read. {e.Message}", e);
        }
    }

    private void SaveIfDue()
    {
        if (entries.Count == 1 || sinceSave.Elapsed > SaveInterval)
        {
            saved.Save(Journal with { Failure = Unfinished });
            sinceSave.Restart();
        }
    }
}
