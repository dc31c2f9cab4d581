using System.Runtime.CompilerServices;
using Bench.Core.Decoding;
using Bench.Core.Lines;
using Bench.Core.Measuring;
using Bench.Core.Signals;

namespace Bench.Core.Chains;

/// <summary>One take's traffic from an input to an output, burst by burst: what was due and what came.</summary>
internal sealed class DataPath
{
    // A pulse that rises later than this before the capture's end may not have been seen to fall.
    private const int CellsToShowAPulse = 2;

    private readonly PartTiming timing;
    private readonly Lazy<bool> readsAsWeDo;

    /// <param name="input">DIN or BIN.</param>
    /// <param name="output">Null where it is not probed: then nothing is due, and only the frames are followed.</param>
    /// <param name="pairing">Of these two.</param>
    /// <param name="pixels">The pixels kept from each frame.</param>
    /// <param name="isSpan">Several chips keep them.</param>
    public DataPath(ProbedLine input, ProbedLine? output, Pairing pairing, int pixels, bool isSpan, PartTiming timing)
    {
        Input = input;
        Output = output;
        Pairing = pairing;
        Skip = pixels * timing.PixelBits;
        this.timing = timing;

        var tracker = new FrameTracker(input, pairing, Skip, isSpan ? timing.PixelBits : null);
        var comparer = output is null ? null : NewComparer();
        Bursts = Follow(tracker, comparer);
        Strays = comparer?.Strays() ?? [];
        var hasOddPulses = Bursts.Any(burst => burst.Errors.Spikes > 0);
        LacksPulses = hasOddPulses && (input.MayLackPulses || output!.MayLackPulses);
        readsAsWeDo = new(() => ReadsAlike(ofOnes: false) && ReadsAlike(ofOnes: true));
    }

    public ProbedLine Input { get; }

    public ProbedLine? Output { get; }

    public Pairing Pairing { get; }

    /// <summary>The bits kept after a reset.</summary>
    public int Skip { get; }

    public IReadOnlyList<BurstOutcome> Bursts { get; }

    /// <summary>The output's pulses that came while this input was quiet.</summary>
    public IReadOnlyList<int> Strays { get; }

    /// <summary>Zeros on one of its lines seem to have fallen between two samples.</summary>
    public bool LacksPulses { get; }

    /// <summary>
    /// The chip is known to read its input as we do: the pulses are inside the table, or DO shows it.
    /// </summary>
    public bool ReadsAsWeDo => readsAsWeDo.Value;

    /// <summary>From a pulse's rising edge to its partner's. Null if it has none, or a spike blurs either.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Time? Delay(int pulse)
    {
        var partner = Pairing[pulse];
        if (partner == Pairing.None || Input.IsNearSpike(pulse) || Output!.IsNearSpike(partner))
        {
            return null;
        }

        return Output.Line.Rise(partner) - Input.Line.Rise(pulse);
    }

    /// <summary>Only for a path whose output is probed.</summary>
    public BitComparer NewComparer(Action<BitError, int?, Time>? onError = null) =>
        new(Input, Output!, Pairing, timing, onError);

    /// <summary>The delays of some pulses, less what the probes are stated to add.</summary>
    /// <param name="onlyOnes">True for the ones alone, and false for the zeros alone.</param>
    public Series Delays(PulseRange pulses, bool? onlyOnes = null)
    {
        var ofTheProbes = Output!.ProbeDelay - Input.ProbeDelay;
        Time? Read(int pulse) => onlyOnes is null || Input.Bit(pulse) == onlyOnes ? Delay(pulse) - ofTheProbes : null;
        return Input.SeriesOf(pulses, Read) with { EndGrid = Output.Line.Grid };
    }

    private List<BurstOutcome> Follow(FrameTracker tracker, BitComparer? comparer)
    {
        var outcomes = new List<BurstOutcome>();
        var shownUntil = FirstPulseNotShown();
        Time? previousStart = null;
        foreach (var burst in Input.Bursts)
        {
            var range = Input.Line.RangeOf(burst);
            var continues = previousStart is { } since && BothAreKnown(new TimeRange(since, range.End));
            previousStart = range.Start;

            var (effect, kept) = tracker.Enter(burst, continues);
            var firstDue = burst.First + kept;
            var isSeen = OutputIsKnown(range);
            var endOfDue = isSeen ? Math.Min(burst.End, shownUntil) : firstDue;
            var due = new PulseRange(firstDue, Math.Max(firstDue, endOfDue));

            // The comparer goes through every burst, to keep its place on the output.
            var errors = comparer?.Compare(burst, due) ?? default;
            var shape = BurstShape.Of(Input, burst, timing);
            outcomes.Add(
                isSeen
                    ? MindingSpikes(new BurstOutcome(this, burst, effect, due, shape, errors))
                    : new BurstOutcome(this, burst, GapEffect.Unknown, due, shape, Errors: default)
            );
        }

        return outcomes;
    }

    /// <summary>
    /// A spike on the input excuses a burst only where the output shows that the chip may have seen it.
    /// </summary>
    private BurstOutcome MindingSpikes(BurstOutcome burst)
    {
        if (Input.Spikes.Times.Count == 0)
        {
            return burst;
        }

        var cell = timing.RatedCell;
        var gap = new TimeRange(burst.Range.Start - burst.Gap + cell, burst.Range.Start);
        var excused = burst.Shape with { Malformed = true };
        if (burst.Errors is { Total: > 0, First: { } firstError } && !burst.Silent)
        {
            // A spike that the chip takes for a bit of its pixel makes it forward one bit too soon.
            var beganEarly = burst.Errors.Extra > 0 && burst.Kept > 0;
            var suspect = new TimeRange(beganEarly ? gap.Start : firstError - cell, firstError + cell);
            if (Input.Spikes.AnyIn(suspect))
            {
                return burst with { Shape = excused, SawSpike = true };
            }
        }

        // A spike starts a chip's reset timer again, so such a gap says nothing about its threshold.
        return burst.Effect == GapEffect.Held && Input.Spikes.AnyIn(gap) ? burst with { Shape = excused } : burst;
    }

    private bool ReadsAlike(bool ofOnes)
    {
        if (!Input.IsBetweenWindows(ofOnes))
        {
            return true;
        }

        bool HasSuchABit(PulseRange due) =>
            Enumerable.Range(due.First, due.Count).Any(pulse => Input.Bit(pulse) == ofOnes);

        var neverDiffered = Bursts.All(burst => burst.Errors.Borderline == 0);
        return neverDiffered && Bursts.Any(burst => burst.Clean && HasSuchABit(burst.Due));
    }

    private bool BothAreKnown(TimeRange onInput) => Input.Line.Channel.IsKnown(onInput) && OutputIsKnown(onInput);

    /// <summary>Whether the output has no hole where the effects of a stretch of the input lie.</summary>
    private bool OutputIsKnown(TimeRange onInput)
    {
        if (Output?.Line.Channel is not { } channel)
        {
            return true;
        }

        // A lag that reads as negative must not reach back before the capture.
        var earliest = Time.Min(onInput.Start, channel.Range.Start);
        var start = Time.Max(onInput.Start + Pairing.Lag, earliest);
        var end = Time.Min(onInput.End + Pairing.Lag + timing.RatedCell, channel.Range.End);
        return channel.IsKnown(new TimeRange(start, end));
    }

    /// <summary>The first input pulse whose partner would not fit into the capture.</summary>
    private int FirstPulseNotShown()
    {
        if (Output is null)
        {
            return 0;
        }

        var latest = Output.Line.Channel.Range.End - Pairing.Lag - (timing.RatedCell * CellsToShowAPulse);
        return Input.Line.PulseAtOrAfter(latest);
    }
}
