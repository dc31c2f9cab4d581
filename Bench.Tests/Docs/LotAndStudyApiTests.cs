using Bench.Core;
using Bench.Core.Records;
using Bench.Instruments;
using Bench.Tests.Support;
using Bench.Workflows;

namespace Bench.Tests.Docs;

/// <summary>What docs/api.md promises of lots and studies beyond its examples.</summary>
internal sealed class LotAndStudyApiTests
{
    // A sample of two, of which one defective unit rejects the lot.
    private static readonly Delivery EightReels = new()
    {
        Supplier = "Acme",
        Order = "PO-1",
        Size = 8,
        Aql = 6.5,
    };

    [Test]
    public async Task A_second_shift_resumes_a_lot_under_its_rules_and_rejects_it()
    {
        using var scratch = new Scratch();
        var folder = scratch.PathOf("lots/acme");
        var bench = new TestBench { Fixture = "simulated-reel", Plan = scratch.Write("plan.toml", SmallBench.Plan) };
        await using (var morning = LotInspection.Open(folder, EightReels, "early shift", bench))
        {
            await morning.TestAsync("R-1");
            Assert.That(() => morning.Close(), Throws.TypeOf<InputException>().With.Message.Contains("not decided"));
        }

        Assert.Throws<InputException>(() => LotInspection.Resume(folder, "late", new TestBench { Part = "WS2811" }));
        await using var evening = LotInspection.Resume(folder, "late shift", new TestBench());
        await Assert.ThrowsAsync<InputException>(() => evening.TestAsync("R-1"));
        var retest = await evening.TestAsync("R-1", "the clip was loose");
        var before = evening.Read();
        evening.RecordDefect("R-2", DefectSeverity.Major, "crushed");
        var closed = evening.Close();

        using var all = Assert.EnterMultipleScope();
        Assert.That(retest.Verdict, Is.EqualTo(RunVerdict.Pass));
        Assert.That((before.Decision, before.Good, before.Untested), Is.EqualTo((LotDecision.Undecided, 1, 1)));
        Assert.That((closed.Decision, closed.Defective, closed.IsClosed), Is.EqualTo((LotDecision.Rejected, 1, true)));
        Assert.That(Path.Combine(folder, "supplier.html"), Does.Exist);
    }

    [Test]
    public async Task A_caller_s_prompt_gets_each_instruction_and_its_failure_is_the_bench_s()
    {
        var window = new StandInWindow("yes");
        await new CallersPrompt(window).ConfirmAsync("Clip on R-1.", CancellationToken.None);
        Assert.That(window.Instructions, Is.EqualTo(["Clip on R-1."]));

        var closed = new CallersPrompt(new StandInWindow("yes") { IsClosed = true });
        await Assert.ThrowsAsync<BenchException>(() => closed.ConfirmAsync("Clip on R-2.", CancellationToken.None));
    }

    [Test]
    public async Task A_failure_of_the_user_s_supply_leaves_a_unit_unsettled()
    {
        using var scratch = new Scratch();
        var supply = new StandInSupply { ReadsBack = _ => throw new TimeoutException() };
        var bench = BenchIn(scratch, supply);
        await using var lot = LotInspection.Open(scratch.PathOf("lots/acme"), EightReels, "inspector", bench);

        var result = await lot.TestAsync("R-1");

        Assert.That(result.Verdict, Is.EqualTo(RunVerdict.Error));
        Assert.That(lot.Read().Unsettled, Is.EqualTo(["R-1"]));
    }

    [Test]
    public async Task A_study_that_the_user_s_supply_broke_off_says_why_and_goes_on_from_there()
    {
        using var scratch = new Scratch();
        var folder = scratch.PathOf("study");
        var supply = new StandInSupply { ReadsBack = volts => Math.Max(volts, 5) };
        var study = new CornerStudy { Serials = ["B-1"], Supplies = [5, 4.5] };

        var broken = await study.RunAsync(folder, BenchIn(scratch, supply));
        supply.ReadsBack = volts => volts;
        var whole = await new CornerStudy().RunAsync(folder, new TestBench { Supply = supply });

        using var all = Assert.EnterMultipleScope();
        Assert.That((broken.Verdict, broken.IsComplete), Is.EqualTo((RunVerdict.Inconclusive, false)));
        Assert.That(broken.Problems, Has.Some.StartsWith("B-1 at 4.5 V: Your supply reads back"));
        Assert.That((whole.Verdict, whole.Problems.Count), Is.EqualTo((RunVerdict.Pass, 0)));
        Assert.That(whole.Runs.Select(run => run.Supply), Is.EqualTo([5, 4.5]));
        Assert.That(whole.Runs[0].Result.Started, Is.EqualTo(broken.Runs[0].Result.Started));
    }

    [Test]
    public async Task Neither_a_lot_nor_a_study_is_simulated_for_want_of_a_fixture()
    {
        using var scratch = new Scratch();
        var bench = new TestBench { Part = "WS2818B" };
        var study = new CornerStudy { Serials = ["B-1"] };

        Assert.Throws<InputException>(() => LotInspection.Open(scratch.PathOf("lot"), EightReels, "inspector", bench));
        await Assert.ThrowsAsync<InputException>(() => study.RunAsync(scratch.PathOf("study"), bench));
        Assert.That(Directory.GetFileSystemEntries(scratch.Folder), Is.Empty);
    }

    private static TestBench BenchIn(Scratch scratch, StandInSupply supply) =>
        new()
        {
            Fixture = scratch.Write("bench.toml", SmallBench.Fixture()),
            Plan = scratch.Write("plan.toml", SmallBench.Plan),
            Supply = supply,
        };
}
