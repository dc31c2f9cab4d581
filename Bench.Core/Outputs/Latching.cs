using Bench.Core.Chains;
using Bench.Core.Lines;
using Bench.Core.Probing;
using Bench.Core.Signals;

namespace Bench.Core.Outputs;

/// <summary>Works out from the data lines what a chip should be showing, and when.</summary>
internal static class Latching
{
    // A capture with only long gaps bounds a reset threshold loosely. Waiting out all of that would leave no output
    // to judge, so a chip that is not shown to be late gets up to this many times RES.
    private const double LatenessAllowedUnseen = 1.5;

    /// <summary>Everything that a chip is known to have been given, take by take.</summary>
    /// <param name="stage">The chip's own, or null where it lies inside a span.</param>
    public static List<LatchedPixel> Of(int chip, Stage? stage, SeenLines seen, ProbeTrust trust)
    {
        var ownTakes = stage?.Takes.ToDictionary(take => take.Take) ?? [];
        if (stage is { ReadsOtherwise: true } || TimeToLatch(stage, seen.Part.Reset) is not { } timeToLatch)
        {
            return [];
        }

        var latched = new List<LatchedPixel>();
        foreach (var lines in seen.ByTake.Where(lines => lines.Take.Stresses is null or CheckId.Failover))
        {
            if (ownTakes.TryGetValue(lines.Take, out var own))
            {
                latched.AddRange(Follow([.. PixelFrame.In(own, seen.Timing)], own.Input, timeToLatch));
            }
            else if (lines.Take.IsOrdinary && !seen.IsParallel)
            {
                latched.AddRange(ReadUpstream(chip, lines, trust, seen.Timing, timeToLatch));
            }
        }

        return latched;
    }

    /// <summary>
    /// A chip that resets late also latches late, and only the reset check should say so. Null for a chip that sat
    /// through RES and was never seen to reset: nothing says when it shows a pixel.
    /// </summary>
    private static Time? TimeToLatch(Stage? stage, Time ratedReset)
    {
        if (stage is null || ResetBracket.Of(stage) is not { } bracket)
        {
            return ratedReset;
        }

        var isLate = bracket.LongestHeld?.Gap > ratedReset;
        if (!double.IsFinite(bracket.Threshold.High))
        {
            return isLate ? null : ratedReset;
        }

        var surelyReset = Time.Max(ratedReset, Time.FromSeconds(bracket.Threshold.High));
        return isLate ? surelyReset : Time.Min(surelyReset, ratedReset * LatenessAllowedUnseen);
    }

    /// <summary>Takes the chip's pixel from the nearest trusted line before it.</summary>
    private static IEnumerable<LatchedPixel> ReadUpstream(
        int chip,
        TakeLines lines,
        ProbeTrust trust,
        PartTiming timing,
        Time timeToLatch
    )
    {
        for (var driver = chip - 1; driver >= 0; driver--)
        {
            if (lines.Output(driver) is not { } line || !trust.Trusts(line.Pin))
            {
                continue;
            }

            var pixels = chip - driver;
            var hasChipsBetween = pixels > 1;
            var path = new DataPath(line, null, new Pairing(line, null, 1), pixels, hasChipsBetween, timing);
            var frames = PixelFrame.Of(path.Bursts, arrived: _ => true, timing);
            return Follow([.. frames], line, timeToLatch, isInferred: hasChipsBetween);
        }

        return [];
    }

    private static IEnumerable<LatchedPixel> Follow(
        List<PixelFrame> frames,
        ProbedLine input,
        Time timeToLatch,
        bool isInferred = false
    )
    {
        Time StartOf(int frame) => frame < frames.Count ? frames[frame].Range.Start : input.Line.Channel.Range.End;

        LatchedPixel HeldUntil(Time end, PixelFrame frame, LatchedPixel? shownBefore)
        {
            var pending = new TimeRange(frame.Taken, frame.Range.End);
            var held = new TimeRange(Time.Min(frame.Range.End + timeToLatch, end), end);
            return new LatchedPixel(frame.Input, frame.Pixel!, pending, held, shownBefore)
            {
                ViaBackup = frame.ViaBackup,
                Inferred = isInferred,
            };
        }

        LatchedPixel? before = null;
        var next = 0;
        while (next < frames.Count)
        {
            var first = next++;
            var frame = frames[first];
            while (next < frames.Count && frames[next].Repeats(frame))
            {
                next++;
            }

            var isAllCaptured = frame.Input.Line.Channel.IsKnown(new TimeRange(frame.Range.Start, StartOf(next)));
            if (frame.Pixel is null || !isAllCaptured)
            {
                before = null;
                continue;
            }

            var latched = HeldUntil(StartOf(next), frame, before);
            Time EndOf(int at) => at + 1 < next ? frames[at + 1].Range.End : StartOf(next);
            var each = Enumerable
                .Range(first, next - first)
                .Select(at => HeldUntil(EndOf(at), frames[at], at == first ? before : null));
            yield return next - first > 1 ? latched with { Frames = [.. each] } : latched;

            // One step back is all that a check needs. A whole history would make each comparison walk through it.
            before = latched with { Before = null };
        }
    }
}
