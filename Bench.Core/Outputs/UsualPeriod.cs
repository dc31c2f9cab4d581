using Bench.Core.Lines;
using Bench.Core.Probing;
using Bench.Core.Setups;
using Bench.Core.Signals;

namespace Bench.Core.Outputs;

/// <summary>The usual time from one turn-on of an OUT pin to the next.</summary>
internal static class UsualPeriod
{
    /// <summary>
    /// Where the codes are not known, a period in which one changed shows only by being this share off.
    /// </summary>
    public const double Agreement = 0.03;

    // Enough for a median. More only costs time.
    private const int MostPeriods = 2000;

    // A chip that resets late also latches late, and a clone of a 50 µs part may wait as long as the newer parts do.
    private static readonly Time LeastWaitForLateChips = Time.FromMicroseconds(250);

    /// <summary>The longest period that the part's table and the plan allow.</summary>
    public static Time SlowestAllowed(Setup setup)
    {
        var least = setup.LimitFor(CheckId.PwmFrequency, Units.Hertz).Min;
        return least is { Value: > 0 } ? Time.FromSeconds(1 / least.Value) : PwmPeriods.Slowest;
    }

    /// <summary>Null if the pin shows no steady period.</summary>
    /// <param name="latched">What its chip was showing, as far as that is known.</param>
    public static Time? Of(Pin pin, IReadOnlyList<LatchedPixel> latched, SeenLines seen)
    {
        var takes = seen.Takes.Where(take => ShowsPwm(take, pin)).ToList();

        // A change of code can turn a pin on out of step, so periods count while a pixel is held.
        var wait = Time.Max(seen.Part.Reset, LeastWaitForLateChips);
        var whileHeld = latched
            .Where(pixel => takes.Contains(pixel.Take))
            .Select(pixel => (pixel.Take, pixel.Held with { Start = pixel.Held.Start + wait }));
        var held = SortedPeriods(pin, whileHeld);
        if (held.Count > 0)
        {
            return Median(held);
        }

        // Where no pixel is held that long, most periods must agree.
        var all = SortedPeriods(pin, takes.Select(take => (take, take.Capture.Range)));
        if (all.Count == 0)
        {
            return null;
        }

        var median = Median(all);
        return Majority.Agrees(all, median, Agreement) ? median : null;
    }

    private static bool ShowsPwm(Take take, Pin pin) =>
        take.IsOrdinary && take.Line(pin) is { } line && !LineQuality.LooksLikeData(line);

    private static List<Time> SortedPeriods(Pin pin, IEnumerable<(Take Take, TimeRange Range)> stretches)
    {
        var periods = stretches.SelectMany(stretch => PwmPeriods.In(stretch.Take.Line(pin)!.Channel, stretch.Range));
        return [.. periods.Take(MostPeriods).Select(period => period.Length).Order()];
    }

    private static Time Median(List<Time> sorted) => sorted[(sorted.Count - 1) / 2];
}
