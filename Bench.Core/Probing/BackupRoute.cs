using Bench.Core.Lines;
using Bench.Core.Signals;

namespace Bench.Core.Probing;

/// <summary>The way by which data reached a chip whose DIN looks flat.</summary>
internal enum Route
{
    /// <summary>Through DIN, so the probe there is off.</summary>
    ByInput,

    /// <summary>Through BIN, so DIN is really flat.</summary>
    ByBackup,

    Either,
}

/// <summary>
/// Finds the <see cref="Route"/> by the lag from BIN to DO. It is one chip's delay if the data came by BIN, and two
/// chips' if it came through the chip before.
/// </summary>
internal static class BackupRoute
{
    // What the Worldsemi datasheets allow, for a part that states no delay.
    private const double UsualMostDelay = 300e-9;

    // About what the logged chips take.
    private const double UsualDelay = 200e-9;

    // A chip that is quicker runs from BIN, and its lag says nothing about delays.
    private const double QuickestTrueDelay = 60e-9;

    // No chip is known to be slower from BIN than from DIN by more than this.
    private const double MostBackupPenalty = 130e-9;

    // Chips of one batch differ in delay by less than this share.
    private const double SpreadAmongChips = 0.2;

    // Two lags of one chip by one route differ by less, and a whole chip's delay is more.
    private const double SameLag = 50e-9;

    /// <param name="bursts">When the output carried data that DIN does not explain.</param>
    public static Route Of(List<TimeRange> bursts, Stretch stretch, TakeLines lines, SeenLines seen)
    {
        var isDirect = seen.IsDrivenDirectly(stretch.First);
        if (lines.Backup(stretch.First) is not { } backup)
        {
            // Inside a chain BIN is wired whether or not it is probed.
            return seen.Part.HasBackup && !isDirect ? Route.ByBackup : Route.ByInput;
        }

        if (bursts.Exists(backup.IsSilent))
        {
            return Route.ByInput;
        }

        // The sender's two outputs have no chip between them, and one delay cannot be told among the many of a span.
        if (isDirect || stretch.IsSpan)
        {
            return Route.ByBackup;
        }

        if (LagSearch.MeanBetween(backup, lines.Output(stretch.Last)!, bursts) is not { } lag)
        {
            return Route.Either;
        }

        // The chip's own lag while a switch cuts its DIN settles it, with no need to compare it with others.
        if (LagWhileCut(stretch.First, seen) is { } byBackup)
        {
            return Math.Abs(lag - byBackup) < SameLag ? Route.ByBackup : Route.ByInput;
        }

        return ByOtherChips(lag, lines, seen);
    }

    private static double? LagWhileCut(int chip, SeenLines seen)
    {
        foreach (var lines in seen.ByTake.Where(lines => lines.Take.Entry?.Round.CutInputs.Contains(chip) == true))
        {
            if (lines.Backup(chip) is { } backup && lines.Output(chip) is { IsFlat: false } output)
            {
                return LagSearch.MeanBetween(backup, output, [.. output.Bursts.Select(output.Line.RangeOf)]);
            }
        }

        return null;
    }

    private static Route ByOtherChips(double lag, TakeLines lines, SeenLines seen)
    {
        var allowed = seen.Part.Limits.GetValueOrDefault(CheckId.Delay)?.Max?.Value ?? UsualMostDelay;
        var typicalDelays = seen.Ordinary.Prepend(lines).Select(take => TypicalDelay(take, allowed));
        if (typicalDelays.FirstOrDefault(delay => delay is not null) is { } typical)
        {
            return BesideChipsOf(typical, lag);
        }

        // With no other chip to go by, only a lag that no lone chip may have from DIN says anything.
        if (lag <= allowed)
        {
            return Route.ByBackup;
        }

        return BesideChipsOf(UsualDelay, lag) == Route.ByInput ? Route.ByInput : Route.Either;
    }

    private static Route BesideChipsOf(double typical, double lag)
    {
        var mayBeOneChip = lag <= (typical * (1 + SpreadAmongChips)) + MostBackupPenalty;
        var mayBeTwoChips = lag >= 2 * typical * (1 - SpreadAmongChips);
        if (mayBeOneChip && mayBeTwoChips)
        {
            return Route.Either;
        }

        return mayBeOneChip ? Route.ByBackup : Route.ByInput;
    }

    /// <summary>
    /// The median delay of the chips that have data on both sides, in seconds. A slow chip is no guide.
    /// </summary>
    private static double? TypicalDelay(TakeLines lines, double allowed)
    {
        double? DelayOf(Stretch chip) =>
            lines.Input(chip.First) is { } input && lines.Output(chip.Last) is { } output
                ? LagSearch.Between(input, output, chips: 1)?.Seconds
                : null;

        var delays = lines
            .Stretches.Where(stretch => !stretch.IsSpan)
            .Select(DelayOf)
            .Where(delay => delay > QuickestTrueDelay && delay <= allowed)
            .Order()
            .ToList();
        return delays.Count == 0 ? null : delays[(delays.Count - 1) / 2];
    }
}
