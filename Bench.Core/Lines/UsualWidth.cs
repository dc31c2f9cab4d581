using Bench.Core.Signals;

namespace Bench.Core.Lines;

/// <summary>The high times of a line's zeros, or of its ones.</summary>
/// <param name="Mean">Null if it has none.</param>
/// <param name="Share">Of all its pulses.</param>
/// <param name="Wavers">They spread further than sampling and jitter explain.</param>
internal readonly record struct UsualWidth(Time? Mean, double Share, bool Wavers)
{
    // Enough to know a mean to a hundredth of a sample. More only costs time.
    private const int PulsesForAMean = 20_000;

    // At each end, this share of the pulses may be spoilt by spikes.
    private const double ShareOfStrays = 0.01;

    // A steady width gives three neighbouring readings at most, with this much for a chip's own jitter. Its soft
    // threshold multiplies that by five or more.
    private const int MostSamplesApart = 2;
    private static readonly Time Jitter = Time.FromNanoseconds(25);

    public static UsualWidth Of(ProbedLine probed, bool ofOnes)
    {
        // An odd stride visits every bit of a byte.
        var line = probed.Line;
        var stride = (line.Count / PulsesForAMean) | 1;
        var visits = line.Count / stride;
        var visited = Enumerable.Range(0, visits).Select(step => step * stride);
        var highs = visited
            .Where(pulse => probed.Bit(pulse) == ofOnes)
            .Select(pulse => line.High(pulse).Seconds)
            .ToList();
        if (highs.Count == 0)
        {
            return default;
        }

        var mean = Time.FromSeconds(highs.Average());
        highs.Sort();
        var strays = (int)(highs.Count * ShareOfStrays);
        var spread = Time.FromSeconds(highs[^(strays + 1)] - highs[strays]);
        var wavers = spread > (probed.Resolution * MostSamplesApart) + Jitter;
        return new UsualWidth(mean, (double)highs.Count / visits, wavers);
    }
}
