using Bench.Core.Lines;
using Bench.Core.Signals;

namespace Bench.Core.Chains;

/// <summary>
/// Finds ordinary pulses that reach a chip near its threshold. There a good chip takes longer to decide, and its DO may
/// be neither a zero nor a one.
/// </summary>
internal static class UnsureInput
{
    // Where a table leaves less room than this on each side of its split, a real chip's soft threshold still takes it.
    private static readonly Time SoftThresholdReach = Time.FromNanoseconds(60);

    // A chip's own zeros and ones lie at least this far from the split, and those of one that wavers nearer.
    private static readonly Time FullBitFromSplit = Time.FromNanoseconds(100);

    /// <summary>The usual high time of one bit on a chip's input, if a good chip's threshold may reach it.</summary>
    public static Time? NearThreshold(Stage stage, bool ofOnes, PartTiming table)
    {
        if (stage.IsSpan || OrdinaryInputs(stage).MaxBy(line => line.Line.Count) is not { } input)
        {
            return null;
        }

        return IsNearSplit(input, ofOnes, table) || input.IsBetweenWindows(ofOnes) ? UsualHigh(input, ofOnes) : null;
    }

    /// <summary>
    /// Whether the chip before it sends a bit so near the threshold, or so unevenly, that this one may take another
    /// pixel than we read. DO rules that out only with full bits, since a pulse half way to a one passes for one.
    /// </summary>
    public static bool MayBeReadEitherWay(Stage stage, PartTiming table)
    {
        var busiest = stage.Takes.Where(take => take.Take.IsOrdinary).MaxBy(take => take.Input.Line.Count);
        if (stage.Direct || busiest is null)
        {
            return false;
        }

        bool IsInDoubt(bool ofOnes)
        {
            var isUnsure = busiest.Input.Wavers(ofOnes) || IsNearSplit(busiest.Input, ofOnes, table);
            return isUnsure && !ComesOutClear(stage, busiest, ofOnes, table);
        }

        return IsInDoubt(ofOnes: false) || IsInDoubt(ofOnes: true);
    }

    /// <summary>Whether the chip before it sends this bit so or unevenly, or both bits too alike.</summary>
    public static bool ComesFromUpstream(Stage stage, bool ofOnes, PartTiming table)
    {
        if (stage.Direct || stage.IsSpan)
        {
            return false;
        }

        var alternating = OrdinaryInputs(stage).Where(line => line.Take.IsTimingRound && !line.IsFlat);
        var areAlike = alternating.Any(line => line.UsualHighs is (null, _) or (_, null));
        var wavers = OrdinaryInputs(stage).Any(line => line.Take.IsTimingRound && line.Wavers(ofOnes));
        return areAlike || wavers || NearThreshold(stage, ofOnes, table) is not null;
    }

    /// <summary>DO has this bit at a steady width far from the split, and never once in place of the other.</summary>
    private static bool ComesOutClear(Stage stage, StageTake take, bool ofOnes, PartTiming table)
    {
        if (take.Output is not { } output || output.Wavers(ofOnes))
        {
            return false;
        }

        var isFull = (UsualHigh(output, ofOnes) - table.Split)?.Abs() >= FullBitFromSplit;
        return isFull && stage.Bursts().All(burst => burst.Errors.Borderline == 0);
    }

    private static bool IsNearSplit(ProbedLine line, bool ofOnes, PartTiming table) =>
        (UsualHigh(line, ofOnes) - table.Split)?.Abs() < SoftThresholdReach;

    private static Time? UsualHigh(ProbedLine line, bool ofOnes) => ofOnes ? line.UsualHighs.One : line.UsualHighs.Zero;

    private static IEnumerable<ProbedLine> OrdinaryInputs(Stage stage) =>
        stage.Takes.Where(take => take.Take.IsOrdinary).Select(take => take.Input);
}
