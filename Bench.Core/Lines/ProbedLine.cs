using System.Runtime.CompilerServices;
using Bench.Core.Decoding;
using Bench.Core.Measuring;
using Bench.Core.Parts;
using Bench.Core.Patterns;
using Bench.Core.Setups;
using Bench.Core.Signals;

namespace Bench.Core.Lines;

/// <summary>A data pin in one take, read with a part's table.</summary>
internal sealed class ProbedLine
{
    /// <summary>Longer than any low inside a bit, and shorter than the quickest reset known, which is 6 µs.</summary>
    public static readonly Time BurstGap = Time.FromMicroseconds(4);

    // Even where the analyzer agrees with the generator on average, single pulses differ a little.
    private const double LeastWidthMarginInNanoseconds = 1;

    private readonly Part part;
    private readonly Time spikesAreUnder;
    private readonly HashSet<int> nearSpikes;
    private readonly Lazy<Time> split;
    private readonly Lazy<bool[]> bits;
    private readonly Lazy<List<PulseRange>> bursts;
    private readonly Lazy<List<PulseRange>> frames;
    private readonly Lazy<(UsualWidth Zero, UsualWidth One)> usualHighs;

    // The same as Sent, but only where each of them can be tied to a captured pulse.
    private readonly Time[]? playedHighs;

    /// <param name="knownSplit">From a take that shows it better.</param>
    /// <param name="idleUntil">No chip had been sent anything by then.</param>
    public ProbedLine(
        Take take,
        Pin pin,
        DataLine captured,
        Setup setup,
        Time? knownSplit = null,
        Time? idleUntil = null
    )
    {
        Take = take;
        Pin = pin;
        part = setup.Part;
        Sent = HighsSentTo(pin, take);

        // A sweep may play pulses as short as a spike.
        var isAccountedFor = Sent?.Length == captured.Count;
        Spikes = isAccountedFor
            ? Spikes.NoneOn(captured)
            : Spikes.On(captured, part, isRushed: take.Stresses == CheckId.DataRate);
        EarlyPulses = PowerUp.PulsesOn(Spikes.Line, idleUntil);
        Spikes = Spikes with { Line = PowerUp.Without(Spikes.Line, EarlyPulses.Count) };
        var line = Spikes.Line;
        Line = line;
        Resolution = line.Grid.Resolution;
        spikesAreUnder = Time.Min(DataLine.ShortestPulse + Resolution, part.T0H.Min - Resolution);
        nearSpikes = [.. Spikes.PulsesTouched()];

        var timesAreExact = line.Grid.Period == 0;
        Accuracy = timesAreExact ? Accuracy.Exact : setup.Fixture.Accuracy;
        ShortestReset = (part.Reset * (1 - Accuracy.ClockError)) - Resolution - Accuracy.ThresholdBias;

        split = new(() => knownSplit ?? OwnSplit());
        bits = new(() => line.HighsOver(Split));
        bursts = new(() => line.Split(BurstGapOf(part)));
        frames = new(() => line.Split(ShortestReset));
        usualHighs = new(() => (UsualWidth.Of(this, ofOnes: false), UsualWidth.Of(this, ofOnes: true)));

        playedHighs = !IsFlat && Sent?.Length == line.Count ? Sent : null;
        WidthMargin = playedHighs is null ? Accuracy.ThresholdBias + Resolution : MarginOfPlayed(playedHighs);
    }

    public Take Take { get; }

    public Pin Pin { get; }

    /// <summary>Its pulses, less any <see cref="Spikes"/> and <see cref="EarlyPulses"/>.</summary>
    public DataLine Line { get; }

    public Spikes Spikes { get; }

    /// <summary>When it pulsed before any data was sent.</summary>
    public IReadOnlyList<Time> EarlyPulses { get; }

    /// <summary>It has no whole pulse.</summary>
    public bool IsFlat => Line.Count == 0;

    public Accuracy Accuracy { get; }

    public Time Resolution { get; }

    /// <summary>The shortest reading that a low of RES can give.</summary>
    public Time ShortestReset { get; }

    /// <summary>How late this channel is stated to see an edge.</summary>
    public Time ProbeDelay => Take.LevelChannel(Pin)?.Probe.Delay ?? Time.Zero;

    /// <summary>A longer high is a one.</summary>
    public Time Split => split.Value;

    /// <summary>Pulses sent back to back. A chip may or may not have reset between two bursts.</summary>
    public IReadOnlyList<PulseRange> Bursts => bursts.Value;

    /// <summary>Pulses between lows of at least RES.</summary>
    public IReadOnlyList<PulseRange> Frames => frames.Value;

    /// <summary>The sender's clock in the same take.</summary>
    public Lazy<SenderClock?>? Clock { get; init; }

    /// <summary>How its pulses follow each other. It is worked out on each call.</summary>
    public Rhythm Rhythm => new(Line, part);

    /// <summary>The mean high time of its zeros and that of its ones, where it has any.</summary>
    public (Time? Zero, Time? One) UsualHighs => (usualHighs.Value.Zero.Mean, usualHighs.Value.One.Mean);

    /// <summary>The same, with how common and how steady each is.</summary>
    public (UsualWidth Zero, UsualWidth One) UsualWidths => usualHighs.Value;

    /// <summary>Each of its pulses is tied to one that the generator played, so its width is known.</summary>
    public bool WasPlayed => playedHighs is not null;

    /// <summary>For a generator's output in a run, the high times that it played.</summary>
    public Time[]? Sent { get; }

    /// <summary>The most by which <see cref="Width"/> is wrong.</summary>
    public Time WidthMargin { get; }

    /// <summary>
    /// The low that parts two bursts: <see cref="BurstGap"/>, or two cells for a part with long ones.
    /// </summary>
    public static Time BurstGapOf(Part part) => Time.Max(BurstGap, part.RatedCell * 2);

    /// <summary>A pulse's high time as well as it is known: the generator's ticks are finer than samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Time Width(int pulse) => playedHighs?[pulse] ?? Line.High(pulse);

    public bool Bit(int pulse) => bits.Value[pulse];

    /// <summary>
    /// Its split, moved as far as is needed for sure zeros and ones to read as any good chip reads them.
    /// </summary>
    public Time SplitFor(PartTiming timing)
    {
        var aboveSureZeros = Time.Max(Split, timing.SureZero - WidthMargin);
        return Time.Min(aboveSureZeros, timing.SureOne + WidthMargin);
    }

    /// <summary>
    /// Whether its ones, or its zeros, reach into the gap between the table's windows on average. One reading is too
    /// coarse to show that.
    /// </summary>
    public bool IsBetweenWindows(bool ofOnes) =>
        ofOnes
            ? UsualHighs.One + Accuracy.ThresholdBias < part.T1H.Min
            : UsualHighs.Zero - Accuracy.ThresholdBias > part.T0H.Max;

    /// <summary>Whether a pulse may be a glitch that one sample happened to catch, and cannot be a legal bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSpike(int pulse) => Line.High(pulse) < spikesAreUnder;

    /// <summary>A spike lay so near an edge of this pulse that the edge's time is in doubt.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsNearSpike(int pulse) => nearSpikes.Count > 0 && nearSpikes.Contains(pulse);

    /// <summary>Whether the line is known to have been low for RES before a pulse.</summary>
    public bool FollowsReset(int pulse)
    {
        if (Line.LowBefore(pulse) < ShortestReset)
        {
            return false;
        }

        var rise = Line.Rise(pulse);
        return Line.Channel.IsKnown(new TimeRange(rise - ShortestReset, rise));
    }

    /// <summary>Whether the line is known to have had no pulse in as much of a range as was captured.</summary>
    public bool IsSilent(TimeRange range)
    {
        var whole = Line.Channel.Range;
        var captured = new TimeRange(Time.Max(range.Start, whole.Start), Time.Min(range.End, whole.End));
        return captured.Length > Time.Zero && Line.PulsesIn(range) == 0 && Line.Channel.IsKnown(captured);
    }

    /// <summary>A length of time on this line with all that may be wrong in one reading of it.</summary>
    public Estimate Once(Time length)
    {
        var atTheEdges = (Resolution + Accuracy.ThresholdBias).Seconds;
        var ofTheClock = length.Seconds * Accuracy.ClockError;
        return Estimate.Around(length.Seconds, atTheEdges + ofTheClock);
    }

    /// <summary>The high times of its ones, or of its zeros, burst by burst.</summary>
    public IEnumerable<Series> Highs(bool ofOnes)
    {
        var isOne = bits.Value;
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        Time? HighIfWanted(int pulse) => isOne[pulse] == ofOnes && !IsNearSpike(pulse) ? Line.High(pulse) : null;

        return Bursts.Select(burst => SeriesOf(burst, HighIfWanted));
    }

    public Series SeriesOf(PulseRange pulses, Func<int, Time?> read) =>
        new(Line, Split, pulses, read) { Clock = Clock?.Value };

    private Time OwnSplit() =>
        Take.IsTimingRound ? BitSplit.FindAmongAlternateBits(Line, part) : BitSplit.Find(Line, part);

    private static Time[]? HighsSentTo(Pin pin, Take take)
    {
        var isGeneratorOutput = pin == Pin.Din(1) || pin == Pin.Bin(1);
        if (!isGeneratorOutput || take.Entry is not { Achieved: { } pattern, OnScope: false })
        {
            return null;
        }

        return [.. pattern.SelectMany(burst => HighsOf(burst, pin.Kind == PinKind.Din ? burst.Din : burst.Bin))];
    }

    private static IEnumerable<Time> HighsOf(Burst burst, IEnumerable<Payload> payloads) =>
        payloads
            .SelectMany(payload => payload.Bits())
            .Where(bit => bit is not null)
            .Select(bit => burst.Timing.High(bit!.Value));

    /// <summary>
    /// Sloping edges make a chip see other widths than the generator played. The stated threshold bias and what the
    /// analyzer saw of those pulses on average are two measures of that one effect, so the larger bounds it.
    /// </summary>
    private Time MarginOfPlayed(Time[] played)
    {
        var mean = Enumerable.Range(0, Line.Count).Average(pulse => (Line.High(pulse) - played[pulse]).Nanoseconds);
        var distortion = Math.Max(Math.Abs(mean), Accuracy.ThresholdBias.Nanoseconds);
        return Time.FromNanoseconds(LeastWidthMarginInNanoseconds + distortion);
    }
}
