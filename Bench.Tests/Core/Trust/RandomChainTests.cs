using System.Globalization;
using Bench.Core.Records;
using Bench.Tests.Support;

namespace Bench.Tests.Core.Trust;

/// <summary>
/// Random parts, chains, faults, sample rates and clocks. At full depth it gives the rates in docs/uncertainty.md.
/// </summary>
[Parallelizable(ParallelScope.All)]
public class RandomChainTests
{
    private const Imperfect Usual = Imperfect.All;

    // How the comment ends on a bench that cannot show enough for a verdict.
    private const string MayStayOpen = "so it may stay open.";

    private static string RareFolder => Repository.PathOf("Bench.Tests/Core/Trust/Benches");

    private static IEnumerable<string> RareBenches =>
        Directory.GetFiles(RareFolder, "*.toml").Select(path => Path.GetFileName(path)).Order();

    [Test]
    public void A_run_gives_no_false_pass_no_false_fail_and_no_wrong_chip()
    {
        var board = Try(isRun: true, usualChips: 100);
        using (Assert.EnterMultipleScope())
        {
            Assert.That(board.Wrong, Is.Empty);
            Assert.That(board.LeastCoverage, Is.GreaterThanOrEqualTo(0.997));
            Assert.That(board.ShareInDoubt, Is.LessThan(0.01));
            Assert.That(board.WorstTimeWithNoFault, Is.LessThanOrEqualTo(2e-9));

            // A faulty chip's odd pulses move the next chip's times by a few nanoseconds.
            Assert.That(board.WorstTime, Is.LessThanOrEqualTo(5e-9));
        }
    }

    [Test]
    public void A_bare_export_gives_no_false_pass_no_false_fail_and_no_wrong_chip()
    {
        var board = Try(isRun: false, usualChips: 300);
        using (Assert.EnterMultipleScope())
        {
            Assert.That(board.Wrong, Is.Empty);
            Assert.That(board.LeastCoverage, Is.GreaterThanOrEqualTo(0.997));
            Assert.That(board.ShareOnOtherChecks, Is.LessThan(0.01));
        }
    }

    [TestCase("spike-in-one-period.toml")]
    [TestCase("frames-restart-every-period.toml")]
    [TestCase("repeats-restart-every-period.toml")]
    [TestCase("rail-glitches-pair-up.toml")]
    public void A_rare_export_fails_no_good_chip(string name)
    {
        using var bench = new KnownBench(name, File.ReadAllText(Path.Combine(RareFolder, name)));
        var board = new Scoreboard(isRun: false);
        board.Add(bench, bench.Export());
        Assert.That(board.Wrong, Is.Empty);
    }

    [Test]
    public void An_export_of_a_chip_whose_zeros_read_as_ones_fails_that_chip_alone()
    {
        const string Name = "zeros-read-as-ones.toml";
        using var bench = new KnownBench(Name, File.ReadAllText(Path.Combine(RareFolder, Name)));
        var failed = bench.Export().Measurements.Where(row => row.Verdict == Verdict.Fail);
        Assert.That(failed.Select(row => row.Chip.Name).Distinct(), Is.EqualTo(["U5"]));
    }

    /// <summary>Each file in Benches is a bench that is easy to misjudge. Its first lines say why.</summary>
    [TestCaseSource(nameof(RareBenches))]
    public void A_rare_bench_is_judged_rightly(string name)
    {
        var text = File.ReadAllText(Path.Combine(RareFolder, name));
        using var bench = new KnownBench(name, text);
        var board = new Scoreboard(isRun: true);
        board.Add(bench, bench.Run());
        Assert.That(board.Wrong, Is.Empty);
        if (!text.Contains(MayStayOpen, StringComparison.Ordinal))
        {
            Assert.That(board.Weak, Is.Empty);
        }
    }

    /// <summary>
    /// For chasing a misjudged bench. It prints each finding with a fixture that replays it. docs/simulator.md has its
    /// parameters.
    /// </summary>
    [Test]
    [Explicit]
    public void Chosen_seeds_are_judged_rightly()
    {
        var parameters = TestContext.Parameters;
        var ends = parameters
            .Get("seeds", "1-20")
            .Split('-')
            .Select(end => int.Parse(end, CultureInfo.InvariantCulture))
            .ToList();
        var imperfect = Enum.Parse<Imperfect>(parameters.Get("imperfect", "all"), ignoreCase: true);
        var trial = new RandomTrial(IsRun: !parameters.Get("export", false), imperfect)
        {
            ReplayFolder = parameters.Get("keep", Path.Combine(Path.GetTempPath(), "ledbench-benches")),
            Faults = parameters.Get("faults", "").Split('+', StringSplitOptions.RemoveEmptyEntries),
            Report = TestContext.Progress.WriteLine,
        };
        Assert.That(trial.Try(Enumerable.Range(ends[0], ends[^1] - ends[0] + 1)).Wrong.Count, Is.Zero);
    }

    private static Scoreboard Try(bool isRun, int usualChips)
    {
        var seeds = Enumerable.InfiniteSequence(Depth.IsFull ? 100_001 : 1, 1);
        return new RandomTrial(isRun, Usual).Try(seeds, Depth.IsFull ? 10_000 : usualChips);
    }
}
