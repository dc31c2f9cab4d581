using System.Runtime.CompilerServices;
using Bench.Core.Signals;

namespace Bench.Core.Decoding;

/// <summary>A data line as its whole high pulses, one for each bit, with glitches taken out.</summary>
internal sealed class DataLine
{
    /// <summary>A high or a low that is shorter is a glitch and no bit.</summary>
    public static readonly Time ShortestPulse = Time.FromNanoseconds(20);

    private readonly EdgeList edges;
    private readonly int firstRise;

    public DataLine(LogicChannel channel, SampleGrid grid)
        : this(channel, grid, WithoutGlitches(channel.Edges)) { }

    private DataLine(LogicChannel channel, SampleGrid grid, (EdgeList Edges, EdgeList Glitches) sorted)
    {
        edges = sorted.Edges;
        Glitches = sorted.Glitches;
        Captured = channel;
        Channel = channel with { Edges = edges };
        Grid = grid;
        firstRise = channel.StartsHigh ? 1 : 0;
        Count = Math.Max(0, edges.Count - firstRise) / 2;
    }

    /// <summary>The channel less its glitches.</summary>
    public LogicChannel Channel { get; }

    /// <summary>The channel with its glitches.</summary>
    public LogicChannel Captured { get; }

    /// <summary>The analog trace that the line was cut from. Null for a logic channel.</summary>
    public CutTrace? Analog { get; init; }

    public SampleGrid Grid { get; }

    /// <summary>When each glitch began.</summary>
    public EdgeList Glitches { get; }

    /// <summary>A pulse cut by either end of the capture is not counted.</summary>
    public int Count { get; }

    /// <summary>The line of a logic channel, or of an analog one cut half way between its levels.</summary>
    public static DataLine Of(Channel channel, Capture capture)
    {
        if (channel is not AnalogChannel analog)
        {
            return new DataLine((LogicChannel)channel, capture.Grid);
        }

        var (logic, threshold) = Thresholding.ToLogic(analog);
        return new DataLine(logic, new SampleGrid(analog.Interval)) { Analog = new CutTrace(analog, threshold) };
    }

    public DataLine Inverted() => new(Captured.Inverted(), Grid, (edges, Glitches)) { Analog = Analog };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Time Rise(int pulse) => edges[firstRise + (2 * pulse)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Time Fall(int pulse) => edges[firstRise + (2 * pulse) + 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Time High(int pulse) => Fall(pulse) - Rise(pulse);

    /// <summary>For each pulse, whether it is high for longer than this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool[] HighsOver(Time length)
    {
        var isOver = new bool[Count];
        for (var pulse = 0; pulse < isOver.Length; pulse++)
        {
            isOver[pulse] = High(pulse) > length;
        }

        return isOver;
    }

    /// <summary>The low before a pulse. For the first, as much of it as was captured.</summary>
    public Time LowBefore(int pulse)
    {
        var rise = firstRise + (2 * pulse);
        return edges[rise] - (rise == 0 ? Channel.Range.Start : edges[rise - 1]);
    }

    /// <summary>The low after a pulse. For the last, as much of it as was captured.</summary>
    public Time LowAfter(int pulse)
    {
        var nextRise = firstRise + (2 * pulse) + 2;
        return (nextRise < edges.Count ? edges[nextRise] : Channel.Range.End) - Fall(pulse);
    }

    /// <summary>The first pulse that rises at or after <paramref name="time"/>, or <see cref="Count"/>.</summary>
    public int PulseAtOrAfter(Time time) => Math.Min(Count, (edges.IndexAtOrAfter(time) - firstRise + 1) / 2);

    public int PulsesIn(TimeRange range) => PulseAtOrAfter(range.End) - PulseAtOrAfter(range.Start);

    public TimeRange RangeOf(PulseRange pulses) => new(Rise(pulses.First), Fall(pulses.Last));

    /// <summary>
    /// Cuts the pulses at every low of at least <paramref name="gap"/> and at every unknown stretch. A pulse that
    /// touches an unknown stretch is left out.
    /// </summary>
    public List<PulseRange> Split(Time gap)
    {
        var runs = new List<PulseRange>();
        var from = 0;
        foreach (var unknown in Channel.Unknown)
        {
            var to = PulseAtOrAfter(unknown.Start);
            var lastTouches = to > 0 && Fall(to - 1) >= unknown.Start;
            Split(from, lastTouches ? to - 1 : to, gap, runs);
            from = PulseAtOrAfter(unknown.End + new Time(1));
        }

        Split(from, Count, gap, runs);
        return runs;
    }

    /// <summary>The first of these pulses that is high for <paramref name="length"/> or more, or their end.</summary>
    public int FirstHighOfAtLeast(Time length, PulseRange pulses) => FirstLevelOfAtLeast(length, high: true, pulses);

    /// <summary>Where a pulse's rise is among the edges of <see cref="Channel"/>.</summary>
    public int RisingEdge(int pulse) => firstRise + (2 * pulse);

    private void Split(int from, int to, Time gap, List<PulseRange> runs)
    {
        while (from < to)
        {
            runs.Add(new PulseRange(from, FirstLevelOfAtLeast(gap, high: false, new PulseRange(from + 1, to))));
            from = runs[^1].End;
        }
    }

    /// <summary>The first pulse whose high, or whose low before it, is that long.</summary>
    private int FirstLevelOfAtLeast(Time length, bool high, PulseRange pulses)
    {
        var end = firstRise + (2 * pulses.End);
        var edge = firstRise + (2 * pulses.First) + (high ? 1 : 0);
        while (true)
        {
            // The scan finds long levels of both kinds. A high ends with a fall, and a low with a rise.
            edge = EdgeScan.FirstOutside(edges, edge, end, Time.Zero, length - new Time(1));
            if (edge == end || Channel.IsRising(edge) != high)
            {
                return (edge - firstRise) / 2;
            }

            edge++;
        }
    }

    private static (EdgeList Edges, EdgeList Glitches) WithoutGlitches(EdgeList all)
    {
        var firstGlitch = EdgeScan.FirstOutside(all, 1, all.Count, ShortestPulse, new Time(long.MaxValue));
        return firstGlitch == all.Count ? (all, new EdgeList()) : Sorted(all);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (EdgeList Edges, EdgeList Glitches) Sorted(EdgeList all)
    {
        var glitches = new EdgeList();
        var kept = new EdgeList();
        for (var i = 0; i < all.Count; i++)
        {
            if (kept.Count > 0 && all[i] - kept[kept.Count - 1] < ShortestPulse)
            {
                glitches.Add(kept[kept.Count - 1]);
                kept.RemoveLast();
            }
            else
            {
                kept.Add(all[i]);
            }
        }

        return (kept, glitches);
    }
}

/// <summary>Pulses of one line: <paramref name="First"/> is one of them, and <paramref name="End"/> not.</summary>
internal readonly record struct PulseRange(int First, int End)
{
    public int Count => End - First;

    public int Last => End - 1;
}
