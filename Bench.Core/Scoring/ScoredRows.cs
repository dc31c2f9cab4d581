using Bench.Core.Chains;
using Bench.Core.Checking;
using Bench.Core.Checks;
using Bench.Core.Records;
using Bench.Core.Setups;

namespace Bench.Core.Scoring;

/// <summary>Gathers the checks' rows, one for each name, in the order of a report.</summary>
internal static class ScoredRows
{
    private const string LeftOnBackup =
        "This would fail, but an earlier failover test may have left the chip on BIN. Cycle the power and run again.";

    private const string PixelIsUnsure =
        "This would fail, but the chip before it sends pulses that a good chip may read either way. "
        + "Test it as the first chip.";

    private const string CounterIsRestarted =
        "Its pins keep time with the frames, as they would if each frame restarted its counter. "
        + "Pause for some PWM periods after each frame.";

    private static readonly List<string> ReportOrder = [.. CheckCatalog.Ids];

    public static List<Measurement> Of(Evidence evidence, IEnumerable<ICheck> checks, CancellationToken cancel)
    {
        var leftOnBackup = ChipsLeftOnBackup(evidence);

        // The OUT pins' checks come last and all need this, so the other cores would sit idle at the end.
        // Whoever asks for it later waits for this very work, and gets whatever it throws.
        _ = Task.Run(() => evidence.PinTrust, cancel);
        var isOfAStudy = evidence.Journal?.Conditions is not null;
        var measured = checks.MapOnAllCores(check => check.Measure(evidence).ToList(), cancel).SelectMany(rows => rows);

        // A chip may be seen alone in one capture and as the end of a span in another. The weightier verdict stands.
        var weightiest = measured.GroupBy(RowName.Of, (_, rows) => rows.MaxBy(row => row.Verdict)!);
        return
        [
            .. weightiest
                .Select(row => RequiredOnlyIfPlanned(row, evidence))
                .Select(row => SayingIfLeftOut(row, evidence))
                .Select(row => leftOnBackup.Contains(row.Chip) ? Excused(row) : row)
                .Select(row => UnlessItsPixelIsUnsure(row, evidence))
                .Select(row => UnlessItsPeriodsAreCut(row, evidence))
                .Select(row => row.AtItsCondition(evidence.Setup, CheckCatalog.Of(row.Check), isOfAStudy))
                .OrderBy(PlaceInReport),
        ];
    }

    private static HashSet<Subject> ChipsLeftOnBackup(Evidence evidence)
    {
        // Asking for the stages here also has them worked out on all cores, before any check waits for them.
        var stages = evidence.Stages;
        return evidence.MayStartOnBackup
            ? [.. stages.Where(stage => stage.SeemsOnBackup).Select(stage => stage.Subject)]
            : [];
    }

    private static Measurement Excused(Measurement row) =>
        row.Verdict == Verdict.Fail ? row.Inconclusive(LeftOnBackup) : row;

    private static Measurement UnlessItsPixelIsUnsure(Measurement row, Evidence evidence)
    {
        if (row.Verdict != Verdict.Fail || !CheckCatalog.Of(row.Check).RestsOnThePixel)
        {
            return row;
        }

        var stage = evidence.Stages.FirstOrDefault(stage => stage.Subject == row.Chip);
        var isUnsure = stage is not null && UnsureInput.MayBeReadEitherWay(stage, evidence.Timing);
        return isUnsure ? row.Inconclusive(PixelIsUnsure) : row;
    }

    private static Measurement UnlessItsPeriodsAreCut(Measurement row, Evidence evidence)
    {
        var readsPeriods = row.Check == CheckId.PwmFrequency || CheckCatalog.Of(row.Check).RestsOnThePixel;
        if (!readsPeriods || !evidence.Pins.Any(pin => pin.Chip == row.Chip && pin.IsCutUp))
        {
            return row;
        }

        // Its figures are the sender's as much as the chip's.
        var bare = row with { Value = null, Low = null, High = null, Points = null };
        return row.Verdict switch
        {
            Verdict.Fail or Verdict.Inconclusive => bare.Inconclusive(CounterIsRestarted),
            Verdict.Pass or Verdict.Info => bare.NotMeasured(CounterIsRestarted),
            _ => row,
        };
    }

    /// <summary>A capture made elsewhere followed no plan, so nothing is required of it.</summary>
    private static Measurement RequiredOnlyIfPlanned(Measurement row, Evidence evidence)
    {
        var isPlanned = evidence.Seen.IsRun && evidence.Setup.Plan.Checks.Contains(row.Check);
        return row with { Required = row.Required && isPlanned };
    }

    /// <summary>
    /// A check that was never played cannot tell what the fixture lacks, so its own reason would mislead.
    /// </summary>
    private static Measurement SayingIfLeftOut(Measurement row, Evidence evidence)
    {
        var plan = evidence.Setup.Plan;
        var isLeftOut = evidence.Seen.IsRun && CheckCatalog.DrivenIds.Except(plan.Checks).Contains(row.Check);
        return isLeftOut && row.Verdict == Verdict.NotMeasured && !row.Chip.IsSender
            ? row.NotMeasured($"The plan leaves it out. Add \"{row.Check}\" to its checks.")
            : row;
    }

    /// <summary>The sender first, then by first chip, with a span before the chip that it starts at.</summary>
    private static (int Chip, bool IsSingle, int Check, PinKind? Pin) PlaceInReport(Measurement row)
    {
        var pin = row.Pin is null ? null : Pin.Parse(row.Pin)?.Kind;
        return (row.Chip.First, !row.Chip.IsSpan, ReportOrder.IndexOf(row.Check), pin);
    }
}
