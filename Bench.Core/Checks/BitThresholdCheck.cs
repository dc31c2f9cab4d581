using Bench.Core.Chains;
using Bench.Core.Checking;
using Bench.Core.Lines;
using Bench.Core.Measuring;
using Bench.Core.Parts;
using Bench.Core.Patterns;
using Bench.Core.Records;
using Bench.Core.Signals;

namespace Bench.Core.Checks;

/// <summary>The high time at which a chip stops reading a zero and starts reading a one.</summary>
internal sealed class BitThresholdCheck : ICheck
{
    public const string Id = "bit-threshold";

    // A generator with little memory can hold this many timings at once.
    private const int HighsPerFrame = 8;
    private const int BytesPerHigh = 4;

    // The plan's step is rounded up to ticks, unless a whole number of them is within a tenth of it.
    private const double StepTolerance = 0.9;

    // Bursts whose high times agree to this are one timing, and so many pulses of it say all that it can.
    private const long SameTimingPicoseconds = 5000;
    private const int EnoughPulses = 4000;

    private const int MostSweepPoints = 300;

    // A bracket that straddles a limit and fills more of the room between the two shows only that no pulse came near.
    private const double NearShareOfRoom = 0.7;

    // With coarser steps, the generator and not the chip is why a bracket reaches over a limit.
    private static readonly Time CoarsestUsefulTick = Time.FromNanoseconds(25);

    // The sweep goes this far past each limit, so that a chip that fails still gets a closed bracket.
    private static readonly Time Overreach = Time.FromNanoseconds(130);

    public CheckDefinition Definition { get; } =
        new(Id, Units.Seconds)
        {
            Words = new("Bit threshold", "The high time at which a zero becomes a one.")
            {
                Above = "needs too wide a pulse for a one",
                Below = "takes too narrow a pulse for a one",
            },
            Limits = new(Ceiling: 1e-4),
            IsBracket = true,
            Plot = new()
            {
                Sweep = new(
                    "High time in",
                    "Read as one (%)",
                    "The share of pulses of each width that were read as a one."
                )
                {
                    Shmoo = new("reads a one", HitsAreErrors: false),
                },
                Transfer = new(
                    "High time in",
                    "High time on DO (ns)",
                    "The transfer curve: DO's pulse against the input's. The step is where a zero becomes a one."
                ),
                MarksFlippedBits = true,
            },
        };

    public IEnumerable<Round> Rounds(RoundPlanner planner)
    {
        if (!planner.CanSweepWidths)
        {
            yield break;
        }

        var cell = planner.Timing.Cell(false);
        var timings = SweptHighs(planner).Select(high => BitTiming.InCell(cell, high, high)).Where(planner.CanPlay);
        var tests = timings.Select(timing => (timing, Payload.Zeros(BytesPerHigh)));
        var lead = planner.Frame(planner.Dark(planner.PixelsFound()));
        var frames = tests.Chunk(HighsPerFrame).SelectMany(frame => planner.Trial(lead, frame));
        yield return new Round("bit-threshold", [.. frames]) { Stresses = Id };
    }

    public IEnumerable<Measurement> Measure(Evidence evidence) =>
        evidence.Stages.Select(stage => Measure(evidence, stage));

    private static IEnumerable<Time> SweptHighs(RoundPlanner planner)
    {
        var table = new PartTiming(planner.Part);
        var step = planner.AtLeast(planner.Setup.Plan.ThresholdStep * StepTolerance);
        var first = planner.AtLeast(table.SureZero - Overreach);
        var last = table.SureOne + Overreach;
        var steps = (int)((last - first) / step);
        return Enumerable.Range(0, steps + 1).Select(i => planner.AtMost(first + (step * i) + (planner.Tick / 2)));
    }

    private static Limit LimitOf(Evidence evidence)
    {
        var table = evidence.Timing;
        var source = table.WindowsAreClose
            ? "The windows are under 100 ns apart, so the threshold must lie between the nominal high times"
            : "Every legal zero must read as 0 and every legal one as 1";
        var least = new Bound(table.SureZero.Seconds, LimitOrigin.Derived, source);
        var most = new Bound(table.SureOne.Seconds, LimitOrigin.Derived, source);
        return evidence.Setup.LimitFor(Id, new Limit(Units.Seconds, least, most));
    }

    private static Measurement Measure(Evidence evidence, Stage stage)
    {
        var table = evidence.Timing;
        var limit = LimitOf(evidence);
        var isSwept = stage.Probed && stage.Direct && evidence.CanSweep;
        var row = stage.HeadRow(Id).Against(limit) with { Required = isSwept };
        if (stage.HidesItsHead)
        {
            return row.NotMeasured(
                $"{stage.Subject} gets ordinary data wrong, so its tail cannot show how the first chip reads."
            );
        }

        if (StuckOnBackup.MayBe(stage))
        {
            return row.NotMeasured("It may run from BIN, so its DO does not show how it reads the pulses on its DIN.");
        }

        if (UnsureInput.MayBeReadEitherWay(stage, table))
        {
            return row.NotMeasured(
                "The chip before it sends no clear zeros and ones to compare with. Wire the chips in parallel."
            );
        }

        var bursts = BurstsToRead(stage);
        var curve = new ThresholdCurve(bursts, table);
        if (curve.Points.Count == 0)
        {
            return row.NotMeasured(stage.Unseen ?? $"No bit went from its DIN to {stage.OutputPin}.");
        }

        row = row with { Samples = curve.Points.Sum(point => point.Tally.Pulses), Sweep = SweepOf(curve) };
        var sawUnsurePulses = bursts.Exists(b => b.Shape.ZeroHigh > table.SureZero || b.Shape.OneHigh < table.SureOne);
        if (sawUnsurePulses && curve.CopiesItsInput())
        {
            row = row with { Required = false };
            return row.NotMeasured(
                "It passes pulses on without reshaping them, so DO does not show how it reads them."
            );
        }

        var threshold = curve.Bracket();
        row = row.Judge(
            threshold,
            limit,
            "Use a smaller threshold-step, sample faster, or state a smaller threshold bias in the fixture."
        );
        if (row.Verdict == Verdict.Fail)
        {
            return row with { Excerpt = MostTelling(bursts).Excerpt() };
        }

        if (row.Verdict == Verdict.Inconclusive && WhyNoPulseCameNear(threshold, evidence, stage) is { } why)
        {
            return row.NotMeasured(why);
        }

        return row;
    }

    /// <summary>A long capture repeats itself, so bursts of a timing that has been seen often are left out.</summary>
    private static List<BurstOutcome> BurstsToRead(Stage stage)
    {
        var pulsesSeen = new Dictionary<(long? Zero, long? One), int>();
        var chosen = new List<BurstOutcome>();
        foreach (var burst in stage.Bursts(Id))
        {
            if (burst.Due.Count == 0 || burst.Silent || burst.Shape.TooFast)
            {
                continue;
            }

            var zero = burst.Shape.ZeroHigh?.Picoseconds / SameTimingPicoseconds;
            var one = burst.Shape.OneHigh?.Picoseconds / SameTimingPicoseconds;
            var seen = pulsesSeen.GetValueOrDefault((zero, one));
            if (seen < EnoughPulses)
            {
                pulsesSeen[(zero, one)] = seen + burst.Due.Count;
                chosen.Add(burst);
            }
        }

        return chosen;
    }

    private static BurstOutcome MostTelling(List<BurstOutcome> bursts) =>
        bursts.Find(burst => burst.Errors.Flipped > 0)
        ?? bursts.Find(burst => burst.Errors.Borderline > 0)
        ?? bursts[0];

    /// <summary>Null where pulses did come near, so that the threshold itself is near the limit.</summary>
    private static string? WhyNoPulseCameNear(Estimate threshold, Evidence evidence, Stage stage)
    {
        // What a chip with a soft threshold passes on of a sweep is an accident, and too coarse to decide by.
        if (!stage.Direct)
        {
            return "The chip before it reshapes every pulse, so no sweep reaches it. Wire the chips in parallel.";
        }

        var wasSwept = evidence.Journal?.Entries.Any(entry => entry.Round.Stresses == Id) == true;
        if (wasSwept && evidence.Journal!.Abilities.Generator.TickRate is { } tickRate)
        {
            var tick = Time.FromSeconds(1 / tickRate);
            if (tick > CoarsestUsefulTick)
            {
                return $"The generator is too coarse: its high times are {tick} apart, and none that it played "
                    + "shows on which side of the limit the threshold lies. Use the FPGA generator.";
            }
        }

        var room = evidence.Timing.SureOne - evidence.Timing.SureZero;
        if (threshold.Width <= NearShareOfRoom * room.Seconds)
        {
            return null;
        }

        return wasSwept
            ? "The sweep was too coarse for windows this close. Use a smaller threshold-step."
            : $"No high time came near enough to the threshold. {evidence.ToSend(Id, "Sweep the high time")}";
    }

    private static List<SweepPoint> SweepOf(ThresholdCurve curve)
    {
        var stride = 1 + (curve.Points.Count / MostSweepPoints);
        var shown = curve.Points.Where((_, i) => i % stride == 0);
        return
        [
            .. shown.Select(p => new SweepPoint(p.High.Seconds, p.Tally.Pulses, p.Tally.Ones, p.MeanOutputSeconds)),
        ];
    }
}
