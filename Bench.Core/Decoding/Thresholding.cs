using Bench.Core.Signals;

namespace Bench.Core.Decoding;

/// <summary>Reads an analog trace of a two-level signal as logic.</summary>
internal static class Thresholding
{
    // A smaller swing is noise on a line that never moved.
    private const double LeastSwing = 0.15;

    // Above this, a line that never moved is high: the threshold of TTL and of most analyzers.
    private const double FlatThreshold = 1.4;

    /// <summary>The two levels at which the trace dwells, so that overshoot and noise do not count. Null if it has only one.</summary>
    public static (double Low, double High)? Levels(AnalogChannel channel)
    {
        var (min, max) = (float.PositiveInfinity, float.NegativeInfinity);
        foreach (var sample in channel.Samples)
        {
            (min, max) = float.IsFinite(sample) ? (Math.Min(min, sample), Math.Max(max, sample)) : (min, max);
        }

        if (max - min < LeastSwing)
        {
            return null;
        }

        var counts = new long[1024];
        var binWidth = (max - min) / (counts.Length - 1.0);
        foreach (var sample in channel.Samples)
        {
            if (float.IsFinite(sample))
            {
                counts[(int)Math.Round((sample - min) / binWidth)]++;
            }
        }

        var (low, high) = (Quantile(counts, 0, 512, 0.5), Quantile(counts, 512, 1024, 0.5));

        // Noise alone also has an upper and a lower half, but they lie about as far apart as each is wide.
        var noise = Math.Min(Quantile(counts, 0, 512, 0.75) - Quantile(counts, 0, 512, 0.25), Quantile(counts, 512, 1024, 0.75) - Quantile(counts, 512, 1024, 0.25));
        var distinct = (high - low) * binWidth >= LeastSwing && high - low > Math.Max(4 * noise, 400);
        return distinct ? (min + (low * binWidth), min + (high * binWidth)) : null;
    }

    /// <summary>Edges are where the trace crosses half way between its levels, interpolated, with hysteresis against noise and ringing.</summary>
    public static LogicChannel ToLogic(AnalogChannel channel)
    {
        var samples = channel.Samples;
        var (middle, hysteresis) = Levels(channel) is var (low, high) ? ((low + high) / 2, (high - low) * 0.15) : (FlatThreshold, double.PositiveInfinity);
        var startsHigh = samples.FirstOrDefault(float.IsFinite) > middle;
        var isHigh = startsHigh;
        var edges = new EdgeList();
        var unknown = new List<TimeRange>();
        var crossing = 0.0;
        for (var i = 0; i < samples.Length; i++)
        {
            if (!float.IsFinite(samples[i]))
            {
                var from = Math.Max(0, i - 1);
                while (i + 1 < samples.Length && !float.IsFinite(samples[i + 1]))
                {
                    i++;
                }

                crossing = Math.Min(i + 1, samples.Length - 1);
                unknown.Add(new TimeRange(channel.TimeAt(from), channel.TimeAt(crossing)));
                continue;
            }

            if (i > 0 && float.IsFinite(samples[i - 1]) && samples[i] > middle != samples[i - 1] > middle)
            {
                crossing = i - 1 + ((middle - samples[i - 1]) / (samples[i] - samples[i - 1]));
            }

            if (isHigh ? samples[i] < middle - hysteresis : samples[i] > middle + hysteresis)
            {
                edges.Add(channel.TimeAt(crossing));
                isHigh = !isHigh;
            }
        }

        return new LogicChannel(channel.Name, startsHigh, edges, channel.Range) { Unknown = unknown };
    }

    private static int Quantile(long[] counts, int from, int to, double share)
    {
        var remaining = counts[from..to].Sum() * share;
        var bin = from;
        while (bin < to - 1 && (remaining -= counts[bin]) > 0)
        {
            bin++;
        }

        return bin;
    }
}
