using Bench.Core.Decoding;
using Bench.Core.Signals;

namespace Bench.Core.Lines;

/// <summary>What sampling and noise may have done to a line's pulses, going by how alike those are.</summary>
internal static class SamplingDoubts
{
    // Ringing stretches fewer pulses than this, so a rarer value's mean width may be that of the stretched ones.
    private const double LeastShareOfAUsualValue = 0.05;

    // In samples from the mean. Sampling gives a reading that is further off to under a fifth of the pulses.
    private const double FarthestUsualReading = 0.8;

    // What jitter adds to a reading on top of its sample.
    private static readonly Time Jitter = Time.FromNanoseconds(10);

    extension(ProbedLine line)
    {
        /// <summary>
        /// A wrong sample may be left on it: on its own, or at an edge where it can turn a zero into a one.
        /// </summary>
        public bool MayHideSpikes =>
            line.Spikes.Times.Count > 0
            || Spikes.HasShortLevel(line.Line)
            || line.UsualHighs.One - line.UsualHighs.Zero < (line.ReadingError + line.Resolution) * 2;

        /// <summary>Its zeros are so short, or so like its ones, that sampling alone spoils some.</summary>
        public bool NeedsFasterSampling =>
            line.MayLackPulses || line.UsualHighs.One - line.UsualHighs.Zero < line.ReadingError * 2;

        /// <summary>Its zeros last about one sample, so some may have fallen between two.</summary>
        public bool MayLackPulses => !line.WasPlayed && line.UsualHighs.Zero < line.ReadingError;

        /// <summary>The most by which a clean reading differs from its chip's usual one.</summary>
        private Time ReadingError => line.Resolution + Jitter;

        /// <summary>Its ones, or its zeros, vary in width, as from a chip that is driven near its threshold.</summary>
        public bool Wavers(bool ofOnes) =>
            !line.WasPlayed && (ofOnes ? line.UsualWidths.One : line.UsualWidths.Zero).Wavers;

        /// <summary>Whether a pulse that reads so long is, as far as the line shows, a usual one.</summary>
        public bool IsUsualWidth(Time high)
        {
            var isOne = high > line.Split;
            var usual = isOne ? line.UsualHighs.One : line.UsualHighs.Zero;
            return line.WasPlayed || (!line.Wavers(isOne) && (high - usual)?.Abs() <= line.ReadingError);
        }

        /// <summary>Where no bit is due, one sample may be a glitch however coarse the sampling.</summary>
        public bool MayBeNoise(int pulse) => line.Line.High(pulse) - line.Resolution < DataLine.ShortestPulse;

        /// <summary>
        /// Whether a pulse may be of the other value, with one wrong sample at its edge. It is then no width that this
        /// line's chip sends, and a chip's own bit error always is.
        /// </summary>
        public bool MayBeSmeared(int pulse) => line.IsNearSpike(pulse) || line.HasSmearedWidth(pulse);

        /// <summary>The part of <see cref="MayBeSmeared"/> that a pulse's width shows by itself.</summary>
        public bool HasSmearedWidth(int pulse)
        {
            if (line.WasPlayed || line.UsualHighs is not ({ } zero, { } one))
            {
                return false;
            }

            var fromOwn = (line.Line.High(pulse) - (line.Bit(pulse) ? one : zero)).Abs();
            var fromOther = (line.Line.High(pulse) - (line.Bit(pulse) ? zero : one)).Abs();
            var own = line.Bit(pulse) ? line.UsualWidths.One : line.UsualWidths.Zero;
            var isUsual = own.Share >= LeastShareOfAUsualValue && fromOwn <= line.Resolution * FarthestUsualReading;

            // Where zeros and ones lie this close, it takes no wrong sample for one to read as the other.
            var reach = isUsual ? line.ReadingError : line.ReadingError + line.Resolution;
            return fromOther <= reach;
        }
    }
}
