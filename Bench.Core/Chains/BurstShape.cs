using System.Runtime.CompilerServices;
using Bench.Core.Decoding;
using Bench.Core.Signals;

namespace Bench.Core.Chains;

/// <summary>How a burst was timed at a chip's input, and so whether the chip can be blamed for errors in it.</summary>
/// <param name="Cell">The mean time from one pulse to the next.</param>
/// <param name="Steady">No cell is much shorter than the mean.</param>
/// <param name="Hurried">A cell is well under the rated one.</param>
/// <param name="Misshapen">It has a glitch, a high that is provably too short or too long for any bit, or next to no low.</param>
/// <param name="ZeroHigh">The mean high time of its zeros, by the table's split.</param>
/// <param name="OneHigh">That of its ones.</param>
internal readonly record struct BurstShape(Time Cell, bool Steady, bool Hurried, bool Misshapen, Time? ZeroHigh, Time? OneHigh)
{
    // Real senders run a few percent fast, and the slowest real chip measured still takes cells 15 % under the rated one.
    private const double ShortestOrdinaryCell = 0.9;

    private static readonly Time ShortestLow = Time.FromNanoseconds(150);

    /// <summary>A good chip must forward it.</summary>
    public bool Fair => !Hurried && !Misshapen;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static BurstShape Of(Wire input, PulseRange burst, PartTiming timing)
    {
        var line = input.Line;
        Time zeroSum = default, oneSum = default;
        Time shortestHigh = input.Width(burst.First), longestHigh = shortestHigh, shortestCell = Wire.BurstGap, shortestLow = Wire.BurstGap;
        var ones = 0;
        for (var pulse = burst.First; pulse < burst.End; pulse++)
        {
            var high = input.Width(pulse);
            (shortestHigh, longestHigh) = (Time.Min(shortestHigh, high), Time.Max(longestHigh, high));
            (zeroSum, oneSum, ones) = high > timing.Split ? (zeroSum, oneSum + high, ones + 1) : (zeroSum + high, oneSum, ones);
            if (pulse > burst.First)
            {
                shortestCell = Time.Min(shortestCell, line.Rise(pulse) - line.Rise(pulse - 1));
                shortestLow = Time.Min(shortestLow, line.Rise(pulse) - line.Fall(pulse - 1));
            }
        }

        var range = line.RangeOf(burst);
        var cell = burst.Count > 1 ? (line.Rise(burst.Last) - range.Start) / (burst.Count - 1) : timing.RatedCell;
        var glitched = line.Glitches.IndexAtOrAfter(range.Start - Wire.BurstGap) != line.Glitches.IndexAtOrAfter(range.End);
        return new BurstShape(
            cell,
            Steady: shortestCell + input.Resolution >= cell * 0.95,
            Hurried: Time.Min(cell, shortestCell + input.Resolution) < timing.RatedCell * ShortestOrdinaryCell,
            Misshapen: glitched || shortestHigh + input.WidthMargin < timing.T0H.Min || longestHigh - input.WidthMargin > timing.T1H.Max || shortestLow + input.Resolution < ShortestLow,
            ZeroHigh: ones < burst.Count ? zeroSum / (burst.Count - ones) : null,
            OneHigh: ones > 0 ? oneSum / ones : null);
    }
}
