using Bench.Core.Decoding;
using Bench.Core.Lines;
using Bench.Core.Records;
using Bench.Core.Setups;
using Bench.Core.Signals;

namespace Bench.Core.Probing;

/// <summary>
/// Tells a dead chip from a probe that is off. Both leave a line flat, but only a live chip lets the next one work:
/// with no BIN at all, and with BIN by the time that two chips take rather than one.
/// </summary>
internal static class LooseProbes
{
    // A few show it as well as all would.
    private const int MostBursts = 50;
    private const int MostPeriods = 10_000;

    // Far more than jitter moves a steady duty.
    private const double ChangeOfDuty = 0.1;

    public static void Examine(TakeLines lines, SeenLines seen, DoubtList doubts)
    {
        // From the tail up, since the last working chip vouches for every line before it.
        foreach (var stretch in lines.Stretches.Reverse())
        {
            ExamineInputOf(stretch, lines, seen, doubts);
        }

        if (!seen.Part.HasBackup && !seen.IsParallel)
        {
            ExamineByLight(lines, doubts);
        }
    }

    /// <summary>
    /// In a run, a span's tail that worked and then stays flat to the end. Every later sweep would take that for the
    /// chips' doing.
    /// </summary>
    public static void ExamineLateSilence(SeenLines seen, DoubtList doubts)
    {
        if (!seen.IsRun)
        {
            return;
        }

        foreach (var span in seen.ByTake.SelectMany(lines => lines.Stretches).Where(each => each.IsSpan).Distinct())
        {
            if (FirstTakeOfLastingSilence(span, seen) is { } take)
            {
                doubts.Add(
                    BenchProblem.LooseProbe,
                    $"{Pin.Do(span.Last)} carried data, then stayed flat from {take.Name} on. "
                        + "A clip or the power seems to have come off. Put them on again and repeat.",
                    Pin.Do(span.Last)
                );
            }
        }
    }

    private static Take? FirstTakeOfLastingSilence(Stretch span, SeenLines seen)
    {
        bool IsProbed(TakeLines lines) => lines.Input(span.First) is not null && lines.Output(span.Last) is not null;
        bool TailWasHeard(TakeLines lines) => !lines.Output(span.Last)!.IsFlat;
        bool BitsWereDue(TakeLines lines) =>
            lines.Input(span.First)!.Frames.Any(frame => frame.Count > span.Chips * seen.Timing.PixelBits);

        var takes = seen.ByTake.Where(IsProbed).ToList();
        var everWorked = takes.Exists(lines => lines.Take.IsOrdinary && TailWasHeard(lines));
        var silent = takes[(takes.FindLastIndex(TailWasHeard) + 1)..];
        return everWorked && silent.Exists(BitsWereDue) ? silent[0].Take : null;
    }

    private static void ExamineInputOf(Stretch stretch, TakeLines lines, SeenLines seen, DoubtList doubts)
    {
        if (lines.Input(stretch.First) is not { } input || lines.Output(stretch.Last) is not { } output)
        {
            return;
        }

        if (doubts.Has(output.Pin))
        {
            return;
        }

        var unexplained = output
            .Bursts.Where(burst => IsData(burst, output))
            .Select(output.Line.RangeOf)
            .Select(burst => WithTimeToPass(burst, stretch))
            .Where(range => range.Start > input.Line.Channel.Range.Start && input.IsSilent(range))
            .Take(MostBursts)
            .ToList();
        if (unexplained.Count == 0)
        {
            return;
        }

        var route = BackupRoute.Of(unexplained, stretch, lines, seen);
        if (route == Route.ByBackup)
        {
            return;
        }

        if (route == Route.Either)
        {
            doubts.AddUnsettled(
                BenchProblem.LooseProbe,
                $"{input.Pin} is flat while {output.Pin} carries data. Either its probe is loose, or the chip "
                    + $"that drives it is dead and U{stretch.First} is slow on BIN. "
                    + "Check the probe; if it is on, the chip is dead.",
                input.Pin
            );
            return;
        }

        var mayBeDrivenOnBackup = stretch.First == 1 && seen.Part.HasBackup && lines.Backup(1) is null;
        var alternative = mayBeDrivenOnBackup ? " If the chip is driven through BIN, probe that too." : "";
        foreach (var flat in FlatLinesBefore(stretch.First, lines).Prepend(input))
        {
            doubts.Add(
                BenchProblem.LooseProbe,
                $"{flat.Pin} is flat while {output.Pin} carries data that must have come through it, "
                    + $"so its probe seems to be loose. {ProbeAdvice.ForLoose}{alternative}",
                flat.Pin
            );
        }
    }

    /// <summary>A volley of spikes is noise on this probe, and says nothing about the one before it.</summary>
    private static bool IsData(PulseRange burst, ProbedLine line) =>
        burst.Count >= LineQuality.FewestPulses
        && !Enumerable.Range(burst.First, LineQuality.FewestPulses).All(line.IsSpike);

    /// <summary>A burst on an output, and the time before it in which its cause must have begun.</summary>
    private static TimeRange WithTimeToPass(TimeRange burst, Stretch stretch)
    {
        // A microsecond for each chip and one to spare: over three times what the datasheets allow.
        var longestLag = Time.FromMicroseconds(stretch.Chips + 1);
        return burst with { Start = burst.Start - longestLag };
    }

    /// <summary>Flat lines further up cannot all be dead chips either.</summary>
    private static IEnumerable<ProbedLine> FlatLinesBefore(int chip, TakeLines lines) =>
        Enumerable
            .Range(0, chip - 1)
            .Reverse()
            .Select(lines.Output)
            .OfType<ProbedLine>()
            .TakeWhile(line => line.IsFlat);

    /// <summary>With no BIN, a later chip's LEDs can only change if the data reached it.</summary>
    private static void ExamineByLight(TakeLines lines, DoubtList doubts)
    {
        if (lines.Head is null)
        {
            return;
        }

        foreach (var flat in lines.All.Where(line => line.Pin.Kind == PinKind.Do && line.IsFlat))
        {
            var laterOutputs = lines.Take.Pins.Where(pin => pin.IsOutput && pin.Chip > flat.Pin.Chip);
            foreach (var lit in laterOutputs.Where(pin => ChangesDuty(lines.Take.Line(pin)?.Channel)).Take(1))
            {
                doubts.Add(
                    BenchProblem.LooseProbe,
                    $"{flat.Pin} is flat while {lit} changes its duty, so its probe seems to be loose. "
                        + ProbeAdvice.ForLoose,
                    flat.Pin
                );
            }
        }
    }

    /// <summary>A steady duty proves nothing, since LEDs stay lit on a silent line.</summary>
    private static bool ChangesDuty(LogicChannel? pin)
    {
        if (pin is null)
        {
            return false;
        }

        var periods = PwmPeriods.In(pin, pin.Range).Take(MostPeriods);
        var duties = periods.Select(period => pin.HighTime(period) / period.Length).ToList();
        if (duties.Count == 0)
        {
            return false;
        }

        var beganDark = pin.Edges[0] - pin.Range.Start > PwmPeriods.Slowest * 2;
        return beganDark || duties.Max() - duties.Min() > ChangeOfDuty;
    }
}
