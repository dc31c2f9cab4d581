using Bench.Core.Lines;
using Bench.Core.Setups;
using Bench.Core.Signals;

namespace Bench.Core.Outputs;

/// <summary>
/// Some chips start their PWM counter again at each latch, even of the same pixel. Under a sender that repeats its
/// picture, such a chip shows its own duty and rate only from one latch to the next.
/// </summary>
internal static class CounterRestarts
{
    // A reset threshold and a period each vary by a percent or two.
    private const double SameTime = 0.05;

    // Enough for a median. More only costs time.
    private const int MostLags = 200;

    // A reading leaves out one period, and needs two turn-ons after that.
    private const int PeriodsForAReading = 3;

    /// <summary>The pixels as they are, unless some pin keeps time with the frames that repeat them.</summary>
    public static List<LatchedPixel> Minding(List<LatchedPixel> latched, IEnumerable<Pin> pins, Setup setup)
    {
        var repeated = latched.FindAll(pixel => pixel.Frames.Count > 0);
        if (!pins.Any(pin => KeepsTimeWith(repeated, pin, setup.Part.Reset) && !RunsEvenly(repeated, pin)))
        {
            return latched;
        }

        var timeForAReading = UsualPeriod.SlowestAllowed(setup) * PeriodsForAReading;
        return [.. latched.SelectMany(pixel => FrameByFrame(pixel, timeForAReading))];
    }

    /// <summary>Frames that are too short to be read alone stay together, since a bad pin must not go unseen.</summary>
    private static IEnumerable<LatchedPixel> FrameByFrame(LatchedPixel pixel, Time timeForAReading)
    {
        if (pixel.Frames.Count == 0)
        {
            return [pixel];
        }

        return pixel.Frames[0].Held.Length >= timeForAReading ? pixel.Frames : [pixel with { IsCutUp = true }];
    }

    /// <summary>It turns on equally long after most frames, which a counter that runs free seldom does.</summary>
    private static bool KeepsTimeWith(List<LatchedPixel> repeated, Pin pin, Time ratedReset)
    {
        var frames = repeated.SelectMany(pixel => pixel.Frames);
        var lags = frames.Select(frame => LagAfter(frame, pin, ratedReset)).OfType<Time>().Take(MostLags).ToList();
        if (lags.Count == 0)
        {
            return false;
        }

        var median = lags.Order().ElementAt(lags.Count / 2);
        return Majority.Agrees(lags, median, SameTime);
    }

    /// <summary>A counter that runs free keeps time too, where each frame lasts two or more whole periods.</summary>
    private static bool RunsEvenly(List<LatchedPixel> repeated, Pin pin)
    {
        var (frames, periods) = repeated
            .Select(pixel => (Frames: pixel.Frames.Count, Periods: PeriodsOf(pixel, pin)))
            .MaxBy(each => each.Periods.Count);
        return periods.Count > frames && periods.Max() / periods.Min() <= 1 + SameTime;
    }

    /// <summary>The first is left out, as it may still belong to the pixel before.</summary>
    private static List<Time> PeriodsOf(LatchedPixel pixel, Pin pin) =>
        pixel.Take.Line(pin) is { } line
            ? [.. PwmPeriods.In(line.Channel, pixel.Held).Skip(1).Select(period => period.Length)]
            : [];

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
