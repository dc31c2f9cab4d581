using System.Numerics;
using System.Runtime.CompilerServices;
using Bench.Core.Parts;
using Bench.Core.Signals;

namespace Bench.Core.Decoding;

/// <summary>Turns pulses into frames and tallies their timing in one pass, with no allocation for a pulse.</summary>
internal sealed class FrameReader
{
    // Fewer are read in less time than a thread takes to start.
    private const int PulsesWorthAThread = 400_000;

    // A gap of exactly RES reads short by the error of two clocks, which is under 500 ppm for any crystals.
    private const double ShareOfResetThatCounts = 0.9995;

    // A frame is whole if the line is seen to be still for this many cells on either side.
    private const int QuietCells = 2;

    private readonly DataLine line;
    private readonly Part part;
    private readonly Time split;
    private readonly long longestZero;
    private readonly Time reset;
    private readonly Time idleHigh;
    private byte[] bytes = [];

    private FrameReader(DataLine line, Part part, Time split)
    {
        this.line = line;
        this.part = part;
        this.split = split;
        idleHigh = Polarity.IdleHigh(part);

        // The edges are read as they are kept, so that none has to be turned into a time.
        var unit = line.Channel.Edges.KeepsSamples ? line.Channel.Edges.SamplePeriod : 1;
        longestZero = (long)Math.Ceiling((split.Picoseconds + 0.5) / unit) - 1;
        reset = ShortestReset(line, part);
        Timing = new LineTiming(part, split, line.Grid.Resolution, unit);
    }

    public List<Frame> Frames { get; } = [];

    public LineTiming Timing { get; }

    public static List<PulseRange> RunsBetweenResets(DataLine line, Part part) => line.Split(ShortestReset(line, part));

    /// <summary>Reads a line's <see cref="RunsBetweenResets"/>, sharing a long one's among the cores.</summary>
    public static FrameReader Read(DataLine line, Part part, Time split, List<PulseRange> runs)
    {
        var whole = new FrameReader(line, part, split);
        var shares = Math.Clamp(line.Count / PulsesWorthAThread, 1, Environment.ProcessorCount);
        int FirstRun(int share) => (int)((long)runs.Count * share / shares);

        var others = new List<Task<FrameReader>>();
        for (var share = 1; share < shares; share++)
        {
            var from = FirstRun(share);
            var to = FirstRun(share + 1);
            others.Add(Task.Run(() => new FrameReader(line, part, split).ReadRuns(runs, from, to)));
        }

        whole.ReadRuns(runs, 0, FirstRun(1));
        foreach (var later in others.Select(task => task.GetAwaiter().GetResult()))
        {
            whole.Frames.AddRange(later.Frames);
            whole.Timing.Add(later.Timing);
        }

        return whole;
    }

    /// <summary>The gap may also read a sample short. However coarse the samples, half of RES is no reset.</summary>
    private static Time ShortestReset(DataLine line, Part part) =>
        Time.Max((part.Reset * ShareOfResetThatCounts) - line.Grid.Resolution, part.Reset / 2);

    private FrameReader ReadRuns(List<PulseRange> runs, int from, int to)
    {
        for (var run = from; run < to; run++)
        {
            ReadRun(runs[run]);
        }

        Timing.Flush();
        return this;
    }

    /// <summary>A run is one frame, unless the line idles high inside it.</summary>
    private void ReadRun(PulseRange run)
    {
        if (bytes.Length <= run.Count / 8)
        {
            bytes = new byte[(run.Count / 8) + 1];
        }

        for (var first = run.First; first < run.End; )
        {
            var end = line.FirstHighOfAtLeast(idleHigh, new PulseRange(first, run.End));
            if (end > first)
            {
                // A low that follows an idle high still latches what came before it.
                ReadBits(new PulseRange(first, end));
                Frames.Add(FrameOf(new PulseRange(first, end), mayLatchAfter: end == run.Last ? end : end - 1));
            }

            if (end < run.End)
            {
                Timing.Idles.Add(line.High(end), line.Rise(end));
            }

            first = end + 1;
        }
    }

    private void ReadBits(PulseRange pulses)
    {
        var edges = line.Channel.Edges;
        var end = line.RisingEdge(pulses.Last) + 1;
        var packing = default(Packing);
        while (packing.Bits < pulses.Count - 1)
        {
            var rise = line.RisingEdge(pulses.First + packing.Bits);
            packing = edges.KeepsSamples
                ? ReadBits(edges.SampleNumbers(rise, end), packing)
                : ReadBits(edges.Picoseconds(rise, end), packing);

            // A bit of a new shape is read alone, and so is one whose edges lie in two blocks of memory.
            if (packing.Bits < pulses.Count - 1)
            {
                packing = ReadAlone(line.RisingEdge(pulses.First + packing.Bits), packing);
            }
        }

        var lastHigh = line.High(pulses.Last);
        Timing.AddLastBit(line.Rise(pulses.Last), lastHigh);
        bytes[packing.Bits >> 3] = (byte)((packing.Latest << 1) | (lastHigh > split ? 1L : 0));
    }

    private Packing ReadAlone(int risingEdge, Packing before)
    {
        var edges = line.Channel.Edges;
        var rise = edges.AsKept(risingEdge);
        var fall = edges.AsKept(risingEdge + 1);
        var nextRise = edges.AsKept(risingEdge + 2);
        Timing.MakeRoomFor(rise, fall - rise, nextRise - fall);
        return ReadBits<long>([rise, fall, nextRise], before);
    }

    /// <summary>Reads the bits whose rise, fall and next rise are among these edges, until a new shape.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Packing ReadBits<T>(ReadOnlySpan<T> edges, Packing before)
        where T : IBinaryInteger<T>
    {
        // Locals stay in registers through a loop that calls nothing, and fields do not.
        var zeroUpTo = longestZero;
        var timing = Timing;
        var packed = bytes;
        var (bits, latest) = before;
        for (; edges.Length > 2; edges = edges[2..])
        {
            var rise = long.CreateTruncating(edges[0]);
            var fall = long.CreateTruncating(edges[1]);
            if (!timing.TryAddBit(fall - rise, long.CreateTruncating(edges[2]) - fall))
            {
                break;
            }

            // The sign is the bit. A branch here would be guessed wrongly for every other one.
            latest = (latest << 1) | ((zeroUpTo - (fall - rise)) >>> 63);
            packed[bits++ >> 3] = (byte)latest;
        }

        return new Packing(bits, latest);
    }

    private Frame FrameOf(PulseRange pulses, int mayLatchAfter)
    {
        var (start, end) = line.RangeOf(pulses);
        var lowFrom = line.Fall(mayLatchAfter);
        var quiet = part.RatedCell * QuietCells;
        var staysLow = line.LowAfter(mayLatchAfter) >= reset;
        return new Frame(start, end, pulses.Count, bytes[..(pulses.Count / 8)])
        {
            CutAtStart = !line.Channel.IsKnown(new TimeRange(start - quiet, start)),
            CutAtEnd = !line.Channel.IsKnown(new TimeRange(end, end + quiet)),
            Latched = staysLow && line.Channel.IsKnown(new TimeRange(lowFrom, lowFrom + reset)),
        };
    }

    /// <summary>How many bits of a frame have been read, and the last of them, the latest being the lowest.</summary>
    private readonly record struct Packing(int Bits, long Latest);
}
