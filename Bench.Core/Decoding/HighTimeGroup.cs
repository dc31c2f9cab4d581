using Bench.Core.Signals;

namespace Bench.Core.Decoding;

/// <summary>One high time as the capture reads it, and how many pulses read so.</summary>
internal sealed record HighTimeBin(Time High, int Count);

/// <summary>A stretch of the histogram of a line's high times, such as its zeros or its ones.</summary>
/// <param name="Bins">Those that hold a pulse, from the shortest up.</param>
/// <param name="Step">From one possible reading to the next.</param>
internal sealed record HighTimeGroup(List<HighTimeBin> Bins, Time Step)
{
    /// <summary>Groups whose means are closer are one kind of pulse. Every table parts its bits by far more.</summary>
    public static readonly Time LeastSeparation = Time.FromNanoseconds(130);

    // Enough to show both groups of a long capture; a group that this misses is still split off by the table.
    private const int MostPulses = 50_000;

    // Finer bins would show only jitter.
    private static readonly Time FinestStep = Time.FromNanoseconds(10);

    public Time Shortest => Bins[0].High;

    public Time Longest => Bins[^1].High;

    public int Pulses => Bins.Sum(bin => bin.Count);

    public Time Mean => new((long)(Bins.Sum(bin => (double)bin.High.Picoseconds * bin.Count) / Pulses));

    public Time Commonest => Bins.MaxBy(bin => bin.Count)!.High;

    /// <summary>How many steps the longest reading is above the shortest.</summary>
    public int StepsAcross => (int)Math.Round((Longest - Shortest) / Step);

    /// <summary>The whole line. Any high above <paramref name="longest"/> counts as that.</summary>
    public static HighTimeGroup Of(DataLine line, Time longest)
    {
        var step = Time.Max(Time.FromSeconds(line.Grid.Period), FinestStep);
        var counts = new int[(int)(longest / step) + 2];

        // An odd stride visits every bit of a byte.
        var stride = (line.Count / MostPulses) | 1;
        for (var pulse = 0; pulse < line.Count; pulse += stride)
        {
            counts[(int)Math.Round(Time.Min(line.High(pulse), longest) / step)]++;
        }

        var bins = new List<HighTimeBin>();
        for (var steps = 0; steps < counts.Length; steps++)
        {
            if (counts[steps] > 0)
            {
                bins.Add(new HighTimeBin(step * steps, counts[steps]));
            }
        }

        return new HighTimeGroup(bins, step);
    }

    /// <summary>The readings within two steps of a time, on either side.</summary>
    public HighTimeGroup Near(Time high) =>
        this with
        {
            Bins = Bins.FindAll(bin => (bin.High - high).Abs() <= Step * 2),
        };

    /// <summary>The groups that stand apart, from the shortest up. <paramref name="table"/> settles a tie.</summary>
    public IEnumerable<HighTimeGroup> Parted(Time table, Time separation)
    {
        // Pulses of one length read as two neighbouring numbers of samples, so those are never parted.
        if (StepsAcross <= 1)
        {
            return [this];
        }

        var cut = BestCut(table);
        var lower = this with { Bins = Bins[..cut] };
        var upper = this with { Bins = Bins[cut..] };
        var standApart = upper.Mean - lower.Mean >= separation;
        return standApart ? lower.Parted(table, separation).Concat(upper.Parted(table, separation)) : [this];
    }

    /// <summary>The index of the upper group's first bin.</summary>
    private int BestCut(Time table)
    {
        // Three neighbouring readings can be cut either way, so the table decides.
        if (StepsAcross == 2)
        {
            return Bins.Count == 3 && table > Bins[1].High ? 2 : 1;
        }

        var areTwoPairs = StepsAcross == 3 && Bins.Count == 4;
        return areTwoPairs ? 2 : OtsuCut();
    }

    /// <summary>The cut with the most variance between its two sides (Otsu, 1979).</summary>
    private int OtsuCut()
    {
        var weight = Bins.Sum(Weight);
        var moment = Bins.Sum(bin => Weight(bin) * bin.High.Nanoseconds);
        var weightBelow = 0.0;
        var momentBelow = 0.0;
        var best = 1;
        var mostVariance = 0.0;
        for (var cut = 1; cut < Bins.Count; cut++)
        {
            weightBelow += Weight(Bins[cut - 1]);
            momentBelow += Weight(Bins[cut - 1]) * Bins[cut - 1].High.Nanoseconds;
            var weightAbove = weight - weightBelow;
            var apart = ((moment - momentBelow) / weightAbove) - (momentBelow / weightBelow);
            var variance = weightBelow * weightAbove * Math.Pow(apart, 2);
            if (variance > mostVariance)
            {
                best = cut;
                mostVariance = variance;
            }
        }

        return best;
    }

    /// <summary>Counts weigh by their logarithm, so a few ones among many zeros still form a group.</summary>
    private static double Weight(HighTimeBin bin) => Math.Log(1 + bin.Count);
}
