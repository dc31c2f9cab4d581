using Bench.Core.Chains;
using Bench.Core.Checking;
using Bench.Core.Lines;
using Bench.Core.Records;
using Bench.Core.Signals;

namespace Bench.Core.Checks;

/// <summary>What keeps forwarding open although no bit is certainly wrong. Each gives that row, or null.</summary>
internal static class ForwardingDoubts
{
    // With more of its pulses between a zero and a one than this, the input proves nothing about the chip.
    private const double MostBorderlineShare = 0.1;

    // A longer low than this many cells is no part of a bit.
    private const double CellsOfAPause = 1.5;

    /// <param name="passed">The row with its count of no errors.</param>
    /// <param name="unjudged">The same with no count.</param>
    public static Measurement? OfAPass(
        Measurement passed,
        Measurement unjudged,
        Stage stage,
        List<BurstOutcome> bursts,
        PartTiming timing
    ) =>
        IfASpikeWasReal(passed, stage)
        ?? IfMisreadNearALimit(passed, bursts, timing)
        ?? IfInputIsBorderline(unjudged, bursts, passed.Samples!.Value)
        ?? IfPulsesAreUnexplained(passed, stage, bursts, timing)
        ?? IfPixelSeemsShort(passed, bursts)
        ?? IfOneValueWasNeverDue(unjudged, stage, bursts, timing);

    /// <summary>For a stage that had no bit due in any burst that it answers for.</summary>
    public static Measurement? WhereNothingCounts(Measurement row, Stage stage) =>
        IfASpikeWasReal(row, stage) ?? IfItErredOnAnIllegalSender(row, stage);

    /// <summary>Either the chip or the sender is at fault, so the run must not pass on its other rows.</summary>
    private static Measurement? IfItErredOnAnIllegalSender(Measurement row, Stage stage)
    {
        if (!stage.Direct || stage.Bursts().FirstOrDefault(burst => burst.Errors.Total > 0) is not { } wrong)
        {
            return null;
        }

        const string Reason =
            "It gets bits wrong, but the sender's pulses are outside the timing table, so that is not held against it. "
            + "Send legal ones.";
        return row.Inconclusive(Reason) with { Excerpt = wrong.Excerpt() };
    }

    private static Measurement? IfASpikeWasReal(Measurement row, Stage stage)
    {
        if (stage.Bursts().FirstOrDefault(burst => burst.SawSpike) is not { } disturbed)
        {
            return null;
        }

        var reason =
            $"Its data went wrong at a spike on {disturbed.Path.Input.Pin}, so that spike was on the wire and not only "
            + "on the probe. What drives that line sent it, or the wiring picked it up. Look at the line with a scope.";
        return row.Inconclusive(reason) with { Excerpt = disturbed.Excerpt() };
    }

    /// <summary>An output that is stuck at one value forwards that value perfectly.</summary>
    private static Measurement? IfOneValueWasNeverDue(
        Measurement unjudged,
        Stage stage,
        List<BurstOutcome> bursts,
        PartTiming timing
    )
    {
        bool HasBoth(Func<ProbedLine, Time> splitOf) => WasDue(false, splitOf) && WasDue(true, splitOf);

        bool WasDue(bool value, Func<ProbedLine, Time> splitOf) =>
            bursts.Exists(burst =>
            {
                var input = burst.Path.Input;
                var split = splitOf(input);
                return Enumerable
                    .Range(burst.Due.First, burst.Due.Count)
                    .Any(pulse => input.Width(pulse) > split == value);
            });

        Time AsAChipReads(ProbedLine input) => input.SplitFor(timing);

        if (HasBoth(AsAChipReads))
        {
            return null;
        }

        var only = WasDue(true, AsAChipReads) ? "ones" : "zeros";
        var driver = stage.Direct ? "The sender" : "The chip before it";
        var cause = HasBoth(input => input.Split)
            ? $"{driver} sends two widths, but both are legal {only}."
            : "Send zeros and ones.";
        return unjudged.NotMeasured($"Only {only} were due on {stage.OutputPin}. {cause}");
    }

    private static Measurement? IfMisreadNearALimit(Measurement row, List<BurstOutcome> bursts, PartTiming timing)
    {
        bool IsIllegalOnAverage(BurstShape shape) => shape.ZeroHigh > timing.SureZero || shape.OneHigh < timing.SureOne;

        if (bursts.Find(burst => burst.Errors.Doubtful > 0 && !IsIllegalOnAverage(burst.Shape)) is not { } doubtful)
        {
            return null;
        }

        var reason =
            "It read some pulses otherwise than they were sent, but they are too near the end of a window "
            + "to be sure that they were legal. Sample faster.";
        return row.Inconclusive(reason) with { Excerpt = doubtful.Excerpt() };
    }

    private static Measurement? IfInputIsBorderline(Measurement unjudged, List<BurstOutcome> bursts, long due)
    {
        var reason = "The pulses at its input lie between a zero and a one, so a good chip may read them either way.";
        var borderline = bursts.Sum(burst => (long)burst.Errors.Borderline);
        return borderline > MostBorderlineShare * due ? unjudged.NotMeasured(reason) : null;
    }

    private static Measurement? IfPulsesAreUnexplained(
        Measurement row,
        Stage stage,
        List<BurstOutcome> bursts,
        PartTiming timing
    )
    {
        var takes = stage.Takes.Where(take => take.Output is not null && take.Take.IsOrdinary).ToList();
        var unexplained = takes.Sum(take => take.Strays.Count()) + bursts.Sum(burst => burst.Errors.Spikes);
        if (unexplained == 0)
        {
            return null;
        }

        var excerpt = takes.Find(take => take.Strays.Any()) is { } withStray
            ? AroundFirstStray(withStray, timing)
            : bursts.First(burst => burst.Errors.Spikes > 0).Excerpt();
        var cause = takes.Exists(take => take.Input.NeedsFasterSampling || take.Output!.NeedsFasterSampling)
            ? "The zeros are too short, or too like the ones, for this sample rate. Sample faster."
            : "They may be noise on the probe: shorten its ground lead and capture again.";
        var reason = $"{stage.OutputPin} has {unexplained} pulses that its input does not explain. {cause}";
        return row.Inconclusive(reason) with { Excerpt = excerpt };
    }

    private static Excerpt AroundFirstStray(StageTake take, PartTiming timing)
    {
        var moment = take.Output!.Line.Rise(take.Strays.First());
        return Excerpts.Bits(moment, timing.RatedCell, take.Input, take.Backup, take.Output);
    }

    /// <summary>A capture that was triggered by its only frame does not show the reset before it.</summary>
    private static Measurement? IfPixelSeemsShort(Measurement row, List<BurstOutcome> bursts)
    {
        static bool ShowsWholePixel(BurstOutcome burst) =>
            burst.Effect is GapEffect.Reset or GapEffect.AssumedReset || burst.Kept == burst.Path.Skip;

        var first = bursts[0];
        var mayOpenAFrame = first.Kept > 0 && first.Due.Count > 0 && first.Gap >= first.Shape.Cell * CellsOfAPause;
        if (!mayOpenAFrame || bursts.Exists(ShowsWholePixel))
        {
            return null;
        }

        var reason =
            $"It keeps {first.Kept} bits instead of {first.Path.Skip}, unless the capture begins inside a frame. "
            + "Capture a whole reset before the frame.";
        return row.Inconclusive(reason) with { Excerpt = first.Excerpt() };
    }
}
