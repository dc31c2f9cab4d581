using Bench.Core.Checking;
using Bench.Core.Checks;
using Bench.Core.Lines;
using Bench.Core.Parts;
using Bench.Core.Records;
using Bench.Core.SetupFiles;
using Bench.Core.Setups;
using Bench.Core.Signals;

namespace Bench.Core.Scoring;

/// <summary>What a reader should know about the evidence, although it changes no verdict.</summary>
internal static class ScoringWarnings
{
    private const string ChipsLeftOnBackup =
        "The failover test may have left chips on BIN, and this fixture cannot switch the power. "
        + "Cycle it before the next run.";

    /// <exception cref="InputException">
    /// A probe given on the command line names a channel that no capture has.
    /// </exception>
    public static List<string> Of(Evidence evidence)
    {
        var warnings = new List<string>(EditedTable(evidence.Part));
        if (!evidence.Seen.IsRun)
        {
            warnings.AddRange(MissingChannels(evidence));
            warnings.AddRange(evidence.Lines.SelectMany(CutFrames));
            warnings.AddRange(evidence.Lines.SelectMany(EarlyPulses));
            warnings.AddRange(evidence.SenderLines.SelectMany(line => SenderWarnings.OfStream(line, evidence.Part)));
            warnings.AddRange(evidence.Takes.SelectMany(take => ChosenLines(take, evidence.Setup.Fixture)));
        }

        if (evidence.MayStartOnBackup && evidence.Takes.Any(take => take.Stresses == CheckId.Failover))
        {
            warnings.Add(ChipsLeftOnBackup);
        }

        warnings.AddRange(SpikesOnProbes(evidence));
        warnings.AddRange(evidence.Takes.SelectMany(FromTheReader));
        return [.. warnings.Distinct()];
    }

    public static IEnumerable<string> OfChecks(Evidence evidence, IEnumerable<Measurement> rows)
    {
        var byCheck = rows.ToLookup(row => row.Check);
        return CheckCatalog.All.SelectMany(check => check.Warnings(evidence, byCheck[check.Id])).Distinct();
    }

    /// <summary>A user's file that keeps a built-in name would pass its own limits off as that datasheet's.</summary>
    private static IEnumerable<string> EditedTable(Part part)
    {
        if (PartCatalog.FindBuiltIn(part.FullName) is not { } builtIn)
        {
            yield break;
        }

        bool Differs(string check) =>
            part.Limits.GetValueOrDefault(check) is not { } own
            || own.Min?.Value != builtIn.Limits[check].Min?.Value
            || own.Max?.Value != builtIn.Limits[check].Max?.Value;
        var edited = builtIn.Limits.Keys.Where(Differs).ToList();
        if (edited.Count > 0)
        {
            yield return $"The part file is called {part.FullName}, but its limits on {string.Join(", ", edited)} "
                + "are not those of the built-in table. Give it a revision of its own.";
        }
    }

    private static IEnumerable<string> MissingChannels(Evidence evidence)
    {
        var fixture = evidence.Setup.Fixture;
        var captured = evidence
            .Takes.SelectMany(take => take.ProbedChannels)
            .Select(probed => probed.Probe)
            .ToHashSet();
        foreach (var probe in fixture.Probes.Where(probe => !captured.Contains(probe)))
        {
            // A fixture file may well list more probes than one capture used. On a command line it is a slip.
            var missing = $"No capture has a channel \"{probe.Channel}\" for {probe.Pin}.";
            if (fixture.Source is null)
            {
                var names = evidence.Takes.SelectMany(take => take.Capture.Channels).Select(channel => channel.Name);
                throw new InputException($"{missing} The channels are {ChannelNames.List(names.Distinct())}.");
            }

            yield return missing;
        }
    }

    private static IEnumerable<string> ChosenLines(Take take, Fixture fixture)
    {
        var hadChoice = take.Capture is { IsOfDesign: true, Channels.Count: > 1 } && fixture.Probes.Count == 0;
        if (hadChoice && take.ProbedChannels is [var only] && Pin.Parse(only.Channel.Name) is null)
        {
            yield return $"{take.Name}: {only.Channel.Name} was taken for the LED line. --probe chooses another.";
        }
    }

    private static IEnumerable<string> CutFrames(TakeLines lines)
    {
        if (lines.Head?.Line is { } head && head.LowAfter(head.Count - 1) < ProbedLine.BurstGap)
        {
            yield return $"{lines.Take.Name} ends inside a frame. The bits that it cuts off are not judged.";
        }
    }

    private static IEnumerable<string> EarlyPulses(TakeLines lines)
    {
        foreach (var line in lines.All.Where(line => line.EarlyPulses.Count > 0))
        {
            var found = line.EarlyPulses.Count == 1 ? "1 pulse" : $"{line.EarlyPulses.Count} pulses";
            yield return $"{line.Pin} has {found} before any data was sent, from {line.EarlyPulses[0]} in "
                + $"{lines.Take.Name}. A chip may give some while its supply rises, so they are not judged.";
        }
    }

    /// <summary>One warning for each pin, however many captures it had spikes in.</summary>
    private static IEnumerable<string> SpikesOnProbes(Evidence evidence)
    {
        var spiked = evidence.Lines.SelectMany(lines => lines.All).Where(line => line.Spikes.Times.Count > 0);
        foreach (var lines in spiked.GroupBy(line => line.Pin))
        {
            var count = lines.Sum(line => line.Spikes.Times.Count);
            var first = lines.First();
            var found =
                count == 1
                    ? "1 spike or glitch too short for a bit,"
                    : $"{count} spikes or glitches too short for bits, the first";
            yield return $"{lines.Key} has {found} at {first.Spikes.Times[0]} in {first.Take.Name}. "
                + "No such pulse counts as a bit. If they are frequent, shorten the probe's ground lead.";
        }
    }

    private static IEnumerable<string> FromTheReader(Take take) =>
        take.Capture.Warnings.Select(warning =>
            warning.Contains(take.Name, StringComparison.Ordinal) ? warning : $"{take.Name}: {warning}"
        );
}
