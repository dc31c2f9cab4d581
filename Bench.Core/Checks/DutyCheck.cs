using Bench.Core.Checking;
using Bench.Core.Measuring;
using Bench.Core.Outputs;
using Bench.Core.Patterns;
using Bench.Core.Records;

namespace Bench.Core.Checks;

/// <summary>An OUT pin's duty against its chip's code. The value is the worst departure from code/255.</summary>
internal sealed class DutyCheck : ICheck
{
    private const string Id = CheckId.Duty;

    // It keeps each capture to a fraction of a second.
    private const int CodesPerRound = 64;

    // Enough for four bytes to hold different codes, with both ends and the middle among them.
    private const int FewestCodes = 5;

    // An odd step visits every code once, and one near 256 over the golden ratio spreads them evenly on the way.
    private const int CodeStep = 159;

    // A pin that never lights is within 8 points of every low code.
    private const int LeastTellingCode = 64;

    // Half a code. A smaller fall is the jitter of the chip's oscillator.
    private const double Flutter = 0.002;

    // The ends and the middle come first, then the low codes, where genuine chips and clones differ most.
    private static readonly byte[] CodesByInterest =
    [
        .. new byte[] { 255, 0, 128, 64, 192, 32, 8, 16, 96, 160, 224, 4 }
            .Concat(Enumerable.Range(0, 256).Select(i => (byte)(i * CodeStep)))
            .Distinct(),
    ];

    public CheckDefinition Definition { get; } =
        new(Id, Units.Ratio)
        {
            Reads = ProbeKind.OutPin,
            RestsOnThePixel = true,
            Words = new("Duty error", "How far the duty is from code/255 at the worst code, in percentage points.")
            {
                Above = "has the wrong duty",
                AfterValue = "off",
                InPoints = true,
            },
            Limits = new(Ceiling: 1),
            Plot = new() { Cursors = CursorKind.PwmOnTime, Moment = _ => "The reading starts" },
        };

    public IEnumerable<Round> Rounds(RoundPlanner planner) => Sweep(planner);

    /// <summary>
    /// Each byte goes through the codes from a start of its own, so that a pin shows which byte and chip it follows.
    /// </summary>
    public static IEnumerable<Round> Sweep(RoundPlanner planner)
    {
        foreach (var round in LitFrames.HalfOn(planner))
        {
            yield return round;
        }

        var codes = CodesByInterest[..Math.Clamp(planner.Setup.Plan.DutyCodes, FewestCodes, CodesByInterest.Length)];
        foreach (var (batch, lit) in LitFrames.Batches(planner).Index())
        {
            var hold = LitFrames.TimeToRead(planner, planner.Setup.Plan.PwmPeriods);
            var pictures = codes.Select((_, step) => planner.Lighting(lit, at => codes[(step + at) % codes.Length]));
            var frames = pictures.Select(picture => LitFrames.Held(planner.Frame(picture), hold));
            foreach (var (part, pattern) in frames.Chunk(CodesPerRound).Index())
            {
                yield return new Round($"duty-{batch + 1}-{part + 1}", [.. pattern, LitFrames.Off(planner)]);
            }
        }
    }

    public IEnumerable<Measurement> Measure(Evidence evidence) =>
        evidence.Pins.Select(pin => Measure(evidence, pin)).Concat(ChipPins.UnprobedRows(evidence, Id));

    private static Measurement Measure(Evidence evidence, OutPin pin)
    {
        var limit = evidence.Setup.LimitFor(Id, Units.Ratio);
        var row = pin.Row(Id).Against(limit);
        if (evidence.PinTrust.DoubtAbout(pin.Pin) is { } doubt)
        {
            return row.Inconclusive(doubt);
        }

        if (pin.Ordinary.Count == 0)
        {
            return row.NotMeasured(
                "No pixel is known to have reached the chip and been held for two PWM periods. "
                    + "Probe its input in the same capture, and pause after each frame."
            );
        }

        // A pin that follows another byte faithfully fails color-order alone.
        int CodeOf(DutyReading reading) => reading.Latched.Pixel[pin.FollowedByte ?? pin.OwnByte];
        double Departure(DutyReading reading) => Math.Abs(reading.Duty.Value - (CodeOf(reading) / 255.0));

        var codes = pin.Ordinary.GroupBy(CodeOf).OrderBy(code => code.Key).ToList();
        var worst = pin.Ordinary.MaxBy(Departure)!;
        var departure = Estimate.Around(Departure(worst), worst.Duty.Width / 2);
        row = row.Judge(
            departure with
            {
                Low = Math.Max(0, departure.Low),
            },
            limit,
            "Hold each code for more periods, or sample faster."
        ) with
        {
            Samples = pin.Ordinary.Count,
            Points = [.. codes.Select(code => new DutyPoint(code.Key, code.Average(r => r.Duty.Value)))],
        };

        var fault =
            row.Verdict == Verdict.Fail
                ? new Fault(worst, $"At code {CodeOf(worst)} it is on for {Percent(worst)} of the time.")
                : LitAtZero(codes) ?? FallsAsCodeRises(codes);
        if (fault is not null)
        {
            return Blamed(row, fault, pin, evidence);
        }

        if (row.Verdict == Verdict.Pass && codes[^1].Key < LeastTellingCode)
        {
            return row.NotMeasured(
                $"No code of {LeastTellingCode} or more was held, so a pin that never lights would look the same. "
                    + "Send one."
            );
        }

        return row;
    }

    private static Measurement Blamed(Measurement row, Fault fault, OutPin pin, Evidence evidence)
    {
        row = row.Failed(fault.Reason) with { Excerpt = pin.ExcerptOf(fault.Reading.Latched) };
        if (fault.Reading.Latched.Inferred)
        {
            return row.Inconclusive($"{fault.Reason} {ChipPins.InputUnprobed}");
        }

        if (evidence.Stages.Any(stage => stage.Subject == pin.Chip && stage.IsSilent))
        {
            return row.Noting("Its DO is silent too.");
        }

        if (!pin.Switches)
        {
            return row.Noting("The pin never switches, which a loose probe would also cause.");
        }

        return pin.SawOnePixel
            ? row.Noting("With one colour, a wrong byte order could look alike. Send several.")
            : row;
    }

    private static Fault? LitAtZero(List<IGrouping<int, DutyReading>> codes)
    {
        var lit = codes[0].Key == 0 ? codes[0].FirstOrDefault(reading => reading.Duty.Low > 0) : null;
        return lit is null ? null : new Fault(lit, $"At code 0 it is on for {Percent(lit)} of the time.");
    }

    private static Fault? FallsAsCodeRises(List<IGrouping<int, DutyReading>> codes)
    {
        var brightestCode = 0;
        var brightest = 0.0;
        foreach (var code in codes)
        {
            if (code.Average(reading => reading.Duty.High) < brightest - Flutter)
            {
                return new Fault(code.First(), $"Its duty falls as the code rises from {brightestCode} to {code.Key}.");
            }

            var atLeast = code.Average(reading => reading.Duty.Low);
            if (atLeast > brightest)
            {
                brightest = atLeast;
                brightestCode = code.Key;
            }
        }

        return null;
    }

    private static string Percent(DutyReading reading) => Quantity.Format(reading.Duty.Value, Units.Ratio);

    /// <summary>A rule that the pin broke, and the reading that shows it.</summary>
    private sealed record Fault(DutyReading Reading, string Reason);
}
