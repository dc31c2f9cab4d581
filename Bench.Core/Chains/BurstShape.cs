using System.Runtime.CompilerServices;
using Bench.Core.Decoding;
using Bench.Core.Lines;
using Bench.Core.Signals;

namespace Bench.Core.Chains;

/// <summary>How a burst was timed at a chip's input, and so whether the chip can be blamed for errors in it.</summary>
/// <param name="Cell">The mean time from one pulse to the next.</param>
/// <param name="Steady">No cell is much shorter than the mean.</param>
/// <param name="TooFast">A cell is well under the rated one.</param>
/// <param name="Malformed">
/// It has a high that is provably no bit, next to no low, or a spike that the chip saw, or it is a lone pulse.
/// </param>
/// <param name="ZeroHigh">The mean high time of its zeros, by the table's split.</param>
/// <param name="OneHigh">That of its ones.</param>
internal readonly record struct BurstShape(
    Time Cell,
    bool Steady,
    bool TooFast,
    bool Malformed,
    Time? ZeroHigh,
    Time? OneHigh
)
{
    // Real senders run a few percent fast, and the slowest real chip measured still takes cells 15 % under the rated
    // one.
    private const double ShortestOrdinaryCell = 0.9;

    // A generator's cells differ by a tick at most, which is less than this.
    private const double ShortestSteadyCell = 0.95;

    // Glitches of a rising rail come in ones and twos, and may pair up across a chip by chance. Data comes in bytes.
    private const int FewestPulsesOfAFrame = 8;

    // No table allows a shorter low.
    private static readonly Time ShortestLow = Time.FromNanoseconds(150);

    /// <summary>A good chip must forward it.</summary>
    public bool MustBeForwarded => !TooFast && !Malformed;

    public static BurstShape Of(ProbedLine input, PulseRange burst, PartTiming timing)
    {
        var line = input.Line;
        var range = line.RangeOf(burst);
        var pulses = Extremes.Of(input, burst, timing.Split);
        var cell = burst.Count > 1 ? (line.Rise(burst.Last) - range.Start) / (burst.Count - 1) : timing.RatedCell;

        // Each extreme gets the benefit of its reading's error, so that only a provable departure excuses a chip.
        var shortestCell = pulses.ShortestCell + input.Resolution;
        var hasShortHigh = pulses.ShortestHigh + input.WidthMargin < timing.T0H.Min;
        var hasLongHigh = pulses.LongestHigh - input.WidthMargin > timing.T1H.Max;
        var hasShortLow = pulses.ShortestLow + input.Resolution < ShortestLow;
        var isLonePulse = burst.Count == 1 && !IsPartOfAFrame(input, burst.First);

        return new BurstShape(
            cell,
            Steady: shortestCell >= cell * ShortestSteadyCell,
            TooFast: Time.Min(cell, shortestCell) < timing.RatedCell * ShortestOrdinaryCell,
            Malformed: hasShortHigh || hasLongHigh || hasShortLow || isLonePulse,
            pulses.MeanZero,
            pulses.MeanOne
        );
    }

    /// <summary>A sender that stalls may leave a real bit by itself, but with no reset around it.</summary>
    private static bool IsPartOfAFrame(ProbedLine input, int pulse)
    {
        bool Continues(int next) => next > 0 && next < input.Line.Count && !input.FollowsReset(next);

        var steps = Enumerable.Range(0, FewestPulsesOfAFrame);
        var before = steps.TakeWhile(step => Continues(pulse - step)).Count();
        var after = steps.TakeWhile(step => Continues(pulse + step + 1)).Count();
        return before + 1 + after >= FewestPulsesOfAFrame;
    }

    private readonly record struct Extremes(
        Time ShortestHigh,
        Time LongestHigh,
        Time ShortestCell,
        Time ShortestLow,
        Time? MeanZero,
        Time? MeanOne
    )
    {
        /// <summary>Every pulse of every line comes through here, so it works on bare picoseconds.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static Extremes Of(ProbedLine input, PulseRange burst, Time split)
        {
            var line = input.Line;
            var wasPlayed = input.WasPlayed;
            var shortestHigh = ProbedLine.BurstGap.Picoseconds;
            var longestHigh = 0L;
            var shortestCell = ProbedLine.BurstGap.Picoseconds;
            var shortestLow = ProbedLine.BurstGap.Picoseconds;
            var allHighs = 0L;
            var highsOfOnes = 0L;
            var ones = 0L;

            // The first pulse has a whole gap before it.
            var lastRise = (line.Rise(burst.First) - ProbedLine.BurstGap).Picoseconds;
            var lastFall = lastRise;
            for (var pulse = burst.First; pulse < burst.End; pulse++)
            {
                var rise = line.Rise(pulse).Picoseconds;
                var fall = line.Fall(pulse).Picoseconds;
                var high = wasPlayed ? input.Width(pulse).Picoseconds : fall - rise;
                if (!input.IsNearSpike(pulse) && !input.IsNearSpike(pulse - 1))
                {
                    shortestHigh = Math.Min(shortestHigh, high);
                    longestHigh = Math.Max(longestHigh, high);
                    shortestCell = Math.Min(shortestCell, rise - lastRise);
                    shortestLow = Math.Min(shortestLow, rise - lastFall);
                }

                lastRise = rise;
                lastFall = fall;

                // -1 for a one and 0 for a zero. A branch on random data would be mispredicted half the time.
                var oneMask = (split.Picoseconds - high) >> 63;
                allHighs += high;
                highsOfOnes += high & oneMask;
                ones -= oneMask;
            }

            var zeros = burst.Count - ones;
            return new Extremes(
                new Time(shortestHigh),
                new Time(longestHigh),
                new Time(shortestCell),
                new Time(shortestLow),
                MeanZero: zeros > 0 ? new Time(allHighs - highsOfOnes) / zeros : null,
                MeanOne: ones > 0 ? new Time(highsOfOnes) / ones : null
            );
        }
    }
}
