using System.Globalization;
using Bench.Core.Records;

namespace Bench.Tests.Core.Trust;

/// <summary>Random parts, chains, faults, sample rates and clocks. LEDBENCH_CHIPS=10000 gives the rates in docs/uncertainty.md.</summary>
public class RandomChainTests
{
    [Test]
    public void A_run_gives_no_false_pass_no_false_fail_and_no_wrong_chip()
    {
        var board = Try(new Scoreboard(isRun: true), usualChips: 100, bench => bench.Run());
        using (Assert.EnterMultipleScope())
        {
            Assert.That(board.Wrong, Is.Empty);
            Assert.That(board.LeastCoverage, Is.GreaterThanOrEqualTo(0.997));
            Assert.That(board.WorstTime, Is.LessThanOrEqualTo(2e-9));
        }
    }

    [Test]
    public void A_bare_export_gives_no_false_pass_no_false_fail_and_no_wrong_chip()
    {
        var board = Try(new Scoreboard(isRun: false), usualChips: 300, bench => bench.Export());
        using (Assert.EnterMultipleScope())
        {
            Assert.That(board.Wrong, Is.Empty);
            Assert.That(board.LeastCoverage, Is.GreaterThanOrEqualTo(0.997));
        }
    }

    private static Scoreboard Try(Scoreboard board, int usualChips, Func<RandomBench, RunRecord> score)
    {
        static int? Setting(string name) => Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;

        for (int seed = Setting("LEDBENCH_FIRST_SEED") ?? 1, chips = 0; chips < (Setting("LEDBENCH_CHIPS") ?? usualChips); seed++)
        {
            using var bench = new RandomBench(seed);
            try
            {
                board.Add(bench, score(bench));
            }
            catch (Exception crash)
            {
                board.Wrong.Add($"crash, {bench.Name}: {crash}");
            }

            chips += bench.Truth.Count;
        }

        TestContext.Out.WriteLine(string.Join('\n', [.. board.Wrong, .. board.Weak, board.ToString()]));
        return board;
    }
}
