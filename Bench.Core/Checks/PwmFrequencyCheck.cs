using Bench.Core.Checking;
using Bench.Core.Lines;
using Bench.Core.Measuring;
using Bench.Core.Outputs;
using Bench.Core.Patterns;
using Bench.Core.Records;
using Bench.Core.Signals;

namespace Bench.Core.Checks;

/// <summary>The rate at which an OUT pin switches, as a mean over whole periods.</summary>
internal sealed class PwmFrequencyCheck : ICheck
{
    private const string Id = CheckId.PwmFrequency;

    // Dithering skips whole periods at low codes, and those count for nothing.
    private const double SteadyTolerance = 0.25;

    // Fewer periods may agree by chance, so they are taken to jitter by at least as much as real chips' do.
    private const int FewestToShowJitter = 8;
    private const double UsualJitter = 0.003;

    // As a share of the rate. Even a few periods of a free-running counter give a narrower interval.
    private const double WidestOfOneRate = 0.1;

    public CheckDefinition Definition { get; } =
        new(Id, Units.Hertz)
        {
            Reads = ProbeKind.OutPin,
            Words = new("PWM frequency", "The rate at which an output switches.")
            {
                Above = "switches too fast",
                Below = "switches too slowly",
            },
            Limits = new(Ceiling: 1e7, Floor: 50),
            Plot = new() { Cursors = CursorKind.PwmPeriod, Moment = _ => "The reading starts" },
        };

    public IEnumerable<Round> Rounds(RoundPlanner planner) => LitFrames.HalfOn(planner);

    public IEnumerable<Measurement> Measure(Evidence evidence) =>
        evidence.Pins.Select(pin => Measure(evidence, pin)).Concat(ChipPins.UnprobedRows(evidence, Id));

    private static Measurement Measure(Evidence evidence, OutPin pin)
    {
        var limit = evidence.Setup.LimitFor(Id, Units.Hertz);
        var row = pin.Row(Id).Against(limit);
        if (evidence.PinTrust.DoubtAbout(pin.Pin) is { } doubt)
        {
            return row.NotMeasured(doubt);
        }

        var steady = SteadyPeriods(pin, evidence);
        var undisturbed = Undisturbed(steady, evidence);
        var periods = undisturbed.Count >= FewestToShowJitter ? undisturbed : steady;
        if (pin.MeasuredPeriod is null || periods.Count == 0)
        {
            return row.NotMeasured("The pin showed no steady period. Hold a code near 128 for some periods.");
        }

        if (KeepsTimeWithFrames(pin, evidence))
        {
            return row.NotMeasured(
                "It turns on once for each frame, as it would if each new pixel restarted its counter. "
                    + "Hold a code near 128 for some periods."
            );
        }

        var frequency = Frequency(periods, pin, evidence.Setup.Fixture.Accuracy.ClockError);
        row = row.Judge(frequency, limit, "Hold a code for more periods.") with { Samples = periods.Count };
        var mayBeRestarted = undisturbed.Count == 0 && frequency.Width > WidestOfOneRate * frequency.Value;
        if (row.Verdict == Verdict.Fail && mayBeRestarted)
        {
            return row.Inconclusive(
                "Its periods differ widely, as they would if each frame restarted its counter. "
                    + "Pause for some periods after a frame."
            );
        }

        return row.Verdict == Verdict.Fail ? row with { Excerpt = ExcerptOf(periods[0], pin) } : row;
    }

    /// <summary>Those while a known pixel was held, or else those anywhere that agree with the usual one.</summary>
    private static List<Stretch> SteadyPeriods(OutPin pin, Evidence evidence)
    {
        var held = pin.Ordinary.Select(reading => new Stretch(reading.Latched.Take, pin.Steady(reading.Latched)));
        var whileHeld = PeriodsIn(held, pin, SteadyTolerance).ToList();
        if (whileHeld.Count > 0)
        {
            return whileHeld;
        }

        var wholeTakes = evidence
            .Takes.Where(take => take.IsOrdinary)
            .Select(take => new Stretch(take, take.Capture.Range));
        return [.. PeriodsIn(wholeTakes, pin, UsualPeriod.Agreement)];
    }

    /// <summary>
    /// The periods in which nothing can latch. Some chips start their counter again at each latch, even of the same
    /// pixel, which spoils that period.
    /// </summary>
    private static List<Stretch> Undisturbed(List<Stretch> periods, Evidence evidence)
    {
        var senders = evidence.Lines.ToDictionary(lines => lines.Take, lines => lines.Head);
        return periods.FindAll(period =>
        {
            var sinceLastLatch = period.Range with { Start = period.Range.Start - evidence.Part.Reset };
            return senders.GetValueOrDefault(period.Take)?.IsSilent(sinceLastLatch) == true;
        });
    }

    /// <summary>No pixel was held for a whole period, and the pin's rate may be the sender's and not its own.</summary>
    private static bool KeepsTimeWithFrames(OutPin pin, Evidence evidence)
    {
        if (pin.Ordinary.Any(reading => reading.Periods.Count > 0))
        {
            return false;
        }

        var heads = evidence.Seen.Ordinary.Select(lines => lines.Head).OfType<ProbedLine>();
        var intervals = heads.SelectMany(FrameIntervals).Order().ToList();
        return intervals.Count > 0
            && Math.Abs((intervals[intervals.Count / 2] / pin.Period) - 1) <= UsualPeriod.Agreement;
    }

    private static IEnumerable<Time> FrameIntervals(ProbedLine line)
    {
        var ends = line.Frames.Select(frame => line.Line.Fall(frame.Last));
        return ends.Zip(ends.Skip(1), (earlier, later) => later - earlier);
    }

    private static IEnumerable<Stretch> PeriodsIn(IEnumerable<Stretch> stretches, OutPin pin, double tolerance) =>
        from stretch in stretches
        let channel = pin.In(stretch.Take)
        where channel is not null
        from period in PwmPeriods.In(channel, stretch.Range)
        where Math.Abs((period.Length / pin.Period) - 1) <= tolerance
        select new Stretch(stretch.Take, period);

    private static Estimate Frequency(List<Stretch> periods, OutPin pin, double clockError)
    {
        var mean = periods.Average(period => period.Range.Length.Seconds);
        var spread = Math.Sqrt(periods.Average(period => Math.Pow(period.Range.Length.Seconds - mean, 2)));
        if (periods.Count < FewestToShowJitter)
        {
            spread = Math.Max(spread, UsualJitter * mean);
        }

        var ofJitter = MeanTime.Coverage * spread / Math.Sqrt(periods.Count);

        // Neighbouring periods share an edge, so only the ends of each unbroken run are blurred by sampling.
        var runs = 1 + periods.Zip(periods.Skip(1)).Count(pair => pair.First.Range.End != pair.Second.Range.Start);
        var takes = periods.Select(period => period.Take).Distinct();
        var resolution = takes.Max(take => take.Line(pin.Pin)!.Grid.Resolution);
        var ofSampling = resolution.Seconds * runs / periods.Count;
        return Estimate.Around(1, ((ofSampling + ofJitter) / mean) + clockError).Scaled(1 / mean);
    }

    private static Excerpt ExcerptOf(Stretch period, OutPin pin)
    {
        var range = period.Range;
        var threePeriods = new TimeRange(range.Start - (range.Length / 4), range.End + (range.Length * 2));
        return Excerpts.Of(range.Start, threePeriods, [], period.Take, pin.Pin);
    }

    private sealed record Stretch(Take Take, TimeRange Range);
}
