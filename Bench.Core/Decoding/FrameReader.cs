using System.Runtime.CompilerServices;
using Bench.Core.Parts;
using Bench.Core.Signals;

namespace Bench.Core.Decoding;

/// <summary>Turns pulses into frames and tallies their timing in one pass, with no allocation for a pulse.</summary>
internal sealed class FrameReader
{
    // The first five tallies. A bit's high is at its value, and its low two further on.
    private static readonly string[] TableRows = [CheckId.T0H, CheckId.T1H, CheckId.T0L, CheckId.T1L, CheckId.Cell];
    private const int Lows = 2;
    private const int Cells = 4;

    private const int PulsesWorthAThread = 200_000;

    private readonly DataLine line;
    private readonly Part part;
    private readonly Time split;
    private readonly Time reset;
    private readonly PulseTally[] tallies;
    private PulseTally pauses = new(0, 0);
    private PulseTally idles = new(0, 0);
    private byte[] bytes = [];

    private FrameReader(DataLine line, Part part, Time split)
    {
        (this.line, this.part, this.split) = (line, part, split);

        // A gap of exactly RES may read a sample short, and shorter still by the two clocks' error.
        reset = Time.Max((part.Reset * 0.9995) - line.Grid.Resolution, part.Reset / 2);
        tallies = [.. TableRows.Select(row => PulseTally.For(part.Limits.GetValueOrDefault(row), line.Grid.Resolution))];
    }

    public List<Frame> Frames { get; } = [];

    /// <summary>Lows inside a frame that stretch their bit by half or more. They are kept out of <see cref="Timing"/>.</summary>
    public PulseTally Pauses => pauses;

    /// <summary>Highs between frames, too long to be bits.</summary>
    public PulseTally Idles => idles;

    public IReadOnlyList<TimingStatistics> Timing => [.. tallies.Index().Where(t => t.Item.Count > 0).Select(t => t.Item.Statistics(TableRows[t.Index]))];

    /// <summary>When a pulse was first provably outside the table.</summary>
    public Time FirstOutside => new(tallies.Min(t => t.FirstOutside));

    /// <summary>Reads the whole line, sharing a long one's frames among the cores.</summary>
    public static FrameReader Read(DataLine line, Part part, Time split)
    {
        var whole = new FrameReader(line, part, split);
        var runs = line.Split(whole.reset);
        var shares = new FrameReader[Math.Clamp(line.Count / PulsesWorthAThread, 1, Environment.ProcessorCount)];
        void ReadShare(int share)
        {
            shares[share] = new FrameReader(line, part, split);
            for (var run = (long)runs.Count * share / shares.Length; run < (long)runs.Count * (share + 1) / shares.Length; run++)
            {
                shares[share].ReadRun(runs[(int)run]);
            }
        }

        if (shares.Length == 1)
        {
            ReadShare(0);
            return shares[0];
        }

        Parallel.For(0, shares.Length, ReadShare);
        Array.ForEach(shares, whole.Append);
        return whole;
    }

    private void Append(FrameReader later)
    {
        Frames.AddRange(later.Frames);
        pauses.Add(later.pauses);
        idles.Add(later.idles);
        for (var i = 0; i < tallies.Length; i++)
        {
            tallies[i].Add(later.tallies[i]);
        }
    }

    /// <summary>A run is one frame, unless the line idles high inside it.</summary>
    private void ReadRun(PulseRange run)
    {
        if (bytes.Length <= run.Count / 8)
        {
            bytes = new byte[(run.Count / 8) + 1];
        }

        for (var first = run.First; first < run.End;)
        {
            var end = ReadBits(first, run.End);
            if (end > first)
            {
                // A low that follows an idle high still latches what came before it.
                Frames.Add(FrameOf(new PulseRange(first, end), mayLatchAfter: end == run.Last ? end : end - 1));
            }

            if (end < run.End)
            {
                idles.Add(line.High(end).Picoseconds, line.Rise(end).Picoseconds);
            }

            first = end + 1;
        }
    }

    /// <summary>Packs bits until <paramref name="end"/> or an idle high, and returns the pulse at which it stopped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ReadBits(int first, int end)
    {
        var (longestZero, idle, longestCell) = (split.Picoseconds, Polarity.IdleHigh(part).Picoseconds, part.RatedCell.Picoseconds * 3 / 2);
        var longestOne = part.T1H.Max.Picoseconds;
        var (pulses, rows, packed) = (line, tallies, bytes);
        var rise = pulses.Rise(first).Picoseconds;
        var shifted = 0;
        for (var pulse = first; ; pulse++)
        {
            var fall = pulses.Fall(pulse).Picoseconds;
            if (fall - rise >= idle)
            {
                return pulse;
            }

            var bit = fall - rise > longestZero ? 1 : 0;
            shifted = (shifted << 1) | bit;
            packed[(pulse - first) >> 3] = (byte)shifted;
            rows[bit].Add(fall - rise, rise);
            if (pulse + 1 == end)
            {
                return end;
            }

            var next = pulses.Rise(pulse + 1).Picoseconds;
            if (Math.Min(fall - rise, longestOne) + next - fall <= longestCell || !rows[Lows + bit].IsTooLong(next - fall))
            {
                rows[Lows + bit].Add(next - fall, fall);
                rows[Cells].Add(next - rise, rise);
            }
            else if (pulses.High(pulse + 1).Picoseconds < idle)
            {
                pauses.Add(next - fall, fall);
            }

            rise = next;
        }
    }

    private Frame FrameOf(PulseRange pulses, int mayLatchAfter)
    {
        var (start, end) = line.RangeOf(pulses);
        var lowFrom = line.Fall(mayLatchAfter);
        var nextBit = part.RatedCell * 2;
        return new Frame(start, end, pulses.Count, bytes[..(pulses.Count / 8)])
        {
            CutAtStart = !line.Channel.IsKnown(new TimeRange(start - nextBit, start)),
            CutAtEnd = !line.Channel.IsKnown(new TimeRange(end, end + nextBit)),
            Latched = line.LowAfter(mayLatchAfter) >= reset && line.Channel.IsKnown(new TimeRange(lowFrom, lowFrom + reset)),
        };
    }
}
