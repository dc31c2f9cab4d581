using Bench.Core.Lines;
using Bench.Core.Setups;
using Bench.Core.Signals;

namespace Bench.Core.Outputs;

/// <summary>
/// Some chips start their PWM counter again at each latch, even of the same pixel. Under a sender that repeats its
/// picture, such a chip shows its own duty and rate only in the pauses between the frames.
/// </summary>
internal static class CounterRestarts
{
    // A reset threshold and a period each vary by a percent or two.
    private const double SameTime = 0.05;

    // A clear majority, and more than two that may agree by chance.
    private const double AgreeingShare = 0.6;
    private const int FewestAgreeing = 3;

    // Enough for a median. More only costs time.
    private const int MostFrames = 200;

    /// <summary>The pixels as they are, or frame by frame if some pin keeps time with the frames.</summary>
    public static List<LatchedPixel> Minding(List<LatchedPixel> latched, IEnumerable<Pin> pins, Time ratedReset)
    {
        var frames = latched.SelectMany(pixel => pixel.Frames).Take(MostFrames).ToList();
        if (!pins.Any(pin => KeepsTimeWith(frames, pin, ratedReset) && !RunsEvenly(latched, pin)))
        {
            return latched;
        }

        return [.. latched.SelectMany(pixel => pixel.Frames.DefaultIfEmpty(pixel))];
    }

    /// <summary>It turns on equally long after most frames, which a counter that runs free does not.</summary>
    private static bool KeepsTimeWith(List<LatchedPixel> frames, Pin pin, Time ratedReset)
    {
        var lags = frames.Select(frame => LagAfter(frame, pin, ratedReset)).OfType<Time>().Order().ToList();
        if (lags.Count < FewestAgreeing)
        {
            return false;
        }

        var median = lags[lags.Count / 2];
        var agreeing = lags.Count(lag => Math.Abs((lag / median) - 1) <= SameTime);
        return agreeing >= FewestAgreeing && agreeing >= AgreeingShare * lags.Count;
    }

    /// <summary>A counter that runs free keeps time too, where each frame lasts two or more whole periods.</summary>
    private static bool RunsEvenly(List<LatchedPixel> latched, Pin pin)
    {
        var longest = latched.MaxBy(pixel => pixel.Frames.Count)!;
        if (longest.Take.Line(pin)?.Channel is not { } channel)
        {
            return false;
        }

        // The first period may still belong to the pixel before.
        var periods = PwmPeriods.In(channel, longest.Held).Skip(1).Select(period => period.Length).ToList();
        return periods.Count > longest.Frames.Count && periods.Max() / periods.Min() <= 1 + SameTime;
    }

    /// <summary>From a frame's end to the pin's first turn-on once the frame has latched.</summary>
    private static Time? LagAfter(LatchedPixel frame, Pin pin, Time ratedReset)
    {
        if (frame.Take.Line(pin)?.Channel is not { } channel)
        {
            return null;
        }

        var latch = frame.Pending.End + ratedReset;
        var turnOns = PwmPeriods.TurnOns(channel, new TimeRange(latch, latch + PwmPeriods.Slowest));
        return turnOns.Cast<Time?>().FirstOrDefault() - frame.Pending.End;
    }
}
