using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bench.Core.Decoding;
using Bench.Core.Records;
using Bench.Core.Signals;

namespace Bench.Core.Measuring;

/// <summary>The sums, extremes and histogram of many readings of one time, gathered in one pass.</summary>
internal sealed class ReadingTally
{
    private const double Picosecond = 1e-12;
    private const double SquarePicosecond = 1e-24;

    // Fitting phases is slow and gains nothing beyond this many pulses, so a longer burst is tallied in pieces.
    private const int LongestPiece = 32_768;

    // Exact times have no sample period to bin them by, and no report shows a time more finely than this.
    private const double NarrowestBin = 1e-9;

    // More bins than a plot has room for would only swell the record.
    private const int MostBins = 200;

    private readonly List<TalliedBurst> bursts = [];

    // Nearly every reading is a few samples long, and an array counts those several times faster.
    private readonly long[] nearBins = new long[2048];
    private readonly Dictionary<long, long> farBins = [];
    private readonly double binWidth;
    private double sum;
    private double sumOfSquares;

    public ReadingTally(IEnumerable<Series> series, SampleGrid grid)
    {
        Grid = grid;
        binWidth = Math.Max(grid.Period, NarrowestBin);
        foreach (var burst in series)
        {
            for (var first = burst.Pulses.First; first < burst.Pulses.End; first += LongestPiece)
            {
                var end = Math.Min(burst.Pulses.End, first + LongestPiece);
                Add(burst with { Pulses = new PulseRange(first, end) });
            }
        }
    }

    public SampleGrid Grid { get; }

    /// <summary>The bursts that gave a reading.</summary>
    public IReadOnlyList<TalliedBurst> Bursts => bursts;

    public long Count { get; private set; }

    public Reading Shortest { get; private set; }

    public Reading Longest { get; private set; }

    /// <summary>In seconds.</summary>
    public double Mean => sum / Count;

    /// <summary>In square seconds.</summary>
    public double Variance => Shortest.Value == Longest.Value ? 0 : Math.Max(0, (sumOfSquares / Count) - (Mean * Mean));

    /// <summary>The fullest bins in order of time, with each time multiplied by <paramref name="factor"/>.</summary>
    public IReadOnlyList<HistogramBin> Histogram(double factor)
    {
        var near = nearBins.Select((count, bin) => new HistogramBin(bin * binWidth * factor, count));
        var far = farBins.Select(bin => new HistogramBin(bin.Key * binWidth * factor, bin.Value));
        var fullest = near.Concat(far).Where(bin => bin.Count > 0).OrderByDescending(bin => bin.Count).Take(MostBins);
        return [.. fullest.OrderBy(bin => bin.Value)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(Series series)
    {
        var count = 0;
        var total = 0.0;
        var squares = 0.0;
        var shortest = Count == 0 ? long.MaxValue : Shortest.Value.Picoseconds;
        var longest = Count == 0 ? long.MinValue : Longest.Value.Picoseconds;
        var binsPerPicosecond = Picosecond / binWidth;
        for (var pulse = series.Pulses.First; pulse < series.Pulses.End; pulse++)
        {
            if (series.Read(pulse) is not { } time)
            {
                continue;
            }

            var reading = time.Picoseconds;
            if (reading < shortest)
            {
                shortest = reading;
                Shortest = new Reading(time, series.Line, pulse);
            }

            if (reading > longest)
            {
                longest = reading;
                Longest = new Reading(time, series.Line, pulse);
            }

            count++;
            total += reading;
            squares += (double)reading * reading;
            CountIn(Rounding.Nearest(reading * binsPerPicosecond));
        }

        if (count == 0)
        {
            return;
        }

        bursts.Add(new TalliedBurst(series, count, total * Picosecond));
        Count += count;
        sum += total * Picosecond;
        sumOfSquares += squares * SquarePicosecond;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountIn(long bin)
    {
        if ((ulong)bin < (ulong)nearBins.Length)
        {
            nearBins[bin]++;
        }
        else
        {
            CollectionsMarshal.GetValueRefOrAddDefault(farBins, bin, out _)++;
        }
    }
}

/// <summary>How many readings a burst gave, and their sum in seconds.</summary>
internal readonly record struct TalliedBurst(Series Series, int Count, double Sum);
