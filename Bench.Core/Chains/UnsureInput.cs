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

        var usual = ofOnes ? input.UsualHighs.One : input.UsualHighs.Zero;
        var isNearSplit = (usual - table.Split)?.Abs() < SoftThresholdReach;
        return isNearSplit || input.IsBetweenWindows(ofOnes) ? usual : null;
    }

    /// <summary>Whether the chip before it sends either bit so, or both too alike to be told apart.</summary>
    public static bool ComesFromUpstream(Stage stage, PartTiming table)
    {
        if (stage.Direct)
        {
            return false;
        }

        var alternating = OrdinaryInputs(stage).Where(line => line.Take.IsTimingRound && !line.IsFlat);
        return alternating.Any(line => line.UsualHighs is (null, _) or (_, null))
            || NearThreshold(stage, ofOnes: false, table) is not null
            || NearThreshold(stage, ofOnes: true, table) is not null;
    }

    private static IEnumerable<ProbedLine> OrdinaryInputs(Stage stage) =>
        stage.Takes.Where(take => take.Take.IsOrdinary).Select(take => take.Input);
}
