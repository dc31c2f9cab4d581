using Bench.Core.Patterns;
using Bench.Core.Records;
using Bench.Core.Signals;
using Bench.Instruments.Simulation;
using Bench.Tests.Core.Scoring;
using Bench.Tests.Instruments.Simulation;
using Bench.Tests.Support;

namespace Bench.Tests.Core.Checks;

/// <summary>Exports of OUT pins under a controller that repeats its picture, as most do.</summary>
public class StillPictureTests
{
    [Test]
    public void A_picture_that_is_repeated_quickly_fails_no_chip_whose_counter_restarts(
        [Values(300, 350, 420, 500, 650, 800, 1000)] int gap
    )
    {
        var record = Repeated("restarts", gap).Scored();
        Assert.That(record.Failures(), Is.Empty);
        Assert.That(record.Row("U1", "pwm-frequency", "OUTG").Reason, Does.Contain("restarted its counter"));
    }

    [Test]
    public void A_long_dark_start_does_not_hide_that_a_counter_restarts()
    {
        var pattern = Picture("000000", 300, frames: 250).Concat(Picture("4080ff", 300));
        Assert.That(Shown(pattern, "restarts").Scored().Failures(), Is.Empty);
    }

    [Test]
    public void A_counter_that_restarts_excuses_no_bad_chip(
        [Values("stuck-off:U1.OUTG", "early-latch:U1", "wrong-order:U1", "duty-error:U1.OUTG=20%")] string fault,
        [Values(300, 750, 1200)] int gap
    )
    {
        RunVerdict VerdictWith(int morePixels)
        {
            var tail = string.Concat(Enumerable.Repeat("a5f5b1", morePixels));
            var pattern = Picture($"4080ff{tail}", gap, frames: 6).Concat(Picture($"e01080{tail}", gap, frames: 6));
            return Shown(pattern, "restarts", fault).Scored().Verdict;
        }

        Assert.That(VerdictWith(morePixels: 100), Is.EqualTo(RunVerdict.Fail));

        // A frame must outlast a period to show an early latch.
        if (!fault.StartsWith("early", StringComparison.Ordinal))
        {
            Assert.That(VerdictWith(morePixels: 0), Is.Not.EqualTo(RunVerdict.Pass));
        }
    }

    [Test]
    public void A_counter_that_restarts_is_judged_in_the_pauses_of_a_repeated_picture() =>
        Assert.That(Repeated("restarts", 3000).Scored().Row("U1", "duty", "OUTG").Verdict, Is.EqualTo(Verdict.Pass));

    [Test]
    public void A_free_counter_is_judged_whatever_the_rate_of_a_repeated_picture([Range(920, 960, 4)] int gap) =>
        Assert.That(Repeated("at-once", gap).Scored().Row("U1", "duty", "OUTG").Verdict, Is.EqualTo(Verdict.Pass));

    [Test]
    public void Dark_frames_do_not_make_a_free_counter_seem_to_restart([Range(936, 952, 4)] int gap)
    {
        var pattern = Picture("4080ff", gap, frames: 20).Concat(Picture("000000", gap));
        var record = Shown(pattern, "at-once", "duty-error:U1.OUTG=20%").Scored();
        Assert.That(record.Verdict, Is.EqualTo(RunVerdict.Fail));
    }

    [TestCase(1)]
    [TestCase(47)]
    public void A_bit_that_a_stall_leaves_by_itself_is_still_part_of_its_frame(int bitsBeforeTheStall)
    {
        var stall = Time.FromMicroseconds(5);
        IEnumerable<Time> Stalled(List<Time> edges, int bitsKept) =>
            edges.Select(
                (edge, at) => bitsKept + (at / 2 % (48 - bitsKept)) >= bitsBeforeTheStall ? edge + stall : edge
            );

        var record = Shown(Picture("4080ff", 5000), "at-once")
            .WithEdges("U1.DIN", edges => Stalled(edges, bitsKept: 0))
            .WithEdges("U1.DO", edges => Stalled(edges, bitsKept: 24))
            .Scored();
        Assert.That(record.Row("U1", "forwarding").Verdict, Is.EqualTo(Verdict.Pass));
        Assert.That(record.Row("U1", "duty", "OUTG").Verdict, Is.EqualTo(Verdict.Pass));
    }

    [TestCase("wrong-order:U1", "e010a0", "duty")]
    [TestCase("duty-error:U1.OUTG=10%", "5880ff", "color-order")]
    public void A_failure_on_one_colour_names_the_other_fault_that_could_cause_it(
        string fault,
        string pixel,
        string check
    )
    {
        var record = Shown(Picture(pixel, 5000, frames: 1), "at-once", fault).Scored();
        var failed = record.Measurements.First(row => row.Check == check && row.Verdict == Verdict.Fail);
        Assert.That(failed.Reason, Does.Contain("With one colour"));
    }

    private static Export Repeated(string newCode, int gapMicroseconds) =>
        Shown(Picture("4080ff", gapMicroseconds), newCode);

    private static IEnumerable<Burst> Picture(string pixels, int gapMicroseconds, int frames = 30) =>
        Enumerable.Repeat(Benches.Frame($"{pixels}a5f5b1", gapMicroseconds), frames);

    private static Export Shown(IEnumerable<Burst> pattern, string newCode, string? fault = null)
    {
        var faults = fault is null ? "" : $"faults = ['{fault}']";
        var setup = OutputCheckTests.OneChip("duty", $"new-code = '{newCode}'\n{faults}");
        var settings = SimulationSettings.Read(setup.Fixture);
        return Export.Of(
            1,
            settings: settings,
            pattern: pattern,
            pins: ["U1.DIN", "U1.DO", "U1.OUTR", "U1.OUTG", "U1.OUTB"]
        );
    }
}
