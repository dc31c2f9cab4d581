using System.Diagnostics;
using Bench.Tests.Support;

namespace Bench.Tests.Cli.Lots;

/// <summary>The example lots: 400 reels at AQL 1.0, of which 50 are tested.</summary>
internal sealed class FourHundredReelsTests
{
    [TestCase("one-bad-reel.csv", "accepted", new[] { "R-049" })]
    [TestCase("two-bad-reels.csv", "rejected", new[] { "R-049", "R-286" })]
    public void A_lot_that_is_killed_half_way_ends_with_nothing_lost_or_tested_twice(string list, string disposition, string[] defective)
    {
        using var lot = new TrialLot("--part WS2812B-V5 --size 400 --aql 1.0 --simulated");
        var plan = lot.Scratch.Write("plan.toml", "checks = [\"count\", \"led-current\"]");
        string[] command = ["lot", "test", lot.Path, "--serials", Repository.PathOf($"fixtures/lots/{list}"), "--plan", plan, "--no-html"];

        using (var process = Process.Start(new ProcessStartInfo("dotnet", [Ledbench.Assembly, .. command]) { RedirectStandardOutput = true })!)
        {
            while (process.StandardOutput.ReadLine() is { } line && !line.Contains("25 to test"))
            {
                TestContext.Out.WriteLine(line);
            }

            process.Kill();
            process.WaitForExit();
        }

        var finished = lot.Entries.Where(entry => entry.Outcome != Bench.Core.Lots.Outcome.Unfinished).ToList();
        Assert.That(finished, Has.Count.InRange(25, 49));

        var resumed = Ledbench.Run([.. command, "--json"]);

        var units = resumed.Json()["units"]!.AsArray().ToLookup(unit => (string?)unit!["countsAs"], unit => (string?)unit!["serial"]);
        Assert.That((string?)resumed.Json()["disposition"], Is.EqualTo(disposition));
        Assert.That(units["defective"], Is.EqualTo(defective));
        Assert.That(units["good"], Has.Exactly(50 - defective.Length).Items);
        Assert.That(lot.Entries.Take(finished.Count), Is.EqualTo(finished));
        Assert.That(lot.Entries, Has.Count.InRange(50, 51));
    }
}
