using System.Globalization;
using Bench.Core.Chains;
using Bench.Core.Checking;
using Bench.Core.Lines;
using Bench.Core.Measuring;
using Bench.Core.Parts;
using Bench.Core.Patterns;
using Bench.Core.Records;
using Bench.Core.Signals;

namespace Bench.Core.Checks;

/// <summary>What leaves a chip is what entered it, less its own pixel.</summary>
internal sealed class ForwardingCheck : ICheck
{
    public const string Id = "forwarding";

    /// <summary>How the names of its rounds of random bits begin.</summary>
    public const string RandomRounds = "random-";

    // 10,000 bits to a frame and 80,000 to a round, which fit the smallest generator and a short capture.
    private const int BytesPerFrame = 1250;
    private const int FramesPerRound = 8;

    // It shares no factor with 65,535, so the frames get every seed before any comes twice.
    private const int SeedStride = 40_503;

    // With more of its pulses between a zero and a one than this, the input proves nothing about the chip.
    private const double MostBorderlineShare = 0.1;

    // A longer low than this many cells is no part of a bit.
    private const double CellsOfAPause = 1.5;

    // The rule of three: with no error in n bits, the rate is below 3/n with 95 % confidence.
    private const double RuleOfThree = 3;

    private static readonly Limit NoneWrong = new(
        Units.Count,
        Max: new Bound(0, LimitOrigin.Derived, "A chip passes on every bit after its own pixel")
    );

    public CheckDefinition Definition { get; } =
        new(Id, Units.Count)
        {
            Words = new(
                "Forwarding",
                "Bits on DO that differ from the chip's input less its own pixel. Silence counts."
            )
            {
                Above = "does not forward its data correctly",
                Counts = "wrong bit",
            },
            IsEssential = true,
            Plot = new() { MarksFlippedBits = true, ShowsSamples = true },
        };

    public IEnumerable<Round> Rounds(RoundPlanner planner)
    {
        foreach (var round in DelayCheck.EvenPhases(planner))
        {
            yield return round;
        }

        if (planner.Stretches.Count == 0)
        {
            yield break;
        }

        foreach (var (index, frames) in RandomFrames(planner).Chunk(FramesPerRound).Index())
        {
            yield return new Round($"{RandomRounds}{index + 1}", frames);
        }
    }

    public IEnumerable<Measurement> Measure(Evidence evidence) =>
        evidence.Stages.Select(stage => Measure(evidence, stage));

    public static List<BurstOutcome> BurstsToJudge(Stage stage)
    {
        // No timing excuses a chip that sends nothing at all.
        if (stage.IsSilent)
        {
            return [.. stage.Bursts()];
        }

        // A span that changes bits between the windows hides which chip does so. It answers for the sweeps as a whole.
        if (stage.IsSpan && stage.ReadsOtherwise)
        {
            var withSweeps = stage.Bursts(BitThresholdCheck.Id, TimingCornersCheck.Id);
            return [.. withSweeps.Where(burst => burst.Shape.MustBeForwarded)];
        }

        return stage.TellingBursts();
    }

    /// <summary>The random data only passes through, so no LED lights and no current flows.</summary>
    private static IEnumerable<Burst> RandomFrames(RoundPlanner planner)
    {
        var dark = planner.Dark(planner.PixelsFound());
        var bytesLeft = (planner.Setup.Plan.RandomBits + 7) / 8;
        for (var frame = 1L; bytesLeft > 0; frame++)
        {
            var seed = (ushort)(1 + (frame * SeedStride % ushort.MaxValue));
            yield return planner.Frame(dark, Payload.Random(Math.Min(BytesPerFrame, bytesLeft), seed));
            bytesLeft -= BytesPerFrame;
        }
    }

    private static Measurement Measure(Evidence evidence, Stage stage)
    {
        var row = UnjudgedRow(stage);
        if (stage.Doubt is { } doubt)
        {
            return row.Inconclusive(doubt);
        }

        var bursts = BurstsToJudge(stage);
        var setAside = evidence.Seen.SetAside.Select(take => take.Tallies!.GetValueOrDefault(stage.Subject));
        var tally = BitTally.Sum([WrongBitList.Tally(bursts), .. setAside.OfType<BitTally>()]);
        var due = tally.Due;
        if (due == 0)
        {
            return IfASpikeWasReal(row, stage)
                ?? IfItErredOnAnIllegalSender(row, stage)
                ?? row.NotMeasured(stage.Unseen ?? WhyNothingWasDue(stage));
        }

        var afterReset = bursts.FindAll(burst => burst.Path.Input.FollowsReset(burst.Pulses.First));
        var keepsNothing = afterReset.Count > 1 && afterReset.TrueForAll(burst => burst.Effect == GapEffect.Held);
        var notKept = keepsNothing ? afterReset.Count * evidence.Timing.PixelBits : 0;
        var wrong = notKept + tally.Wrong;
        row = row.Judge(Estimate.Exact(wrong), NoneWrong, "") with { Samples = due };
        if (keepsNothing)
        {
            return row.Failed("It forwards every frame whole and keeps no pixel.") with
            {
                Excerpt = afterReset[0].Excerpt(),
            };
        }

        if (wrong > 0)
        {
            return ForwardingFailure.Explained(row, tally, bursts, stage, evidence);
        }

        // No bit is certainly wrong, but a pass also needs everything on the output explained.
        return IfASpikeWasReal(row, stage)
            ?? IfMisreadNearALimit(row, bursts, evidence.Timing)
            ?? IfInputIsBorderline(stage, bursts, due)
            ?? IfPulsesAreUnexplained(row, stage, bursts, evidence.Timing)
            ?? IfPixelSeemsShort(row, bursts)
            ?? IfOneValueWasNeverDue(stage, bursts, evidence.Timing)
            ?? WithErrorRate(row, due);
    }

    private static Measurement UnjudgedRow(Stage stage) =>
        stage.Row(Id).Against(NoneWrong) with
        {
            Required = stage.Probed,
        };

    private static string WhyNothingWasDue(Stage stage)
    {
        if (stage.Bursts().Any(burst => burst.Due.Count > 0))
        {
            return "The pulses at its input are outside the timing table, so it is not judged on them.";
        }

        if (stage.Takes.All(take => take.Input.IsFlat))
        {
            return "No data reached its DIN.";
        }

        if (!stage.Bursts().Any())
        {
            return "Its DIN failed it before any bit was due, and it may have stayed on BIN. "
                + "Cycle the power and capture again.";
        }

        return $"No bit was due on {stage.OutputPin}. Send more pixels than there are chips.";
    }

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
    private static Measurement? IfOneValueWasNeverDue(Stage stage, List<BurstOutcome> bursts, PartTiming timing)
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
        return UnjudgedRow(stage).NotMeasured($"Only {only} were due on {stage.OutputPin}. {cause}");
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

    private static Measurement? IfInputIsBorderline(Stage stage, List<BurstOutcome> bursts, long due)
    {
        var reason = "The pulses at its input lie between a zero and a one, so a good chip may read them either way.";
        var borderline = bursts.Sum(burst => (long)burst.Errors.Borderline);
        return borderline > MostBorderlineShare * due ? UnjudgedRow(stage).NotMeasured(reason) : null;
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

    private static Measurement WithErrorRate(Measurement row, long bits)
    {
        var bound = Math.Min(1, RuleOfThree / bits);
        var words = string.Create(CultureInfo.InvariantCulture, $"below {bound:0.0e0}, with 95 % confidence");
        return row with { Facts = [new Fact("bit error rate", bound, Text: words)] };
    }
}
