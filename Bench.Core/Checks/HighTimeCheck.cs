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
/// The mean high time of the zeros or the ones on DO. No datasheet limits it, but it is the next chip's input.
/// </summary>
internal sealed class HighTimeCheck(bool ofOnes) : ICheck
{
    // Nearer than this on both zeros and ones, DO is taken for a copy of the sender's pulses.
    private const double SameWidth = 15e-9;

    // One pulse or two on their own are no data. A chip gives such as its supply rises.
    private const int FewestPulsesOfData = 3;

    public static CheckDefinition OfZeros { get; } =
        new(CheckId.T0H, Units.Seconds)
        {
            Words = new("T0H", "Mean high time of a zero.")
            {
                Above = "sends zeros that are too wide",
                Below = "sends zeros that are too narrow",
            },
            Limits = new(Ceiling: 1e-4),
            Plot = new() { Cursors = CursorKind.HighTime },
        };

    public static CheckDefinition OfOnes { get; } =
        new(CheckId.T1H, Units.Seconds)
        {
            Words = new("T1H", "Mean high time of a one.")
            {
                Above = "sends ones that are too wide",
                Below = "sends ones that are too narrow",
            },
            Limits = new(Ceiling: 1e-4),
            Plot = new() { Cursors = CursorKind.HighTime },
        };

    public CheckDefinition Definition => ofOnes ? OfOnes : OfZeros;

    private string Id => Definition.Id;

    public IEnumerable<Round> Rounds(RoundPlanner planner) => DelayCheck.EvenPhases(planner);

    public IEnumerable<Measurement> Measure(Evidence evidence) =>
        evidence.Stages.Select(stage => Measure(evidence, stage));

    private Measurement Measure(Evidence evidence, Stage stage)
    {
        var limit = LimitOf(evidence);
        var unjudged = new Measurement(Subject.Chip(stage.Last), Id) { Required = stage.Probed }.Against(limit);
        if (stage.Outputs.Count == 0)
        {
            return unjudged.NotMeasured(stage.Doubt ?? $"Probe {stage.OutputPin}.");
        }

        if (Highs(stage.Outputs, ofOnes) is not { } highs)
        {
            return unjudged.NotMeasured($"{stage.OutputPin} carried no {(ofOnes ? "one" : "zero")}.");
        }

        var output = stage.Outputs[0];
        var row = unjudged.JudgeMean(highs, output.Accuracy.ThresholdBias, output, limit);
        if (row.Verdict != Verdict.Pass && WhyInputIsToBlame(row, limit, evidence, stage) is { } why)
        {
            return unjudged.NotMeasured(why);
        }

        if (row.Verdict != Verdict.Fail)
        {
            return row;
        }

        var worst = highs.Worst(row);
        var worstLine = stage.Outputs.First(line => line.Line == worst.Line);
        return row with { Excerpt = Excerpts.Bits(worst.Line.Rise(worst.Pulse), evidence.Timing.RatedCell, worstLine) };
    }

    private Limit LimitOf(Evidence evidence)
    {
        static Bound Derived(Bound? bound) =>
            new(bound!.Value, LimitOrigin.Derived, $"DO is the next chip's input, which is limited by: {bound.Source}");

        var table = evidence.Part.Limits[Id];
        return evidence.Setup.LimitFor(Id, table with { Min = Derived(table.Min), Max = Derived(table.Max) });
    }

    private static MeanTime? Highs(IEnumerable<ProbedLine> lines, bool ofOnes)
    {
        var bursts = lines.SelectMany(line => line.Highs(ofOnes));
        return MeanTime.Of([.. bursts.Where(burst => burst.Pulses.Count >= FewestPulsesOfData)]);
    }

    /// <summary>A chip is never judged for a fault upstream. Null if it answers for DO.</summary>
    private string? WhyInputIsToBlame(Measurement row, Limit limit, Evidence evidence, Stage stage)
    {
        if (!SenderIsInside(evidence, limit) && CopiesSender(evidence, stage))
        {
            return "It passes the sender's pulses on unchanged, and those are not inside the table. Send legal ones.";
        }

        var leansToOtherBit = ofOnes ? row.Low < row.Min : row.High > row.Max;
        if (leansToOtherBit && UnsureInput.NearThreshold(stage, ofOnes, evidence.Timing) is { } high)
        {
            return $"The {(ofOnes ? "ones" : "zeros")} on its input are {high} long. So near the threshold, a good "
                + "chip's DO may be neither a zero nor a one. Send it pulses that are well inside the table.";
        }

        return null;
    }

    /// <summary>A generator is given legal pulses to play. Any other sender has to show that it sent such.</summary>
    private bool SenderIsInside(Evidence evidence, Limit limit)
    {
        if (evidence.CanSweep)
        {
            return true;
        }

        var lines = evidence.SenderLines.ToList();
        return Highs(lines, ofOnes) is { } sent
            && Judging.VerdictOn(sent.Mean.Widened(lines[0].Accuracy.ThresholdBias.Seconds), limit) == Verdict.Pass;
    }

    /// <summary>Some chips do not reshape pulses, and are not to blame for a sender's widths.</summary>
    private static bool CopiesSender(Evidence evidence, Stage stage)
    {
        bool Same(bool ofOnes) =>
            Highs(evidence.SenderLines, ofOnes) is { } sent
            && Highs(stage.Outputs, ofOnes) is { } forwarded
            && Math.Abs(sent.Mean.Value - forwarded.Mean.Value) < SameWidth;

        return Same(ofOnes: false) && Same(ofOnes: true);
    }
}
