using Bench.Core.Checking;
using Bench.Core.Checks;
using Bench.Core.Lines;
using Bench.Core.Patterns;
using Bench.Core.Records;
using Bench.Core.SetupFiles;
using Bench.Core.Setups;
using Bench.Core.Signals;
using Bench.Instruments.Running;
using Bench.Instruments.Simulation;
using Bench.Tests.Core.Scoring;
using Bench.Tests.Instruments.Simulation;
using Bench.Tests.Support;
using MathNet.Numerics.Distributions;

namespace Bench.Tests.Core.Checks;

public class OutputCheckTests
{
    private static readonly string[] OutPins = ["U1.OUTR", "U1.OUTG", "U1.OUTB"];

    [TestCase(1)]
    [TestCase(4)]
    public void A_chip_that_ignores_low_bits_fails_gray_levels_through_its_jitter(int bits)
    {
        var row = OneChip("gray-levels", "pwm-jitter = '0.3 %'").Run($"few-levels:U1={bits}").Row("gray-levels");
        Assert.That((row.Verdict, row.Value), Is.EqualTo((Verdict.Fail, bits)));
    }

    [TestCase("at-once")]
    [TestCase("next-period")]
    [TestCase("restarts")]
    public void A_good_chip_passes_however_it_takes_a_new_code(string newCode)
    {
        var imperfect = $"pwm-jitter = '0.3 %'\noutput-rise = '300 ns'\nspikes = '100 %'\nnew-code = '{newCode}'";
        string[] checks = ["gray-levels", "duty", "latch", "color-order", "pwm-frequency"];
        var record = OneChip(string.Join(' ', checks), imperfect).Run();
        Assert.That(
            record.Measurements.Where(row => checks.Contains(row.Check)).Select(row => row.Verdict),
            Has.Exactly(9).Items.And.All.EqualTo(Verdict.Pass)
        );
    }

    [TestCase(0, Verdict.Pass)]
    [TestCase(1, Verdict.Fail)]
    public void Jitter_as_large_as_a_code_decides_nothing_until_the_codes_are_held_for_longer(
        int ignored,
        Verdict verdict
    )
    {
        for (var seed = 0; seed < 5; seed++)
        {
            var brief = Jittery(ignored, periods: 6, seed);
            Assert.That(brief.Scored().Row("U1", "gray-levels").Verdict, Is.EqualTo(Verdict.NotMeasured));
            Assert.That(
                Jittery(ignored, periods: 400, seed).Scored().Row("U1", "gray-levels").Verdict,
                Is.EqualTo(verdict)
            );
        }
    }

    [Test]
    public void A_run_holds_only_the_unclear_bits_again()
    {
        var export = Jittery(ignoredBits: 0, periods: 6, seed: 1);
        var setup = OneChip("gray-levels");
        var bare = setup with { Fixture = new Fixture() };
        var soFar = new Evidence(bare, Takes.Of(export.Capture, bare));
        var planner = new RoundPlanner(setup, new Abilities(new GeneratorLimits()) { Feedback = true }, () => soFar);

        var rounds = new GrayLevelsCheck().Rounds(planner).ToDictionary(round => round.Name);
        var again = rounds["gray-1-2"].Pattern.SkipLast(1).Select(frame => (int)frame.Din[0].Bytes![0]);
        Assert.That(again, Has.Member(64).And.Member(65).And.No.Member(192));
        Assert.That(rounds["gray-1-2"].Pattern[0].Gap, Is.GreaterThan(rounds["gray-1-1"].Pattern[0].Gap * 4));
    }

    [Test]
    public void Codes_that_are_held_for_only_a_period_or_two_fail_no_good_chip()
    {
        for (var gap = 1500; gap < 2600; gap += 100)
        {
            string[] pixels = ["400000a5f5b1", "410000a5f5b1"];
            var pattern = pixels.Select(pixel => Benches.Frame(pixel, gapMicroseconds: gap));
            var export = Export.Of(1, pattern: pattern, pins: ["U1.DIN", "U1.DO", "U1.OUTR"]);
            Assert.That(export.Scored().Row("U1", "gray-levels").Verdict, Is.EqualTo(Verdict.NotMeasured));
        }
    }

    [Test]
    public void A_counter_that_each_frame_restarts_is_not_failed_for_the_senders_rate()
    {
        var settings = SimulationSettings.Read(OneChip("duty", "new-code = 'restarts'").Fixture);
        var pattern = Enumerable
            .Range(0, 30)
            .Select(i => Benches.Frame($"{40 + i:x2}0000a5f5b1", gapMicroseconds: 300));
        var export = Export.Of(1, settings: settings, pattern: pattern, pins: ["U1.DIN", "U1.DO", "U1.OUTR"]);
        var row = export.Scored().Row("U1", "pwm-frequency", "OUTR");
        Assert.That(
            (row.Verdict, row.Reason!.Contains("once for each frame")),
            Is.EqualTo((Verdict.NotMeasured, true))
        );
    }

    [Test]
    public void Codes_that_never_differ_in_one_bit_alone_prove_nothing()
    {
        var row = Lit("40a0ff", "ff40a0").Scored().Row("U1", "gray-levels");
        Assert.That(row.Verdict, Is.EqualTo(Verdict.NotMeasured));
        Assert.That(row.Reason, Does.Contain("such as 64 and 65"));
    }

    [Test]
    public void Inverters_on_all_OUT_pins_are_named_from_a_single_pixel()
    {
        var record = OutPins
            .Aggregate(Lit("31d068"), (export, pin) => export.With(pin, line => line.Inverted()))
            .Scored();
        Assert.That(record.Failures(), Is.Empty);
        Assert.That(record.Problems.Select(problem => problem.Kind), Is.EqualTo(new[] { "inverted-probe" }));
    }

    [TestCase("330us")]
    [TestCase("700us")]
    [TestCase("1500us")]
    public void A_chip_that_resets_late_is_not_failed_for_its_outputs(string reset)
    {
        var record = OneChip("reset duty gray-levels color-order latch", "new-code = 'next-period'")
            .Run($"late-reset:U1={reset}");
        Assert.That(record.Failures(), Is.EqualTo(new[] { "U1 reset" }));
    }

    [Test]
    public void With_no_OUT_pin_probed_the_datasheets_rows_for_them_are_not_measured()
    {
        var record = Export.Of(1).Scored();
        string[] checks = ["duty", "pwm-frequency", "fall-time", "sink-current"];
        Assert.That(checks.Select(check => record.Row("U1", check).Verdict), Is.All.EqualTo(Verdict.NotMeasured));
        Assert.That(record.Row("U1", "fall-time").Max, Is.EqualTo(120e-6));
    }

    [Test]
    public void A_check_that_the_plan_leaves_out_says_so_and_asks_for_no_other_fixture()
    {
        var record = OneChip("pwm-frequency").Run();
        Assert.That(record.Verdict, Is.EqualTo(RunVerdict.Pass));
        Assert.That(
            record.Row("power-on").Reason,
            Does.StartWith("The plan leaves it out").And.Not.Contains("fixture")
        );
    }

    [Test]
    public void A_run_of_the_first_release_is_not_asked_for_checks_that_it_lacked()
    {
        var stored = new SavedRun(Repository.PathOf("Bench.Tests/Samples/run-1"));
        var record = stored.ScoreAgain(plan: PlanFile.Load("quick"));
        var later = record.Measurements.Where(row => row.Check is "gray-levels" or "high-level" or "low-level");
        Assert.That(later.Select(row => row.Required), Is.Not.Empty.And.All.False);
    }

    private static Export Lit(params string[] pixels)
    {
        Burst[] pattern = [.. pixels.Select(pixel => Benches.Frame(pixel + "a5f5b1", gapMicroseconds: 4000))];
        return Export.Of(1, pattern: pattern, pins: ["U1.DIN", "U1.DO", .. OutPins]);
    }

    /// <summary>A pair of codes for each bit, with each edge of OUTR moved by 0.25 % of a period at random.</summary>
    private static Export Jittery(int ignoredBits, int periods, int seed)
    {
        byte[] codes = [64, 65, 66, 68, 72, 80, 96, 128, 192];
        var pattern = codes.Select(code => Benches.Frame($"{code:x2}0000a5f5b1", gapMicroseconds: (periods + 3) * 500));
        var settings = new SimulationSettings { Faults = ignoredBits > 0 ? [$"few-levels:U1={ignoredBits}"] : [] };
        var dice = new Random(seed);
        Time Moved(Time edge) => edge + Time.FromMicroseconds(Normal.Sample(dice, 0, 1.25));

        var export = Export.Of(1, settings: settings, pattern: pattern, pins: ["U1.DIN", "U1.DO", "U1.OUTR"]);
        return export.WithEdges("U1.OUTR", edges => edges.Select(Moved));
    }

    internal static Setup OneChip(string checks, string simulation = "")
    {
        var setup = Runs.Written(
            $"""
            chips = 1
            [probes]
            U1.DIN = "D0"
            U1.DO = "D1"
            U1.OUTR = "D2"
            U1.OUTG = "D3"
            U1.OUTB = "D4"
            [switches]
            power = 0
            [simulation]
            {simulation}
            """,
            "WS2818B"
        );
        return setup with { Plan = setup.Plan with { Checks = checks.Split(' ') } };
    }
}
