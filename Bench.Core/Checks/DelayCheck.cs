using Bench.Core.Chains;
using Bench.Core.Checking;
using Bench.Core.Lines;
using Bench.Core.Measuring;
using Bench.Core.Parts;
using Bench.Core.Patterns;
using Bench.Core.Records;
using Bench.Core.Signals;

namespace Bench.Core.Checks;

/// <summary>
/// From a bit's rising edge on a chip's input to the same bit's on its DO. Every forwarded bit gives one reading,
/// which is wrong by up to a sample. The readings are averaged, and the mean's interval is widened by the skew between
/// the two channels and by the error of the analyzer's clock. A chip passes if that whole interval is inside the
/// limit. It fails if the whole interval is outside, or if one reading provably is and jitter cannot explain it.
/// Otherwise it is inconclusive.
/// </summary>
internal sealed class DelayCheck : ICheck
{
    private const string Id = CheckId.Delay;

    // Two thousand zeros and as many ones give a mean to about a nanosecond, in a capture of 5 ms.
    private const int TimingBytes = 512;
    private const byte AlternateBits = 0x55;

    // A real chip and the probes on it jitter by about 3 ns RMS, which reaches this far once in ten thousand million
    // bits. The longest of many such readings says how many were taken, not how slow the chip is.
    private static readonly Time OrdinaryJitter = Time.FromNanoseconds(20);

    public CheckDefinition Definition { get; } =
        new(Id, Units.Seconds)
        {
            Words = new("Delay", "Mean time from a bit's rising edge at the input to its rising edge on DO.")
            {
                Above = "is too slow",
                Below = "is implausibly fast",
                AfterSpanValue = "a chip",
            },
            Limits = new(Ceiling: 1e-3),
            IsEssential = true,
            Plot = new() { Cursors = CursorKind.InputToOutput },
        };

    public IEnumerable<Round> Rounds(RoundPlanner planner) => EvenPhases(planner);

    /// <summary>
    /// Alternate bits in one long burst, whose edges fall evenly across the analyzer's sample. Every mean time rests
    /// on it.
    /// </summary>
    public static IEnumerable<Round> EvenPhases(RoundPlanner planner)
    {
        foreach (var round in CountCheck.Counting(planner))
        {
            yield return round;
        }

        if (planner.Stretches.Count > 0)
        {
            var kept = planner.Dark(planner.PixelsFound());
            var forwarded = Payload.Repeated([AlternateBits], TimingBytes);
            yield return new Round(Take.TimingRound, [planner.Frame(kept, forwarded)]);
        }
    }

    public IEnumerable<Measurement> Measure(Evidence evidence) =>
        evidence.Stages.Select(stage => Measure(evidence, stage));

    private static Measurement Measure(Evidence evidence, Stage stage)
    {
        var limit = evidence.Setup.LimitFor(Id, Units.Seconds);
        var row = stage.Row(Id).Against(limit) with { Required = stage.Probed };

        var bursts = BurstsToTime(stage);
        if (TimedBits.Of(bursts, evidence.Timing) is not { } timed)
        {
            var legal = stage.Bursts().Any(burst => burst.Due.Count > 0 && !burst.Silent) ? "legal " : "";
            return row.NotMeasured(stage.Unseen ?? $"No {legal}bit went from its DIN to {stage.OutputPin}.");
        }

        if (stage.IsSpan)
        {
            return JudgeSpan(row, timed, limit, stage);
        }

        var judged = JudgeChip(row, timed, limit, stage, evidence.Part);
        var isTooFast = judged.High < judged.Min;
        var isTooSlow = judged.Verdict == Verdict.Fail && !isTooFast;
        if (isTooSlow && MayOnlyHesitate(row, bursts, limit, stage, evidence))
        {
            return judged.Inconclusive(
                "The chip before it sends pulses so near the threshold that a good chip may be slow to read them. "
                    + "Test it as the first chip."
            );
        }

        return judged;
    }

    /// <summary>A good chip is slower over a pulse near its threshold. A slow one is slow over both bits.</summary>
    private static bool MayOnlyHesitate(
        Measurement row,
        List<BurstOutcome> bursts,
        Limit limit,
        Stage chip,
        Evidence evidence
    )
    {
        var zerosAreUnsure = UnsureInput.ComesFromUpstream(chip, ofOnes: false, evidence.Timing);
        var onesAreUnsure = UnsureInput.ComesFromUpstream(chip, ofOnes: true, evidence.Timing);
        if (zerosAreUnsure == onesAreUnsure)
        {
            return zerosAreUnsure;
        }

        var sureBits = TimedBits.Of(bursts, evidence.Timing, onlyOnes: zerosAreUnsure);
        return sureBits is null || JudgeChip(row, sureBits, limit, chip, evidence.Part).Verdict != Verdict.Fail;
    }

    /// <summary>The bursts of ordinary traffic that the stage had to forward, and did.</summary>
    private static List<BurstOutcome> BurstsToTime(Stage stage)
    {
        var due = stage.TellingBursts().Where(burst => burst.Due.Count > 0);
        var forwarded = due.Where(burst => !burst.Silent).ToList();

        // Where pulses are lost or added, one may be paired with its neighbour's partner.
        var inStep = forwarded.FindAll(burst => burst.InStep);
        return inStep.Count > 0 ? inStep : forwarded;
    }

    private static Measurement JudgeChip(Measurement row, TimedBits timed, Limit limit, Stage chip, Part part)
    {
        row = row.JudgeMean(timed.Delay, timed.Skew, timed.Input, limit);
        var outlier = timed.AreInStep ? timed.Delay.Outlier(timed.Skew, timed.Input, limit, OrdinaryJitter) : null;
        if (row.Verdict == Verdict.Fail)
        {
            row = row with { Excerpt = timed.ExcerptAt(outlier ?? timed.Delay.Worst(row)) };

            // A chip's BIN is the input of the chip before it, so a bit from there leaves about when DIN's copy comes.
            var isEarlyAsFromBackup = part.HasBackup && !chip.Direct && row.High < row.Min;
            return isEarlyAsFromBackup ? row.Failed("It seems to ignore its DIN and run from BIN.") : row;
        }

        if (outlier is { } bit)
        {
            row = row with { Excerpt = timed.ExcerptAt(bit) };
            return row.Failed($"The bit at {bit.Line.Rise(bit.Pulse)} took {bit.Value}.");
        }

        return row;
    }

    /// <summary>A span shows only the sum of its chips' delays, which can prove one bad but never all good.</summary>
    private static Measurement JudgeSpan(Measurement row, TimedBits timed, Limit limit, Stage span)
    {
        var chips = Math.Max(1, span.Counted ?? span.Chips);
        row = row.JudgeMean(timed.Delay, timed.Skew, timed.Input, limit, chips);
        if (row.Verdict == Verdict.Fail)
        {
            row = row with { Excerpt = timed.ExcerptAt(timed.Delay.Worst(row)) };
            return row.Failed("This is the mean per chip, so at least one chip is outside the limit.");
        }

        return row with
        {
            Verdict = Verdict.Info,
            Reason = "This is the mean per chip. It cannot show that each chip is inside the limit.",
        };
    }

    /// <summary>A mean delay and the bursts that it was read from.</summary>
    private sealed record TimedBits(List<BurstOutcome> Bursts, MeanTime Delay, PartTiming Table)
    {
        /// <summary>Null if no such bit came through.</summary>
        public static TimedBits? Of(List<BurstOutcome> bursts, PartTiming table, bool? onlyOnes = null)
        {
            var readings = bursts.ConvertAll(burst => burst.Path.Delays(burst.Due, onlyOnes));
            return MeanTime.Of(readings) is { } delay ? new TimedBits(bursts, delay, table) : null;
        }

        public ProbedLine Input => Bursts[0].Path.Input;

        public Time Skew => Input.Accuracy.Skew;

        /// <summary>Each pulse is paired with its own partner, so a single reading can be believed.</summary>
        public bool AreInStep => Bursts[0].InStep;

        public Excerpt ExcerptAt(Reading bit)
        {
            var path = Bursts.First(burst => burst.Path.Input.Line == bit.Line).Path;
            return Excerpts.Bits(bit.Line.Rise(bit.Pulse), Table.RatedCell, path.Input, path.Output);
        }
    }
}
