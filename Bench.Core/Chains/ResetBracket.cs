using Bench.Core.Measuring;

namespace Bench.Core.Chains;

/// <summary>
/// Where a stage's reset threshold lies. A real one varies from gap to gap, so the bracket runs from a gap that it sat
/// through, as it did all shorter ones, to a gap that reset it, as all longer ones did.
/// </summary>
/// <param name="Trials">Every gap whose effect the output shows.</param>
/// <param name="LongestHeld">The burst after the longest gap that did not reset.</param>
/// <param name="Threshold">In seconds, at the stage's own input.</param>
internal sealed record ResetBracket(IReadOnlyList<BurstOutcome> Trials, BurstOutcome? LongestHeld, Estimate Threshold)
{
    // Readings of one gap differ by a sample at most, and the rest is rounding.
    private const double SamplesOfOneGap = 1.5;

    /// <summary>Some gap reset it although it sat through one as long.</summary>
    public bool Wavers =>
        LongestHeld is { } held && Trials.Any(t => t.Effect == GapEffect.Reset && !IsShorter(held, t));

    /// <summary>Null if no gap's effect shows.</summary>
    public static ResetBracket? Of(Stage stage)
    {
        var timed = stage.TakesOf(CheckId.Reset).SelectMany(take => take.OnInput.Where(take.TimedTheGapBefore));
        var trials = timed.Where(ShowsWhatItsGapDid).ToList();
        if (trials.Count == 0)
        {
            return null;
        }

        var held = trials.FindAll(trial => trial.Effect == GapEffect.Held);
        var resets = trials.FindAll(trial => trial.Effect == GapEffect.Reset);
        var longestHeld = held.MaxBy(trial => trial.Gap);
        var shortestReset = resets.MinBy(trial => trial.Gap);

        var alwaysHeld = held.Where(trial => shortestReset is null || IsShorter(trial, shortestReset));
        var alwaysReset = resets.Where(trial => longestHeld is null || IsShorter(longestHeld, trial));
        var low = alwaysHeld.Max(trial => (double?)GapOf(trial).Low) ?? double.NegativeInfinity;
        var high = alwaysReset.Min(trial => (double?)GapOf(trial).High) ?? double.PositiveInfinity;

        // Where even the shortest gap reset it at times, that gap is the least that its threshold was seen to be.
        if (double.IsInfinity(low) && longestHeld is not null)
        {
            low = Math.Min(GapOf(shortestReset!).Low, GapOf(longestHeld).Low);
        }

        return new ResetBracket(trials, longestHeld, Estimate.Between(low, high));
    }

    public static Estimate GapOf(BurstOutcome burst) => burst.Path.Input.Once(burst.Gap);

    private static bool IsShorter(BurstOutcome one, BurstOutcome other) =>
        other.Gap - one.Gap > one.Path.Input.Resolution * SamplesOfOneGap;

    /// <summary>Cells shorter than the rated one spoil nothing where every pulse that was due came out.</summary>
    private static bool ShowsWhatItsGapDid(BurstOutcome burst)
    {
        // A pulse that fell between two samples would lengthen a gap, or shorten the pixel that is kept.
        var isSound = burst.InStep && !burst.Shape.Malformed && !burst.Path.LacksPulses;
        return burst.Effect is GapEffect.Held or GapEffect.Reset && isSound;
    }
}
