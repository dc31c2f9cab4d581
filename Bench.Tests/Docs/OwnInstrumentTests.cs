using Bench.Core;
using Bench.Core.Patterns;
using Bench.Core.Records;
using Bench.Instruments;
using Bench.Instruments.Custom;
using Bench.Tests.Support;

namespace Bench.Tests.Docs;

/// <summary>What docs/api.md promises of a user's own instruments and prompt.</summary>
internal sealed class OwnInstrumentTests
{
    private static readonly Exception[] Failures =
    [
        new InvalidOperationException("lead off"),
        new IOException("lead off"),
        new OperationCanceledException("lead off"),
    ];

    [Test]
    public async Task A_harmful_voltage_is_refused_before_the_supply_is_touched()
    {
        using var scratch = new Scratch();
        var supply = new StandInSupply();
        var bench = new TestBench
        {
            Fixture = scratch.Write("bench.toml", SmallBench.Fixture("24 V")),
            Supply = supply,
        };

        var refusal = await Assert.ThrowsAsync<InputException>(() => bench.RunAsync(scratch.PathOf("run")));

        Assert.That(refusal!.Message, Does.Contain("would harm"));
        Assert.That(supply.Switched, Is.Empty);
    }

    [Test]
    public async Task A_supply_that_reads_back_another_voltage_stays_off([Values(24, 3, double.NaN)] double volts)
    {
        using var scratch = new Scratch();
        var supply = new StandInSupply { ReadsBack = _ => volts };

        var result = await BenchIn(scratch, supply).RunAsync(scratch.PathOf("run"));

        AssertBenchError(result, "Your supply reads back");
        Assert.That(supply.Switched, Is.Not.Empty.And.All.False);
    }

    [TestCaseSource(nameof(Failures))]
    public async Task Any_exception_is_a_bench_error_that_leaves_the_supply_off(Exception failure)
    {
        using var scratch = new Scratch();
        var supply = new StandInSupply();

        var result = await BenchIn(scratch, supply, new StandInMeter(() => throw failure))
            .RunAsync(scratch.PathOf("run"));

        AssertBenchError(result, $"Your meter failed while reading the current. {failure.GetType().Name}: lead off");
        Assert.That(supply.Switched.TakeLast(2), Is.EqualTo([true, false]));
    }

    [Test]
    public async Task A_slow_switching_on_does_not_land_after_the_last_switching_off()
    {
        using var scratch = new Scratch();
        using var stop = new CancellationTokenSource();
        var switchedOn = new TaskCompletionSource();
        async Task SlowlyAsync()
        {
            stop.CancelAfter(TimeSpan.Zero);
            await Task.Delay(TimeSpan.FromMilliseconds(300), CancellationToken.None);
            switchedOn.SetResult();
        }

        var supply = new StandInSupply { SwitchingOn = SlowlyAsync };

        var result = await BenchIn(scratch, supply).RunAsync(scratch.PathOf("run"), stop.Token);

        await switchedOn.Task;
        Assert.That(result.Verdict, Is.EqualTo(RunVerdict.Error));
        Assert.That(() => supply.Switched.ToArray().TakeLast(2), Is.EqualTo([true, false]).After(10_000, 50));
    }

    [Test]
    public async Task A_supply_that_answers_too_late_is_given_up_on()
    {
        using var scratch = new Scratch();
        var supply = new StandInSupply { SwitchingOn = () => Task.Delay(TimeSpan.FromSeconds(11)) };

        var result = await BenchIn(scratch, supply).RunAsync(scratch.PathOf("run"));

        AssertBenchError(result, "Your supply took more than 10 s");
        Assert.That(() => supply.Switched.ToArray().TakeLast(2), Is.EqualTo([true, false]).After(10_000, 50));
    }

    [Test]
    public async Task An_analyzer_s_files_give_the_rows_that_the_fixture_s_own_would()
    {
        using var scratch = new Scratch();
        var first = await BenchIn(scratch).RunAsync(scratch.PathOf("first"));
        var analyzer = new StandInAnalyzer(path =>
            File.Copy(scratch.PathOf($"first/captures/{Path.GetFileName(path)}"), path)
        );

        var second = await BenchIn(scratch, analyzer: analyzer).RunAsync(scratch.PathOf("second"));

        using var all = Assert.EnterMultipleScope();
        Assert.That(second.Verdict, Is.EqualTo(RunVerdict.Pass), string.Join('\n', second.Problems));
        Assert.That(second.Row("U1", "delay").Value, Is.EqualTo(first.Row("U1", "delay").Value));
        Assert.That(analyzer.Channels, Is.EqualTo(["D0", "D1"]));
        Assert.That(analyzer.Aborted, Is.False);
        Assert.That(second.Record.Bench.Instruments, Does.Contain(new InstrumentFacts("analyzer", analyzer.Identity)));
    }

    [Test]
    public async Task A_capture_that_loses_samples_is_aborted_and_tried_twice_more()
    {
        using var scratch = new Scratch();
        var tries = 0;
        var analyzer = new StandInAnalyzer(_ => throw new EndOfStreamException($"overrun {++tries}"));

        var result = await BenchIn(scratch, analyzer: analyzer).RunAsync(scratch.PathOf("run"));

        AssertBenchError(result, "overrun 3");
        Assert.That(analyzer.Aborted);
    }

    [TestCase("yes", RunVerdict.Pass)]
    [TestCase("no", RunVerdict.Fail)]
    [TestCase("Yes!", RunVerdict.Error)]
    public async Task Only_a_stated_choice_judges_a_unit_and_a_broken_display_spoils_nothing(
        string answer,
        RunVerdict verdict
    )
    {
        using var scratch = new Scratch();
        var window = new StandInWindow(answer);
        var bench = new TestBench
        {
            Fixture = "simulated-reel",
            Plan = scratch.Write("plan.toml", "format = 1\nlook-at-colors = true\nchecks = [\"visual\"]"),
            Prompt = window,
            Progress = window,
        };

        var result = await bench.RunAsync(scratch.PathOf("run"));

        Assert.That(result.Verdict, Is.EqualTo(verdict));
    }

    private static TestBench BenchIn(
        Scratch scratch,
        ICustomSupply? supply = null,
        ICustomMeter? meter = null,
        ICustomAnalyzer? analyzer = null
    ) =>
        new()
        {
            Fixture = scratch.Write("bench.toml", SmallBench.Fixture()),
            Plan = scratch.Write("plan.toml", SmallBench.Plan),
            Supply = supply,
            Meter = meter,
            Analyzer = analyzer,
        };

    private static void AssertBenchError(RunResult result, string cause)
    {
        Assert.That(result.Verdict, Is.EqualTo(RunVerdict.Error));
        Assert.That(result.Problems, Has.Some.Contains(cause));
    }
}
