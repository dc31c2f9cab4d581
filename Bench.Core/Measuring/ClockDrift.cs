using Bench.Core.Decoding;

namespace Bench.Core.Measuring;

/// <summary>
/// Looks for proof that the sender's clock and the analyzer's run free. Where a cell is a whole number of samples, the
/// proof is a slip: one cell that reads a sample long or short as the edges drift across the sample clock.
/// </summary>
internal static class ClockDrift
{
    private const int ShortestBurst = 24;
    private const int MostBursts = 400;

    // A cell of p/q samples visits only q phases. Beyond this q they are dense enough without drift.
    private const int LongestPattern = 4;

    /// <summary>How many times the edges were seen to pass through a whole sample. Under 2, the clocks may be locked.</summary>
    public static int Cycles(DataLine sender, IReadOnlyList<PulseRange> bursts)
    {
        if (sender.Grid.Period == 0)
        {
            return 0;
        }

        var slips = bursts.Where(b => b.Count >= ShortestBurst).Take(MostBursts).Select(b => SlipsIn(sender, b)).Where(s => s.Net != 0).ToList();

        // Drift has one direction. Slips both ways are jitter on an edge that sits on a sample.
        var forward = slips.Count(s => s.Net > 0);
        if (slips.Count == 0 || Math.Min(forward, slips.Count - forward) > slips.Count / 10)
        {
            return 0;
        }

        // Frames in step with the drift show the same slip again and again, at a place that stays or creeps one way.
        // Only a jump against the creep is another cycle.
        var moves = slips.Zip(slips.Skip(1), (a, b) => b.Place - a.Place).ToList();
        var betweenBursts = 1 + Math.Min(moves.Count(m => m > 0.1), moves.Count(m => m < -0.1));
        return betweenBursts + slips.Sum(s => Math.Abs(s.Net) - 1);
    }

    /// <summary>The samples gained over a burst, and the place of the first slip as a share of the burst.</summary>
    private static (int Net, double Place) SlipsIn(DataLine line, PulseRange burst)
    {
        int Samples(int from, int to) => (int)Math.Round((line.Rise(to) - line.Rise(from)).Seconds / line.Grid.Period);

        var cell = (line.Rise(burst.Last) - line.Rise(burst.First)).Seconds / line.Grid.Period / (burst.Count - 1);
        var pattern = Enumerable.Range(1, LongestPattern).FirstOrDefault(q => Math.Abs((q * cell) - Math.Round(q * cell)) <= q * 1.5 / burst.Count, 1);
        var usual = (int)Math.Round(pattern * cell);
        int net = 0, first = -1, last = -1, slips = 0;
        for (var pulse = burst.First; pulse + pattern < burst.End; pulse += pattern)
        {
            var slip = Samples(pulse, pulse + pattern) - usual;
            if (Math.Abs(slip) > 1)
            {
                return default;
            }

            if (slip != 0)
            {
                (net, first, last, slips) = (net + slip, first < 0 ? pulse : first, pulse, slips + 1);
            }
        }

        // Steady drift spaces its slips evenly. A sender whose ones take a sample longer than its zeros does not.
        var steady = Math.Abs(net) == 1 ? last - first < burst.Count / 2 : slips > 0 && IsSteady(line, burst, cell);
        return steady ? (net, (first - burst.First) / (double)burst.Count) : default;
    }

    private static bool IsSteady(DataLine line, PulseRange burst, double cell) => Enumerable.Range(0, burst.Count)
        .All(i => Math.Abs(((line.Rise(burst.First + i) - line.Rise(burst.First)).Seconds / line.Grid.Period) - (i * cell)) < 1.1);
}
