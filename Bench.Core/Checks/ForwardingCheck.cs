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
            return ForwardingDoubts.WhereNothingCounts(row, stage)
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
        return ForwardingDoubts.OfAPass(row, UnjudgedRow(stage), stage, bursts, evidence.Timing)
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

    private static Measurement WithErrorRate(Measurement row, long bits)
    {
        var bound = Math.Min(1, RuleOfThree / bits);
        var words = string.Create(CultureInfo.InvariantCulture, $"below {bound:0.0e0}, with 95 % confidence");
        return row with { Facts = [new Fact("bit error rate", bound, Text: words)] };
    }
}
