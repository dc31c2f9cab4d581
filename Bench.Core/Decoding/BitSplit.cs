using System.Runtime.InteropServices;
using Bench.Core.Parts;
using Bench.Core.Signals;

namespace Bench.Core.Decoding;

/// <summary>
/// Finds the high time above which a pulse is a one. Real senders stray from the table, so the split comes from the data
/// where it shows two groups, and from the table where it shows one.
/// </summary>
internal static class BitSplit
{
    // Enough to show both groups of a long capture; a group that this misses is still split off by the table.
    private const int MostPulses = 50_000;

    private static readonly Time FinestBin = Time.FromNanoseconds(10);
    private static readonly Time LeastSeparation = Time.FromNanoseconds(130);

    /// <summary>Half way between the longest zero and the shortest one that the table allows.</summary>
    public static Time OfTable(Part part) => (part.T0H.Max + part.T1H.Min) / 2;

    public static Time Find(DataLine line, Part part)
    {
        var table = OfTable(part);
        var step = Time.Max(Time.FromSeconds(line.Grid.Period), FinestBin);
        var bins = Histogram(line, step, part.T1H.Max * 1.5);
        if (bins.Count == 0)
        {
            return table;
        }

        if (bins.Count > 1 && BestCut(bins, table, step) is var cut && AreTwoGroups(bins[..cut], bins[cut..], table, step))
        {
            var (longestZero, shortestOne) = (bins[cut - 1].High, bins[cut].High);
            return longestZero + step <= table && table <= shortestOne - step ? table : (longestZero + shortestOne) / 2;
        }

        // One group is all zeros or all ones, even where coarse sampling spreads it over the table's split.
        var commonest = bins.MaxBy(b => b.Count).High;
        var group = bins.FindAll(b => (b.High - commonest).Abs() <= step * 1.5);
        return Mean(group) <= table ? Time.Max(table, group[^1].High + (step / 2)) : Time.Min(table, group[0].High - (step / 2));
    }

    private static List<Bin> Histogram(DataLine line, Time step, Time longest)
    {
        var counts = new Dictionary<long, int>();

        // An odd stride visits every bit of a byte.
        var stride = (line.Count / MostPulses) | 1;
        for (var pulse = 0; pulse < line.Count; pulse += stride)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(counts, (long)Math.Round(Time.Min(line.High(pulse), longest) / step), out _)++;
        }

        return [.. counts.OrderBy(c => c.Key).Select(c => new Bin(step * c.Key, c.Value))];
    }

    /// <summary>
    /// Otsu's cut. Counts weigh by their logarithm, so a few ones among many zeros still form a group. Three neighbouring
    /// readings can be cut either way, and then the table decides.
    /// </summary>
    private static int BestCut(List<Bin> bins, Time table, Time step)
    {
        var cuts = Enumerable.Range(1, bins.Count - 1);
        if (bins[^1].High - bins[0].High < step * 2.5)
        {
            return cuts.MinBy(cut => (((bins[cut - 1].High + bins[cut].High) / 2) - table).Abs());
        }

        return cuts.MaxBy(cut =>
        {
            var (below, above) = (Weigh(bins[..cut]), Weigh(bins[cut..]));
            return below.Weight * above.Weight * Math.Pow(above.Centre - below.Centre, 2);
        });

        static (double Weight, double Centre) Weigh(List<Bin> group)
        {
            var weight = group.Sum(b => Math.Log(1 + b.Count));
            return (weight, group.Sum(b => Math.Log(1 + b.Count) * b.High.Nanoseconds) / weight);
        }
    }

    private static bool AreTwoGroups(List<Bin> lower, List<Bin> upper, Time table, Time step)
    {
        var (zero, one) = (Mean(lower), Mean(upper));
        if (one - zero < LeastSeparation || upper[^1].High - lower[0].High < step * 1.5)
        {
            return false;
        }

        // Two groups on one side of the table may be a sender at another speed, or only a few spikes or stretched pulses.
        var (zeros, ones) = (lower.Sum(b => b.Count), upper.Sum(b => b.Count));
        return (zero <= table && table < one) || (one / zero >= 1.6 && Math.Min(zeros, ones) >= Math.Max(4, 0.02 * (zeros + ones)));
    }

    private static Time Mean(List<Bin> group) => new((long)(group.Sum(b => (double)b.High.Picoseconds * b.Count) / group.Sum(b => b.Count)));

    private readonly record struct Bin(Time High, int Count);
}
