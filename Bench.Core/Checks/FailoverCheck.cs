using Bench.Core.Chains;
using Bench.Core.Checking;
using Bench.Core.Measuring;
using Bench.Core.Outputs;
using Bench.Core.Parts;
using Bench.Core.Patterns;
using Bench.Core.Records;

namespace Bench.Core.Checks;

/// <summary>
/// With DIN silent a chip skips one pixel of BIN, keeps the next and forwards the rest. No datasheet says how soon it
/// switches or whether it returns, so frames lost in the switch and staying on BIN are facts, not failures.
/// </summary>
internal sealed class FailoverCheck : ICheck
{
    private const string Id = CheckId.Failover;

    // A sender of unknown speed must have sent this many. The slowest Worldsemi chips reported lose five.
    private const int FewestSilentFrames = 20;

    private static readonly Limit NoneWrong = new(
        Units.Count,
        Max: new Bound(0, LimitOrigin.Derived, "With DIN silent, a chip carries on from BIN")
    );

    public CheckDefinition Definition { get; } =
        new(Id, Units.Count)
        {
            Words = new(
                "Failover",
                "With DIN silent, a chip skips one pixel of BIN, keeps the next and forwards the rest."
            )
            {
                Above = "does not fail over to BIN correctly",
                Counts = "wrong bit",
            },
            IsEssential = true,
            Plot = new()
            {
                Cursors = CursorKind.BackupPixels,
                Moment = row => row.Verdict == Verdict.Fail ? null : "DO takes up the data on BIN",
            },
        };

    public IEnumerable<Round> Rounds(RoundPlanner planner) => FailoverRounds.For(planner);

    public IEnumerable<Measurement> Measure(Evidence evidence) =>
        evidence.Stages.Select(stage => Measure(evidence, stage));

    private static Measurement Measure(Evidence evidence, Stage stage)
    {
        var row = stage.HeadRow(Id);
        if (!evidence.Part.HasBackup)
        {
            return row with { Verdict = Verdict.NotApplicable, Reason = $"{evidence.Part.Name} has no BIN." };
        }

        var backupIsProbed = stage.Takes.Any(take => take.Backup is not null);
        row = row.Against(NoneWrong) with { Required = stage.Probed && backupIsProbed && CanSilence(stage, evidence) };
        var outages = Outage.Of(stage);
        if (outages.Count == 0)
        {
            return StuckOnBackup.IfItIgnoresInput(row, stage, evidence.Timing.PixelBits)
                ?? StuckOnBackup.IfItIsAsEarlyAsFromBackup(row, stage, evidence)
                ?? row.NotMeasured(stage.Unseen ?? WhyNoOutage(stage, backupIsProbed));
        }

        if (stage.MisforwardsAnyway && !outages.Exists(outage => outage.Worked))
        {
            return row.NotMeasured(
                $"{stage.Subject} gets data on DIN wrong too, so errors on BIN would say nothing new."
            );
        }

        // Its own errors on DIN would also spoil an outage in which it did all that BIN asks.
        return Judge(
            row,
            stage.MisforwardsAnyway ? outages.FindAll(outage => outage.Worked) : outages,
            stage,
            evidence
        );
    }

    private static bool CanSilence(Stage stage, Evidence evidence)
    {
        var fixture = evidence.Setup.Fixture;
        return stage.Direct
            ? fixture.DrivesBackup && evidence.Journal?.Abilities.Generator.Outputs > 1
            : fixture.InputSwitches.ContainsKey(stage.First);
    }

    private static string WhyNoOutage(Stage stage, bool backupIsProbed)
    {
        if (!backupIsProbed)
        {
            return $"Probe U{stage.First}.BIN, and send frames on it while DIN is silent.";
        }

        var remedy = stage.Direct ? "Drive BIN from a second output." : "Fit a switch before its DIN.";
        return $"Its DIN was never silent while BIN carried a frame. {remedy}";
    }

    private static Measurement Judge(Measurement row, List<Outage> outages, Stage stage, Evidence evidence)
    {
        var pixelBits = evidence.Timing.PixelBits;
        var worked = outages.FindAll(outage => outage.Worked);
        var bad = outages.SelectMany(outage => BadFrames(outage, evidence.Seen.IsRun)).ToList();
        if (bad.Count == 0 && worked.Count == 0)
        {
            return EndedTooSoon(row, outages, evidence.Seen.IsRun);
        }

        // A frame that is bad with no wrong bit has kept a pixel too few.
        var wrong = bad.Sum(frame => frame.Errors.Total > 0 ? frame.Errors.Total : pixelBits);
        var due = outages.SelectMany(outage => outage.Frames).Sum(frame => (long)frame.Due.Count);
        row = row.Judge(Estimate.Exact(wrong), NoneWrong, "") with { Samples = due };
        if (bad is [var firstBad, ..])
        {
            var take = outages.First(outage => outage.Frames.Contains(firstBad)).Take;
            return row.Failed(Describe(firstBad, stage, pixelBits) + IfCutShort(outages)) with
            {
                Excerpt = FailoverTimeline.Of(take, firstBad, pixelBits),
                WrongBits = WrongBitList.Of(bad),
            };
        }

        var first = worked[0];
        row = row with
        {
            Facts = FailoverFacts.Of(stage, worked),
            Excerpt = FailoverTimeline.Of(first.Take, first.Frames[first.FramesLost], pixelBits),
        };
        return StuckOnBackup.IfItPrefersBackup(row, stage, pixelBits)
            ?? StuckOnBackup.IfItIgnoresInput(row, stage, pixelBits)
            ?? StuckOnBackup.IfItNeverLeftBackup(row, stage, worked)
            ?? IfItShowsTheWrongPixel(row, stage, evidence)
            ?? row;
    }

    private static IEnumerable<BurstOutcome> BadFrames(Outage outage, bool isRun)
    {
        if (outage.Worked)
        {
            return outage.Frames.Skip(outage.FramesLost).Where(frame => !outage.IsRight(frame));
        }

        // A good chip may garble the one frame in which it switches.
        if (outage.Garbled is { Count: > 1 } garbled)
        {
            return garbled;
        }

        // Silence proves nothing until a good chip would have ended it.
        var hadTime = isRun ? outage.Wait >= Outage.LongestWait : outage.Frames.Count >= FewestSilentFrames;
        return hadTime ? outage.Frames : [];
    }

    private static Measurement EndedTooSoon(Measurement row, List<Outage> outages, bool isRun)
    {
        var longest = outages.MaxBy(outage => outage.Frames.Count)!;
        var frames = longest.Frames.Count == 1 ? "1 frame" : $"{longest.Frames.Count} frames";
        var seen = $"It had not moved to BIN after {frames} with DIN silent, and a good chip may take longer.";
        return isRun
            ? row.NotMeasured($"{seen} DIN must stay silent for {Outage.LongestWait}.")
            : row.Inconclusive($"{seen} Send {FewestSilentFrames} or more.");
    }

    /// <summary>An export fails a chip after a count of frames, which may pass sooner than a run's wait.</summary>
    private static string IfCutShort(List<Outage> outages)
    {
        var longest = outages.Max(outage => outage.Wait);
        var neverAnswered = outages.TrueForAll(outage => outage.Frames.All(frame => frame.Silent));
        return neverAnswered && longest < Outage.LongestWait
            ? $" That lasted {longest}. Some other makers' chips wait longer: "
                + $"to rule that out, keep DIN silent for {Outage.LongestWait}."
            : "";
    }

    private static string Describe(BurstOutcome frame, Stage stage, int pixelBits)
    {
        if (frame.Silent)
        {
            return $"With DIN silent and data on BIN, {stage.OutputPin} stays silent.";
        }

        if (frame.Errors.Total == 0)
        {
            return "On BIN it does not skip a pixel.";
        }

        var twoPixels = 2 * pixelBits;
        return frame.Errors.Total == frame.Errors.Extra
            ? $"On BIN it takes {twoPixels - frame.Errors.Extra} bits before it forwards, instead of {twoPixels}."
            : "On BIN it does not forward what follows the second pixel.";
    }

    private static Measurement? IfItShowsTheWrongPixel(Measurement row, Stage stage, Evidence evidence)
    {
        foreach (
            var pin in evidence.Pins.Where(pin => pin.Pin.Chip == stage.First && evidence.PinTrust.Trusts(pin.Pin))
        )
        {
            if (ByteToShow(pin) is not { } at)
            {
                continue;
            }

            var onBackup = pin.Readings.Where(reading => reading.Latched.ViaBackup);
            if (onBackup.FirstOrDefault(reading => !OutPin.Resembles(reading, reading.Latched.Pixel[at])) is { } wrong)
            {
                var reason = $"On BIN it forwards correctly, but {pin.Pin.Name} does not show the second pixel.";
                return row.Failed(reason) with { Excerpt = pin.ExcerptOf(wrong.Latched) };
            }
        }

        return null;
    }

    /// <summary>Null for a pin that is wrong on DIN as well, which is left to the duty check.</summary>
    private static int? ByteToShow(OutPin pin)
    {
        var worksButNeverOnInput = pin.MeasuredPeriod is not null && pin.Ordinary.All(each => each.Latched.ViaBackup);
        return pin.FollowedByte ?? (worksButNeverOnInput ? pin.OwnByte : null);
    }
}
