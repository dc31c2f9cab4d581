using Bench.Core.Chains;
using Bench.Core.Decoding;
using Bench.Core.Lines;
using Bench.Core.Signals;

namespace Bench.Core.Outputs;

/// <summary>The bursts between two resets, as one chip received them.</summary>
/// <param name="Taken">When the chip had its whole pixel.</param>
/// <param name="Pixel">Null unless it is certain what the chip took.</param>
internal sealed record PixelFrame(ProbedLine Input, TimeRange Range, Time Taken, byte[]? Pixel)
{
    public bool ViaBackup { get; init; }

    /// <summary>The frames on both of a chip's inputs, in order of time.</summary>
    public static IEnumerable<PixelFrame> In(StageTake take, PartTiming timing)
    {
        var answeredFor = take.OnInput.ToHashSet(ReferenceEqualityComparer.Instance);
        var onInput = Of(take.ViaInput.Bursts, answeredFor.Contains, timing);

        // Frames may be lost in the switch to BIN, so one counts only where DO shows that it arrived.
        var onBackup = Of(take.OnBackup, burst => burst.Clean, timing).Select(frame => frame with { ViaBackup = true });
        return onInput.Concat(onBackup).OrderBy(frame => frame.Range.Start);
    }

    /// <param name="arrived">Whether the chip is known to have listened to a burst.</param>
    public static IEnumerable<PixelFrame> Of(
        IEnumerable<BurstOutcome> bursts,
        Func<BurstOutcome, bool> arrived,
        PartTiming timing
    )
    {
        var parts = new List<BurstOutcome>();
        foreach (var burst in bursts)
        {
            var opensFrame = burst.Effect is GapEffect.Reset or GapEffect.AssumedReset;
            if (opensFrame && parts.Count > 0)
            {
                yield return Joined(parts, arrived, timing);
                parts.Clear();
            }

            parts.Add(burst);
        }

        if (parts.Count > 0)
        {
            yield return Joined(parts, arrived, timing);
        }
    }

    /// <summary>A sender that repeats one picture leaves the outputs as they are.</summary>
    public bool Repeats(PixelFrame earlier) =>
        earlier.Pixel is not null && ViaBackup == earlier.ViaBackup && earlier.Pixel.AsSpan().SequenceEqual(Pixel);

    private static PixelFrame Joined(List<BurstOutcome> parts, Func<BurstOutcome, bool> arrived, PartTiming timing)
    {
        var path = parts[0].Path;
        var all = new PulseRange(parts[0].Pulses.First, parts[^1].Pulses.End);
        var own = new PulseRange(all.First + path.Skip - timing.PixelBits, all.First + path.Skip);

        var hasWholePixel = own.End <= all.End && parts[0].Effect != GapEffect.Held;
        var isCertain = hasWholePixel && path.ReadsAsWeDo && parts.TrueForAll(part => IsPlain(part) && arrived(part));
        var line = path.Input.Line;
        var taken = line.Fall(Math.Min(own.Last, all.Last));
        return new PixelFrame(path.Input, line.RangeOf(all), taken, isCertain ? Read(path.Input, own, timing) : null);
    }

    /// <summary>Every good chip makes the same of it.</summary>
    private static bool IsPlain(BurstOutcome burst)
    {
        var mayLackABit = burst.Errors.Spikes > 0 && burst.Path.Input.MayLackPulses;
        var isLegal = burst.Shape.MustBeForwarded && burst.Errors.Borderline == 0;
        return burst.Effect != GapEffect.Unknown && isLegal && !mayLackABit;
    }

    /// <summary>Null if a bit lies so far between the windows, or is so smeared, that the chip may differ.</summary>
    private static byte[]? Read(ProbedLine input, PulseRange pulses, PartTiming timing)
    {
        var pixel = new byte[pulses.Count / 8];
        for (var bit = 0; bit < pulses.Count; bit++)
        {
            var high = input.Width(pulses.First + bit);
            var isNoZero = high - input.WidthMargin > timing.T0H.Max;
            var isNoOne = high + input.WidthMargin < timing.T1H.Min;
            if ((isNoZero && isNoOne) || input.HasSmearedWidth(pulses.First + bit))
            {
                return null;
            }

            if (high > input.SplitFor(timing))
            {
                pixel[bit / 8] |= (byte)(0x80 >> (bit % 8));
            }
        }

        return pixel;
    }
}
