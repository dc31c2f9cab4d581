using System.Runtime.CompilerServices;
using Bench.Core.Parts;
using Bench.Core.Signals;

namespace Bench.Core.Decoding;

/// <summary>
/// Tallies a line's bits against the timing table. A sampled line repeats a few dozen pairs of high and low, so each
/// bit is only counted under its pair, and a pair is tallied when another needs its slot or the line ends.
/// </summary>
/// <param name="unit">The picoseconds in each of the units that <see cref="TryAddBit"/> is given.</param>
internal sealed class LineTiming(Part part, Time split, Time resolution, double unit)
{
    // A thousand slots, so that a few dozen pairs seldom share one.
    private const int SlotBits = 10;

    // Fibonacci hashing (Knuth, volume 3, 6.4). A low is under 2^24 ps, so the high is put above it.
    private const ulong GoldenRatio = 0x9E37_79B9_7F4A_7C15;
    private const int LowBits = 24;

    // A bit's high is at its value, and its low two further on.
    private static readonly string[] TableRows = [CheckId.T0H, CheckId.T1H, CheckId.T0L, CheckId.T1L, CheckId.Cell];
    private const int Lows = 2;
    private const int Cells = 4;

    private readonly PulseTally[] rows = Array.ConvertAll(TableRows, row =>
        PulseTally.For(part.Limits.GetValueOrDefault(row), resolution)
    );
    private readonly Shape[] shapes = new Shape[1 << SlotBits];
    private readonly Time longestOne = part.T1H.Max;
    private readonly Time longestCell = part.RatedCell * 3 / 2;

    /// <summary>Lows inside a frame that stretch their bit by half or more. They count in no row.</summary>
    public PulseTally Pauses { get; } = new();

    /// <summary>Highs between frames, too long to be bits.</summary>
    public PulseTally Idles { get; } = new();

    /// <summary>The rows of the table that the line has a reading for.</summary>
    public IReadOnlyList<TimingStatistics> Rows =>
        [.. rows.Select((row, i) => row.Count > 0 ? row.Statistics(TableRows[i]) : null).OfType<TimingStatistics>()];

    /// <summary>When a pulse was first provably outside the table.</summary>
    public Time FirstOutside => rows.Min(row => row.FirstOutside);

    /// <summary>
    /// A bit that another follows, if its pair has a slot. It counts once <see cref="Flush"/> has run.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAddBit(long high, long low)
    {
        ref var shape = ref SlotOf(high, low);
        if (shape.High != high || shape.Low != low)
        {
            return false;
        }

        shape.Count++;
        return true;
    }

    /// <summary>Gives a bit's pair a slot, so that the bit can be added.</summary>
    public void MakeRoomFor(long rise, long high, long low) => Replace(ref SlotOf(high, low), rise, high, low);

    /// <summary>A frame's last bit, whose low belongs to the reset.</summary>
    public void AddLastBit(Time rise, Time high) => rows[high > split ? 1 : 0].Add(high, rise);

    public void Flush()
    {
        foreach (ref var shape in shapes.AsSpan())
        {
            Replace(ref shape, 0, 0, 0);
        }
    }

    public void Add(LineTiming other)
    {
        Pauses.Add(other.Pauses);
        Idles.Add(other.Idles);
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i].Add(other.rows[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Shape SlotOf(long high, long low)
    {
        var hash = (ulong)((high << LowBits) + low) * GoldenRatio;
        return ref shapes[(int)(hash >> (64 - SlotBits))];
    }

    private void Replace(ref Shape shape, long rise, long high, long low)
    {
        if (shape.Count > 0)
        {
            Tally(TimeOf(shape.FirstRise), TimeOf(shape.High), TimeOf(shape.Low), shape.Count);
        }

        shape = new Shape
        {
            High = high,
            Low = low,
            FirstRise = rise,
        };
    }

    private Time TimeOf(long units) => unit == 1 ? new Time(units) : new Time((long)Math.Round(units * unit));

    private void Tally(Time rise, Time high, Time low, long count)
    {
        var bit = high > split ? 1 : 0;
        rows[bit].Add(high, rise, count);
        var stretchesTheCell = Time.Min(high, longestOne) + low > longestCell;
        if (stretchesTheCell && rows[Lows + bit].IsTooLong(low))
        {
            Pauses.Add(low, rise + high, count);
        }
        else
        {
            rows[Lows + bit].Add(low, rise + high, count);
            rows[Cells].Add(high + low, rise, count);
        }
    }

    private struct Shape
    {
        public long High;
        public long Low;
        public long FirstRise;
        public long Count;
    }
}
