using Bench.Core.Checking;
using Bench.Core.Lines;
using Bench.Core.Outputs;
using Bench.Core.Patterns;
using Bench.Core.Records;
using Bench.Core.Signals;

namespace Bench.Core.Checks;

/// <summary>
/// A chip that has its new pixel keeps showing the old one until the reset. Only a frame that goes on for some PWM
/// periods can show it.
/// </summary>
internal sealed class LatchCheck : ICheck
{
    public const string Id = "latch";

    // A pin may be 8 points, or 20 codes, off its code. That is a quarter of this change, and under the progress below.
    private const int LeastChange = 80;
    private const double ProgressThatShows = 0.3;

    // A bright code that still switches in every period.
    private const byte LitCode = 192;

    // The frame goes on for a period more than a pass needs, and each pixel is held long enough to be read.
    private const double PeriodsOfTail = 2.5;
    private const double PeriodsHeld = 3.1;

    // A chip that latches early may still finish the period that it is in.
    private const double PeriodsToPass = 1.5;

    public CheckDefinition Definition { get; } =
        new(Id, Units.Count)
        {
            Reads = ProbeKind.OutPin,
            RestsOnThePixel = true,
            Words = new("Latch", "Outputs hold until the reset, then change.")
            {
                Above = "does not latch on the reset",
            },
            Plot = new() { Moment = _ => "The frame ends" },
        };

    public IEnumerable<Round> Rounds(RoundPlanner planner)
    {
        foreach (var round in DutyCheck.Sweep(planner))
        {
            yield return round;
        }

        foreach (var (batch, lit) in LitFrames.Batches(planner).Index())
        {
            var period = LitFrames.Period(planner);
            var byteTime = planner.Timing.Cell(false) * 8;
            var tail = Payload.Zeros(1 + (int)(period * PeriodsOfTail / byteTime));
            Burst LongFrame(byte code) => planner.Frame([.. planner.Lighting(lit, _ => code), tail]);

            Burst[] frames = [LitFrames.Off(planner), LongFrame(LitCode), LongFrame(0)];
            var held = frames.Select(frame => LitFrames.Held(frame, period * PeriodsHeld));
            yield return new Round($"latch-{batch + 1}", [.. held]);
        }
    }

    public IEnumerable<Measurement> Measure(Evidence evidence) => ChipPins.Of(evidence).Select(Measure);

    private static Measurement Measure(ChipPins chip)
    {
        var row = chip.Row(Id) with { Required = chip.Pins.Any(pin => pin.CanShow) };
        var trials = chip.Pins.SelectMany(Trials).ToList();
        if (trials.Find(trial => trial.Progress > ProgressThatShows) is { } early)
        {
            var reason = $"{early.Pin.Pin.Name} changes before the frame is over.";
            row = row with { Excerpt = early.Excerpt() };
            return early.Latched.Inferred
                ? row.Inconclusive($"{reason} Its own input is not probed. Probe its DIN.")
                : row.Failed(reason);
        }

        var telling = trials.FindAll(trial => trial.Latched.Pending.Length >= trial.Pin.Period * PeriodsToPass);
        if (telling.Count == 0)
        {
            const string tooShort =
                "No frame that changes a working pin went on for two PWM periods after the chip's own pixel. "
                + "Send a longer one.";
            return row.NotMeasured(chip.Unseen ?? tooShort);
        }

        return row with
        {
            Verdict = Verdict.Pass,
            Samples = telling.Count,
            Excerpt = telling[0].Excerpt(),
        };
    }

    /// <summary>Each change of code that a working pin shows, read in the last period before its frame ends.</summary>
    private static IEnumerable<Trial> Trials(OutPin pin)
    {
        if (pin.FollowedByte is not { } followed || pin.MeasuredPeriod is null)
        {
            yield break;
        }

        foreach (var latched in pin.Ordinary.Select(reading => reading.Latched))
        {
            if (latched.Before is null || latched.Pending.Length < pin.Period)
            {
                continue;
            }

            var old = latched.Before.Pixel[followed];
            var change = latched.Pixel[followed] - old;
            var lastPeriod = latched.Pending with { Start = latched.Pending.End - pin.Period };
            if (Math.Abs(change) >= LeastChange && pin.OnShare(latched.Take, lastPeriod) is { } duty)
            {
                yield return new Trial(pin, latched, ((duty * byte.MaxValue) - old) / change);
            }
        }
    }

    /// <summary><paramref name="Progress"/> is 0 while the pin shows the old code and 1 with the new.</summary>
    private sealed record Trial(OutPin Pin, LatchedPixel Latched, double Progress)
    {
        /// <summary>From before the chip has the new pixel until after the reset, marked at the frame's end.</summary>
        public Excerpt Excerpt() =>
            Excerpts.Of(
                Latched.Pending.End,
                new TimeRange(Latched.Pending.Start - (Pin.Period * 2), Latched.Held.Start + (Pin.Period * 2)),
                [],
                Latched.Take,
                Pin.Pin
            );
    }
}
