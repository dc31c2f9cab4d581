using System.Runtime.CompilerServices;
using Bench.Core.Decoding;
using Bench.Core.Lines;
using Bench.Core.Signals;

namespace Bench.Core.Chains;

/// <summary>Compares an output with its input bit by bit. It is given the input's bursts in order.</summary>
/// <param name="onError">
/// Told of each error, with the input's pulse where it has one, and its time at the input.
/// </param>
internal sealed class BitComparer(
    ProbedLine input,
    ProbedLine output,
    Pairing pairing,
    PartTiming timing,
    Action<BitError, int?, Time>? onError = null
)
{
    // Where the windows are close, senders' usual pulses lie this far from the nominal times.
    private static readonly Time ReachOfCloseWindows = Time.FromNanoseconds(60);

    private readonly List<int> strays = [];
    private int nextUnpaired;
    private BitReading? reading;

    /// <param name="burst">The next burst on the input.</param>
    /// <param name="due">Those of its pulses that should have come out.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BitErrors Compare(PulseRange burst, PulseRange due)
    {
        var errors = default(BitErrors);
        for (var kept = burst.First; kept < due.First; kept++)
        {
            if (pairing[kept] != Pairing.None)
            {
                errors = Count(errors, KindOfExtra(pairing[kept]), kept, input.Line.Rise(kept));
            }
        }

        var inputSplit = input.SplitFor(timing);
        for (var pulse = due.First; pulse < due.End; pulse++)
        {
            var partner = pairing[pulse];
            if (partner == Pairing.None)
            {
                errors = Count(errors, KindOfLoss(pulse), pulse, input.Line.Rise(pulse));
                continue;
            }

            var sentOne = input.Width(pulse) > inputSplit;
            var cameOne = output.Bit(partner);
            if (cameOne != sentOne)
            {
                errors = Count(errors, KindOfMisreading(pulse, cameOne), pulse, input.Line.Rise(pulse));
            }
        }

        return WithUnpaired(errors, input.Line.RangeOf(burst));
    }

    /// <summary>After the last burst: the output's pulses that came while the input was quiet.</summary>
    public List<int> Strays() => [.. strays, .. pairing.Unpaired.Skip(nextUnpaired)];

    /// <summary>
    /// Adds the output's pulses that came between the bits of a burst, and sets aside those before it.
    /// </summary>
    private BitErrors WithUnpaired(BitErrors errors, TimeRange burst)
    {
        for (; nextUnpaired < pairing.Unpaired.Count; nextUnpaired++)
        {
            var pulse = pairing.Unpaired[nextUnpaired];
            var atInput = output.Line.Rise(pulse) - pairing.Lag;
            if (atInput > burst.End)
            {
                break;
            }

            if (atInput < burst.Start)
            {
                strays.Add(pulse);
            }
            else
            {
                errors = Count(errors, KindOfExtra(pulse), pulse: null, atInput);
            }
        }

        return errors;
    }

    private BitErrors Count(BitErrors errors, BitError error, int? pulse, Time atInput)
    {
        onError?.Invoke(error, pulse, atInput);
        return errors.With(error, atInput);
    }

    private BitError KindOfExtra(int outputPulse) =>
        output.MayBeNoise(outputPulse) || input.MayLackPulses ? BitError.Spike : BitError.Extra;

    /// <summary>A pulse of one sample among longer zeros may never have been there, and a zero may go unseen.</summary>
    private BitError KindOfLoss(int pulse)
    {
        var mayBeFalse = input.MayBeNoise(pulse) && input.UsualHighs.Zero > input.Line.High(pulse) + input.Resolution;
        var mayBeUnseen = output.MayLackPulses && !input.Bit(pulse);
        return mayBeFalse || mayBeUnseen ? BitError.Spike : BitError.Dropped;
    }

    private BitError KindOfMisreading(int pulse, bool readAsOne)
    {
        var kind = KindOfMisreading(input.Width(pulse), readAsOne);
        if (kind == BitError.Borderline)
        {
            return kind;
        }

        return input.MayBeSmeared(pulse) || output.MayBeSmeared(pairing[pulse]) ? BitError.Spike : kind;
    }

    private BitError KindOfMisreading(Time high, bool readAsOne)
    {
        var isSureZero = high <= timing.SureZero - input.WidthMargin;
        var isSureOne = high >= timing.SureOne + input.WidthMargin;
        if (isSureZero || isSureOne)
        {
            return BitError.Flipped;
        }

        if (!MayBeUsual(high))
        {
            return BitError.Borderline;
        }

        // Among uneven pulses, the rare one that is misread may be the rare one that was no legal bit.
        return input.IsUsualWidth(high) && Reading().IsFluke(high, readAsOne) ? BitError.Flipped : BitError.Doubtful;
    }

    /// <summary>
    /// Whether a pulse may be an ordinary zero or one. Any other may lie at the edge of a good chip's threshold, where
    /// rare misreadings are normal.
    /// </summary>
    private bool MayBeUsual(Time high)
    {
        var reach = input.WidthMargin + (timing.WindowsAreClose ? ReachOfCloseWindows : Time.Zero);
        var isNearAWindow = high <= timing.SureZero + reach || high >= timing.SureOne - reach;
        return isNearAWindow && !input.IsBetweenWindows(ofOnes: high > input.Split);
    }

    /// <summary>It costs a pass over every pulse, and only a chip that misreads one needs it.</summary>
    private BitReading Reading()
    {
        if (reading is null)
        {
            reading = new BitReading();
            reading.Add(input, output, pairing, new PulseRange(0, input.Line.Count));
        }

        return reading;
    }
}
