using Bench.Core.Checking;
using Bench.Core.Measuring;
using Bench.Core.Outputs;
using Bench.Core.Parts;
using Bench.Core.Patterns;
using Bench.Core.Records;

namespace Bench.Core.Checks;

/// <summary>
/// Every bit of the code changes a pin's duty. A chip with 16 levels can stay within the duty limit, which allows 20
/// codes either way. The value is the number of bits that make no difference on some pin.
/// </summary>
internal sealed class GrayLevelsCheck : ICheck
{
    public const string Id = "gray-levels";

    private const string RoundPrefix = "gray-";

    // The lowest bit is worth 0.4 points, and a few periods show that. Where jitter leaves a bit unclear, its two codes
    // are held again for longer.
    private static readonly int[] PeriodsOfEachTry = [6, 40, 200];

    private static readonly Limit NoneIgnored = new(
        Units.Count,
        Max: new Bound(0, LimitOrigin.Datasheet, "256 gray levels for each output")
    );

    private static readonly int[] AllBits = [.. Enumerable.Range(0, CodeBits.Count)];

    public CheckDefinition Definition { get; } =
        new(Id, Units.Count)
        {
            Reads = ProbeKind.OutPin,
            RestsOnThePixel = true,
            Words = new("Gray levels", "Bits of the code that make no difference to an output's duty, from code 64 up.")
            {
                Above = "has fewer than 256 levels",
                Counts = "ignored bit",
            },
        };

    public IEnumerable<Round> Rounds(RoundPlanner planner)
    {
        foreach (var round in LitFrames.HalfOn(planner))
        {
            yield return round;
        }

        var batches = LitFrames.Batches(planner);
        foreach (var (attempt, periods) in PeriodsOfEachTry.Index())
        {
            var bits = attempt == 0 ? AllBits : UnclearBits(planner);
            if (batches.Count == 0 || bits.Length == 0)
            {
                yield break;
            }

            var codes = bits.Select(CodeBits.PairFor).SelectMany(pair => new[] { pair.Clear, pair.Set }).Distinct();
            var hold = LitFrames.TimeToRead(planner, periods);
            foreach (var (batch, lit) in batches.Index())
            {
                var frames = codes.Select(code =>
                    LitFrames.Held(planner.Frame(planner.Lighting(lit, _ => code)), hold)
                );
                yield return new Round($"{RoundPrefix}{batch + 1}-{attempt + 1}", [.. frames, LitFrames.Off(planner)]);
            }
        }
    }

    public IEnumerable<Measurement> Measure(Evidence evidence)
    {
        // A run of a release that lacked this check cannot be asked for it.
        var wasPlayed = evidence.Played(RoundPrefix);
        return ChipPins.Of(evidence).Select(chip => Measure(chip, wasPlayed));
    }

    private static int[] UnclearBits(RoundPlanner planner)
    {
        if (!planner.Abilities.Feedback)
        {
            return [];
        }

        var pins = ChipPins.Of(planner.SoFar()).SelectMany(chip => chip.Pins).Select(pin => new CodeBits(pin)).ToList();
        return Array.FindAll(AllBits, bit => pins.Exists(pin => pin.EffectOf(bit) == BitEffect.Unclear));
    }

    private static Measurement Measure(ChipPins chip, bool wasPlayed)
    {
        var row = chip.Row(Id).Against(NoneIgnored) with { Required = wasPlayed && chip.Pins.Any(pin => pin.CanShow) };
        if (chip.Unseen is { } unseen)
        {
            return row.NotMeasured(unseen);
        }

        var trials = chip.Pins.SelectMany(Trials).ToList();
        var ignored = trials.FindAll(trial => trial.Effect == BitEffect.None);
        if (ignored.Count > 0)
        {
            return Ignoring(row, ignored, allDecided: trials.TrueForAll(trial => trial.IsDecided));
        }

        if (trials.Find(trial => !trial.IsDecided) is { } open)
        {
            return row.NotMeasured(WhyOpen(open));
        }

        return row.Judge(Estimate.Exact(0), NoneIgnored, "") with
        {
            Samples = trials.Count,
        };
    }

    private static IEnumerable<Trial> Trials(OutPin pin)
    {
        var bits = new CodeBits(pin);
        return AllBits.Select(bit => new Trial(pin, bits, bit, bits.EffectOf(bit)));
    }

    private static Measurement Ignoring(Measurement row, List<Trial> ignored, bool allDecided)
    {
        var count = ignored.DistinctBy(trial => trial.Bit).Count();
        var found = allDecided ? Estimate.Exact(count) : new Estimate(count, count, CodeBits.Count);
        var plainest = ignored.MaxBy(trial => trial.Bit)!;
        var duties = plainest.Bits.Example(plainest.Bit).Select(Words);
        var byPin = ignored.GroupBy(trial => trial.Pin.Pin.Name, trial => trial.Bit);
        row = row.Judge(found, NoneIgnored, "") with
        {
            Reason = $"{plainest.Pin.Pin.Name} is on for {string.Join(" and for ", duties)}.",
            Facts = [.. byPin.Select(bits => new Fact($"bits that {bits.Key} ignores", Text: string.Join(", ", bits)))],
        };

        var isInferred = plainest.Pin.Ordinary.Any(reading => reading.Latched.Inferred);
        return isInferred ? row.Inconclusive($"{row.Reason} {ChipPins.InputUnprobed}") : row;

        static string Words((int Code, double Duty) point) =>
            $"{Quantity.Format(point.Duty, Units.Ratio)} at code {point.Code}";
    }

    private static string WhyOpen(Trial trial)
    {
        var name = trial.Pin.Pin.Name;
        if (trial.Pin.MeasuredPeriod is null)
        {
            return $"{name} showed no steady period: see its duty.";
        }

        if (trial.Effect == BitEffect.Unclear)
        {
            return $"Jitter or sampling hides what bit {trial.Bit} does on {name}. "
                + "Hold each code for more periods, or sample faster.";
        }

        var (clear, set) = CodeBits.PairFor(trial.Bit);
        return $"{name} was held at no two codes of {CodeBits.LowestCode} or more that differ in bit {trial.Bit} "
            + $"alone, such as {clear} and {set}. Send such a pair for each bit, as ledbench run does.";
    }

    private sealed record Trial(OutPin Pin, CodeBits Bits, int Bit, BitEffect Effect)
    {
        public bool IsDecided => Effect is BitEffect.ChangesDuty or BitEffect.None;
    }
}
