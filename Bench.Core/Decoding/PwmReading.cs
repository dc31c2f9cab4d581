using Bench.Core.Signals;

namespace Bench.Core.Decoding;

/// <summary>
/// A line's duty and frequency as means over its whole periods, and the stretches in which they held still.
/// With no whole period there is no frequency, and a duty only if the line never moves.
/// </summary>
internal sealed record PwmReading(double? Frequency, double? Duty, long Periods, IReadOnlyList<PwmStretch> Stretches)
{
    private const double DutyTolerance = 0.003;
    private const double PeriodTolerance = 0.03;

    // A cycle this much longer than usual is the output held on or off.
    private const double Held = 1.75;
    private const int PeriodsLookedAt = 10_000;

    /// <param name="line">High while the output is on.</param>
    /// <param name="mostStretches">Where there would be more, neighbours are averaged.</param>
    public static PwmReading Of(DataLine line, int mostStretches)
    {
        var channel = line.Channel;
        if (channel.Edges.Count == 0)
        {
            var known = channel.Unknown.Sum(u => u.Length.Picoseconds) < channel.Range.Length.Picoseconds;
            return new PwmReading(null, known ? (channel.StartsHigh ? 1 : 0) : null, 0, []);
        }

        var total = Cycles(channel).Where(cycle => cycle.Periods > 0).Aggregate(default(PwmStretch), (sum, cycle) => sum.Then(cycle));
        var stretches = Joined(line, Time.Zero).Take(mostStretches + 1).ToList();
        if (stretches.Count > mostStretches)
        {
            stretches = [.. Joined(line, channel.Range.Length / mostStretches)];
        }

        return new PwmReading(total.Frequency, total.Periods > 0 ? total.Duty : null, total.Periods, stretches);
    }

    private static IEnumerable<PwmStretch> Joined(DataLine line, Time shortest)
    {
        PwmStretch? open = null;
        foreach (var cycle in Cycles(line.Channel))
        {
            if (open is { } done && done.Length >= shortest && !Alike(done, cycle, line.Grid.Resolution))
            {
                yield return done;
                open = null;
            }

            open = open?.Then(cycle) ?? cycle;
        }

        if (open is { } last)
        {
            yield return last;
        }
    }

    private static bool Alike(PwmStretch stretch, PwmStretch cycle, Time resolution)
    {
        var blur = 2 * (resolution / cycle.Length);
        return stretch.End == cycle.Start
            && Math.Abs(stretch.Duty - cycle.Duty) <= DutyTolerance + blur
            && Math.Abs((cycle.Frequency / stretch.Frequency ?? 0) - 1) <= PeriodTolerance + blur;
    }

    /// <summary>From each turn-on to the next. Three edges hold one period, whichever way the first goes.</summary>
    private static IEnumerable<PwmStretch> Cycles(LogicChannel channel)
    {
        var edges = channel.Edges;
        var first = channel.StartsHigh && edges.Count > 3 ? 1 : 0;
        var count = (edges.Count - 1 - first) / 2;
        if (count == 0)
        {
            yield break;
        }

        Time Period(int cycle) => cycle < 0 || cycle >= count ? Time.Zero : edges[first + (2 * cycle) + 2] - edges[first + (2 * cycle)];
        var stride = (count / PeriodsLookedAt) + 1;
        var sample = Enumerable.Range(0, (count + stride - 1) / stride).Select(i => Period(i * stride)).Order().ToList();
        var usual = sample[(sample.Count - 1) / 2];
        for (var cycle = 0; cycle < count; cycle++)
        {
            var (edge, period) = (first + (2 * cycle), Period(cycle));
            if (channel.IsKnown(new TimeRange(edges[edge], edges[edge + 2])))
            {
                // Two long cycles in a row are a lower frequency.
                var held = period / usual > Held && Math.Abs((Period(cycle - 1) / period) - 1) > 0.2 && Math.Abs((Period(cycle + 1) / period) - 1) > 0.2;
                var on = channel.IsRising(edge) ? edges[edge + 1] - edges[edge] : edges[edge + 2] - edges[edge + 1];
                yield return new PwmStretch(edges[edge], edges[edge + 2], period, on, held ? 0 : 1, held ? Time.Zero : period);
            }
        }
    }
}

/// <summary>Cycles of a PWM line, taken together.</summary>
/// <param name="Start">The first one's first edge.</param>
/// <param name="End">The last one's last edge.</param>
/// <param name="Length">The time that they cover.</param>
/// <param name="On">The part of it that the output was on.</param>
/// <param name="Periods">How many are periods, and not the output held on or off.</param>
/// <param name="InPeriods">The time that those cover.</param>
internal readonly record struct PwmStretch(Time Start, Time End, Time Length, Time On, long Periods, Time InPeriods)
{
    public double Duty => On / Length;

    public double? Frequency => Periods > 0 ? Periods / InPeriods.Seconds : null;

    public PwmStretch Then(PwmStretch next) => new(Start, next.End, Length + next.Length, On + next.On, Periods + next.Periods, InPeriods + next.InPeriods);
}
