using Bench.Core.Parts;
using Bench.Core.Signals;

namespace Bench.Core.Decoding;

/// <summary>
/// How a line's pulses follow each other, whatever their speed. It tells data at the wrong speed from good data, and
/// both from noise.
/// </summary>
internal sealed class Rhythm
{
    // Enough for steady quantiles.
    private const int PulsesLookedAt = 2000;

    // About one pixel. Fewer pulses may fall into any rhythm by chance.
    private const int FewestPulses = 20;

    // Between these two quantiles a sender's cells differ by less than half, and those of noise several times over.
    // The longest fifth may hold pauses between bytes.
    private const double ShortQuantile = 0.1;
    private const double LongQuantile = 0.8;
    private const double MostUnevenness = 1.5;

    // The speeds of parts are a factor of two apart. Beyond about its root, a stream is nearer to another speed.
    private const double WrongSpeedFactor = 1.4;

    // Some of any data's bits are of either kind, so where the speed is wrong at least this share is out of window.
    private const double ShareOutOfWindow = 0.25;

    // A line is noise once this share of its pulses can be no bit. A few spikes among data are far fewer.
    private const double ShareOfNoise = 1.0 / 3;

    // In every table a one is high for over 1.4 times as long as a zero, and data changes between them often.
    private const double LeastOneToZero = 1.4;
    private const double ShareOfChanges = 0.1;

    // Where glitches are this share of the pulses, they may be the bits of a stream that is far too fast.
    private const double ShareOfGlitches = 0.25;

    private readonly Part part;
    private readonly Time resolution;
    private readonly List<Pulse> pulses;
    private readonly List<Time> cells;

    public Rhythm(DataLine line, Part part)
    {
        this.part = part;
        resolution = line.Grid.Resolution;
        pulses = Sample(line.Glitches.Count > line.Count * ShareOfGlitches ? line.Captured : line.Channel);
        cells = pulses.ConvertAll(pulse => pulse.Cell);
        cells.Sort();
    }

    /// <summary>The pulses keep no time, and many can be no bit. A probe that hangs in the air shows this.</summary>
    public bool IsNoise => HasEnough && !IsEven && ShareOf(CanBeNoBit) > ShareOfNoise;

    /// <summary>The pulses change between two widths as data does. A clock's and PWM's do not.</summary>
    public bool HasTwoWidths => ShareOf(ChangesWidth) > ShareOfChanges;

    /// <summary>The time of one bit, if the stream is even and plainly not at the part's speed.</summary>
    public Time? WrongCell
    {
        get
        {
            if (!HasEnough || !IsEven)
            {
                return null;
            }

            var cell = cells[cells.Count / 2];
            var isFarOff = Math.Max(cell / part.RatedCell, part.RatedCell / cell) >= WrongSpeedFactor;

            // Some tables allow long lows, and a slow stream of legal bits is no fault.
            var isIllegal = !IsLegalCell(cell) || ShareOf(IsOutOfWindow) > ShareOutOfWindow;
            return isFarOff && isIllegal ? cell : null;
        }
    }

    private bool HasEnough => pulses.Count >= FewestPulses;

    private bool IsEven
    {
        get
        {
            var shortCell = cells[(int)(cells.Count * ShortQuantile)];
            var longCell = cells[(int)(cells.Count * LongQuantile)];
            var areOneSampleApart = longCell - shortCell < resolution + (resolution / 2);
            return areOneSampleApart || longCell <= shortCell * MostUnevenness;
        }
    }

    private static List<Pulse> Sample(LogicChannel channel)
    {
        var edges = channel.Edges;

        // An odd stride visits every bit of a byte.
        var stride = (edges.Count / 2 / PulsesLookedAt) | 1;
        var sample = new List<Pulse>();
        for (var rise = channel.StartsHigh ? 1 : 0; rise + 3 < edges.Count; rise += 2 * stride)
        {
            var nextRise = edges[rise + 2];
            sample.Add(new Pulse(edges[rise + 1] - edges[rise], nextRise - edges[rise], edges[rise + 3] - nextRise));
        }

        return sample;
    }

    private double ShareOf(Func<Pulse, bool> holds) => pulses.Count(holds) / (double)Math.Max(1, pulses.Count);

    private bool CanBeNoBit(Pulse pulse) =>
        pulse.Cell + resolution < part.RatedCell / 2 || pulse.High + resolution < part.T0H.Min / 2;

    private bool ChangesWidth(Pulse pulse) =>
        Time.Max(pulse.High, pulse.NextHigh) > (Time.Min(pulse.High, pulse.NextHigh) * LeastOneToZero) + resolution;

    private bool IsOutOfWindow(Pulse pulse) => !IsWithin(pulse.High, part.T0H) && !IsWithin(pulse.High, part.T1H);

    private bool IsWithin(Time time, Window window) =>
        window.Min - resolution <= time && time <= window.Max + resolution;

    private bool IsLegalCell(Time cell)
    {
        var shortest = Time.Min(part.T0H.Min + part.T0L.Min, part.T1H.Min + part.T1L.Min);
        var longest = Time.Max(part.T0H.Max + part.T0L.Max, part.T1H.Max + part.T1L.Max);
        return IsWithin(cell, new Window(shortest, part.RatedCell, longest));
    }

    private readonly record struct Pulse(Time High, Time Cell, Time NextHigh);
}
