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
    /// pixel than we read. Its DO need not show that, since a pulse half way to a one passes for one.
    /// </summary>
    public static bool MayBeReadEitherWay(Stage stage, PartTiming table)
    {
        if (stage.Direct || OrdinaryInputs(stage).MaxBy(line => line.Line.Count) is not { } input)
        {
            return false;
        }

        return input.Wavers || IsNearSplit(input, ofOnes: false, table) || IsNearSplit(input, ofOnes: true, table);
    }

    /// <summary>Whether the chip before it sends this bit so, or both bits too alike to be told apart.</summary>
    public static bool ComesFromUpstream(Stage stage, bool ofOnes, PartTiming table)
    {
        if (stage.Direct || stage.IsSpan)
        {
            return false;
        }

        var alternating = OrdinaryInputs(stage).Where(line => line.Take.IsTimingRound && !line.IsFlat);
        var areAlike = alternating.Any(line => line.UsualHighs is (null, _) or (_, null));
        return areAlike || NearThreshold(stage, ofOnes, table) is not null;
    }

    private static bool IsNearSplit(ProbedLine line, bool ofOnes, PartTiming table) =>
        (UsualHigh(line, ofOnes) - table.Split)?.Abs() < SoftThresholdReach;

    private static Time? UsualHigh(ProbedLine line, bool ofOnes) => ofOnes ? line.UsualHighs.One : line.UsualHighs.Zero;

    private static IEnumerable<ProbedLine> OrdinaryInputs(Stage stage) =>
        stage.Takes.Where(take => take.Take.IsOrdinary).Select(take => take.Input);
}
