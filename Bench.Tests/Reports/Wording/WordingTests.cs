using Bench.Core;
using Bench.Core.Records;
using Bench.Reports.Wording;

namespace Bench.Tests.Reports.Wording;

[SetCulture("fr-FR")]
internal sealed class WordingTests
{
    [TestCase(322e-9, "U2 is too slow: 322 ± 6 ns, limit 300 ns")]
    [TestCase(40e-9, "U2 is implausibly fast: 40 ± 6 ns, limit 100 ns")]
    [TestCase(298e-9, "U2 is inconclusive on delay: 298 ± 6 ns, limit 100 to 300 ns")]
    public void A_sentence_names_the_chip_the_fault_and_the_limit(double delay, string sentence) =>
        Assert.That(RowText.Sentence(MadeUpRuns.Delay(2, delay)), Is.EqualTo(sentence));

    [Test]
    public void A_mean_inside_its_limits_is_not_called_too_large() =>
        Assert.That(RowText.Sentence(MadeUpRuns.Delay(2, 200e-9) with { Verdict = Verdict.Fail }), Does.Not.Contain("too slow"));

    [TestCase(290e-6, 300e-6, "290 to 300 µs")]
    [TestCase(900e-6, 1.5e-3, "900 µs to 1.5 ms")]
    [TestCase(400e-6, null, "at least 400 µs")]
    public void A_bracket_is_shown_by_its_ends(double low, double? high, string text) =>
        Assert.That(RowText.Value(new Measurement("U1", CheckId.Reset) { Unit = Units.Seconds, Value = low, Low = low, High = high }), Is.EqualTo(text));

    [Test]
    public void A_failure_says_which_revision_would_pass() =>
        Assert.That(RowText.Explanation(MadeUpRuns.Delay(1, 322e-9) with { PassesAs = ["WS2818B@V1.5"] }), Is.EqualTo("It would pass as WS2818B@V1.5."));

    [Test]
    public void Every_check_has_its_own_words() =>
        Assert.That(CheckId.All.Select(id => CheckText.Of(id).Meaning), Has.None.Empty.And.Unique);

    [Test]
    public void The_headline_says_why_a_run_does_not_pass()
    {
        var missing = new Measurement("U1", CheckId.Reset) { Verdict = Verdict.NotMeasured };

        Assert.That(RunText.Headline(MadeUpRuns.Passing), Is.EqualTo("All 3 chips pass every check that was measured"));
        Assert.That(RunText.Headline(MadeUpRuns.Of(1, missing)), Is.EqualTo("Nothing could be judged against a limit"));
        Assert.That(RunText.Headline(MadeUpRuns.Of(1, missing with { Required = true })), Is.EqualTo("U1 was not measured for reset, which the plan requires"));
    }
}
