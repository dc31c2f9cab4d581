using Bench.Core.Lines;
using Bench.Core.Records;
using Bench.Core.Setups;
using Bench.Core.Signals;

namespace Bench.Core.Outputs;

/// <summary>What one OUT pin did while its chip showed each pixel. The pin sinks current, so low is on.</summary>
internal sealed class OutPin
{
    // For telling which byte a pin follows. It is wider than the duty limit, so that a pin that fails is still known.
    private const double Resemblance = 0.1;

    // Lower codes resemble a pin that is off, so they cannot show that it follows another byte.
    private const int LowestTellingCode = 64;

    private const int PeriodsInAnExcerpt = 3;

    /// <param name="latched">What its chip was given.</param>
    /// <param name="measuredPeriod">Null if the pin showed no steady period.</param>
    /// <param name="likelyPeriod">The best guess for such a pin.</param>
    public OutPin(Pin pin, IReadOnlyList<LatchedPixel> latched, Time? measuredPeriod, Time likelyPeriod, SeenLines seen)
    {
        Pin = pin;
        OwnByte = seen.Part.Order.IndexOf(pin.Color);
        MeasuredPeriod = measuredPeriod;
        Period = measuredPeriod ?? likelyPeriod;
        Switches = seen.Takes.Any(take => In(take)?.Edges.Count > 0);
        CanShow = IsProbedWithItsData(pin, seen.Probes);
        IsCutUp = latched.Any(pixel => pixel.IsCutUp && pixel.Take.IsOrdinary);

        Readings = Read(latched, new DutyMeter(Period, seen.Setup.Fixture.Accuracy.ThresholdBias));
        var ordinary = Readings.Where(reading => reading.Latched.Take.IsOrdinary).ToList();
        var byInput = ordinary.FindAll(reading => !reading.Latched.ViaBackup);
        Ordinary = byInput.Count > 0 ? byInput : ordinary;
        FollowedByte = FindFollowedByte(seen.Part.PixelBytes);
    }

    public Pin Pin { get; }

    public Subject Chip => Subject.Chip(Pin.Chip);

    /// <summary>The byte of a pixel that the datasheet gives this pin.</summary>
    public int OwnByte { get; }

    /// <summary>The byte that its duty resembles, its own for choice. Null if none does.</summary>
    public int? FollowedByte { get; }

    /// <summary>The usual time from one turn-on to the next. Null if the pin showed no steady period.</summary>
    public Time? MeasuredPeriod { get; }

    /// <summary>It has an edge in some take.</summary>
    public bool Switches { get; }

    /// <summary>The measured period, or the best guess for a pin that never moves.</summary>
    public Time Period { get; }

    /// <summary>One for each pixel that was held long enough.</summary>
    public IReadOnlyList<DutyReading> Readings { get; }

    /// <summary>The readings in ordinary traffic: of pixels that came by DIN or, where none did, by BIN.</summary>
    public IReadOnlyList<DutyReading> Ordinary { get; }

    /// <summary>The analyzer has both this pin and the data that goes to its chip.</summary>
    public bool CanShow { get; }

    /// <summary>Repeated frames cut its periods short, so that its readings may be wrong either way.</summary>
    public bool IsCutUp { get; }

    /// <summary>It has no readings of two different pixels.</summary>
    public bool SawOnePixel => Ordinary.All(reading => reading.Latched.Pixel.SequenceEqual(Ordinary[0].Latched.Pixel));

    public static bool Resembles(DutyReading reading, int code) =>
        Math.Abs(reading.Duty.Value - (code / 255.0)) <= Resemblance;

    public Measurement Row(string check) => new(Chip, check) { Pin = Pin.Name, Required = CanShow };

    public LogicChannel? In(Take take) => take.Line(Pin)?.Channel;

    /// <summary>A chip may finish the period that it is in before it shows a new pixel, so one is left out.</summary>
    public TimeRange Steady(LatchedPixel latched) =>
        new(Time.Min(latched.Held.Start + Period, latched.Held.End), latched.Held.End);

    /// <summary>The share of a range for which the pin is on, or null where it is not captured.</summary>
    public double? OnShare(Take take, TimeRange range)
    {
        if (In(take) is not { } channel || range.Length <= Time.Zero || !channel.IsKnown(range))
        {
            return null;
        }

        return 1 - (channel.HighTime(range) / range.Length);
    }

    /// <summary>
    /// Whether every ordinary reading resembles the code that <paramref name="codeOf"/> names for it.
    /// </summary>
    public bool Follows(Func<DutyReading, int?> codeOf) =>
        Ordinary.Count > 0 && Ordinary.All(reading => codeOf(reading) is { } code && Resembles(reading, code));

    /// <summary>A few periods of this pin, and of others, while the chip showed a pixel.</summary>
    public Excerpt ExcerptOf(LatchedPixel latched, params IEnumerable<Pin> others)
    {
        var steady = Steady(latched);
        var shown = steady with { End = Time.Min(steady.End, steady.Start + (Period * PeriodsInAnExcerpt)) };
        return Excerpts.Of(steady.Start, shown, [], latched.Take, others.Prepend(Pin).Distinct());
    }

    private static bool IsProbedWithItsData(Pin pin, IReadOnlyList<Probe> probes)
    {
        bool IsUpstream(Pin other) => !other.IsOutput && other.Chip <= pin.Chip && other != Pin.Do(pin.Chip);

        var isOnAnalyzer = probes.Any(probe => probe.Pin == pin && !probe.OnScope && probe.Shunt is null);
        return isOnAnalyzer && probes.Any(probe => IsUpstream(probe.Pin));
    }

    private int? FindFollowedByte(int pixelBytes)
    {
        bool FollowsByte(int at) => Follows(reading => reading.Latched.Pixel[at]);
        bool WasLit(int at) => Ordinary.Any(reading => reading.Latched.Pixel[at] >= LowestTellingCode);

        if (FollowsByte(OwnByte))
        {
            return OwnByte;
        }

        // A pin that is stuck resembles any byte that happens never to change.
        if (MeasuredPeriod is null)
        {
            return null;
        }

        return Enumerable.Range(0, pixelBytes).Where(at => FollowsByte(at) && WasLit(at)).Cast<int?>().FirstOrDefault();
    }

    private List<DutyReading> Read(IEnumerable<LatchedPixel> pixels, DutyMeter meter)
    {
        var readings = new List<DutyReading>();
        foreach (var latched in pixels)
        {
            if (latched.Take.Line(Pin) is { } line && meter.Read(line, latched, Steady(latched)) is { } reading)
            {
                readings.Add(reading);
            }
        }

        // The few periods of one reading say little about the jitter, and may agree by chance.
        var jitters = readings.Select(reading => reading.Jitter).OfType<double>().Order().ToList();
        var usual = jitters.ElementAtOrDefault(jitters.Count / 2);
        return readings.ConvertAll(reading => reading with { UsualJitter = usual });
    }
}
