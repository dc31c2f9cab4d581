using Bench.Core.Chains;
using Bench.Core.Checking;
using Bench.Core.Records;
using Bench.Core.Signals;

namespace Bench.Core.Checks;

/// <summary>
/// The signs of a chip that always listens to BIN. Its data is perfect, and where its BIN path is slow even its delay
/// is plausible. Each method gives the failover row that its sign calls for, or null.
/// </summary>
internal static class StuckOnBackup
{
    // A chip on BIN seems to have the delay by which its BIN path is slower than the chip before it. None is known
    // to be slower by more than this, and chips of one batch never differ by as much as this share leaves.
    private static readonly Time MostDelayOnBackup = Time.FromNanoseconds(150);
    private const double LeastShareOfNeighbour = 0.7;

    public static Measurement? IfItPrefersBackup(Measurement row, Stage stage, int pixelBits)
    {
        if (stage.MisforwardsAnyway)
        {
            return null;
        }

        foreach (var take in stage.Takes.Where(take => take.Take.Stresses == CheckId.Failover))
        {
            if (take.OnInput.FirstOrDefault(burst => burst.Errors.Total > 0 && take.CameFromBackup(burst)) is { } wrong)
            {
                return row.Failed("It follows BIN while its DIN is live.") with
                {
                    Excerpt = FailoverTimeline.Of(take, wrong, pixelBits),
                };
            }
        }

        return null;
    }

    /// <summary>
    /// Inside a chain both inputs carry the same bits. A chip that always listens to BIN gives itself away only by
    /// being as quick from BIN with DIN live as with DIN cut, since DIN comes a whole chip later.
    /// </summary>
    public static Measurement? IfItNeverLeftBackup(Measurement row, Stage stage, List<Outage> outages)
    {
        if (stage.Direct || stage.IsSpan || stage.ShowsThatItHearsInput)
        {
            return null;
        }

        var whileCut = BurstOutcome.RoughDelayOf(outages.SelectMany(outage => outage.Frames.Where(outage.IsRight)));
        var whileLive = BurstOutcome.RoughDelayOf(
            stage.Takes.Where(take => take.Take.IsOrdinary).SelectMany(take => take.BesideLiveInput)
        );
        if (whileCut is not { } cut || whileLive is not { } live || (cut - live).Abs() > StageTake.SameDelay)
        {
            return null;
        }

        // Behind a chip that has next to no delay the two inputs are level, and either gives the same lag.
        var fromInput = BurstOutcome.RoughDelayOf(stage.Bursts().Where(burst => burst.Clean));
        if (live - fromInput < StageTake.SameDelay * 2)
        {
            return null;
        }

        return row.Inconclusive(
            $"Its DO follows BIN by {live} whether DIN is live or cut, so it may never listen to DIN. "
                + "Test it as the first chip, or wired in parallel, where DIN and BIN carry different data."
        );
    }

    /// <summary>While the first chip runs from BIN, the second has data on DIN alone.</summary>
    public static Measurement? IfItIgnoresInput(Measurement row, Stage stage, int pixelBits)
    {
        if (stage.Direct || stage.IsSpan || stage.MisforwardsAnyway)
        {
            return null;
        }

        foreach (
            var take in stage.Takes.Where(take => take is { Take.Entry.Round.PowerCycle: true, Backup.IsFlat: true })
        )
        {
            var due = take.OnInput.Where(burst => burst.Due.Count > 0 && burst.Shape.MustBeForwarded).ToList();
            if (due.Count > 0 && due.TrueForAll(burst => burst.Silent))
            {
                return row.Failed("It runs from BIN alone: with BIN silent it forwards nothing of its DIN.") with
                {
                    Excerpt = FailoverTimeline.Of(take, due[0], pixelBits),
                };
            }
        }

        return null;
    }

    /// <summary>
    /// Where neither a cut nor different data shows which input a chip hears, its neighbour is the only guide.
    /// </summary>
    public static Measurement? IfItIsAsEarlyAsFromBackup(Measurement row, Stage stage, Evidence evidence)
    {
        if (DelaysIfAsEarlyAsFromBackup(stage) is not var (own, neighbour))
        {
            return null;
        }

        var leastDelay = evidence.Setup.LimitFor(CheckId.Delay, Units.Seconds).Min?.Value;
        var failsForItsDelay = (own + StageTake.SameDelay).Seconds < leastDelay;
        if (failsForItsDelay)
        {
            return null;
        }

        return row.Inconclusive(
            $"Its delay is {own} where the chip before it takes {neighbour}, so it may run from BIN and never listen "
                + "to DIN. Fit a switch before its DIN, or test it as the first chip."
        );
    }

    /// <summary>What such a chip reads is the input of the chip before it, and not its own DIN.</summary>
    public static bool MayBe(Stage stage) => DelaysIfAsEarlyAsFromBackup(stage) is not null;

    private static (Time Own, Time Neighbour)? DelaysIfAsEarlyAsFromBackup(Stage stage)
    {
        if (stage.Direct || stage.IsSpan || stage.ShowsThatItHearsInput)
        {
            return null;
        }

        var clean = stage.Bursts().Where(burst => burst.Clean);
        if (BurstOutcome.RoughDelayOf(clean) is not { } own || own > MostDelayOnBackup)
        {
            return null;
        }

        var ordinary = stage.Takes.Where(take => take.Take.IsOrdinary);
        var fromBackup = BurstOutcome.RoughDelayOf(ordinary.SelectMany(take => take.BesideLiveInput));
        return fromBackup - own is { } neighbour && own <= neighbour * LeastShareOfNeighbour ? (own, neighbour) : null;
    }
}
