using Bench.Core;
using Bench.Core.Checks;
using Bench.Core.Records;
using Bench.Reports.Lots;
using Bench.Tests.Support;
using Bench.Workflows.Lots;
using Bench.Workflows.Lots.Storage;

namespace Bench.Tests.Workflows.Lots.Storage;

/// <summary>
/// Format1 and lot-1 are lots as release 1.0 stored them, and lot-2 is one of format 2, each less its captures and
/// reports. They must never be made again.
/// </summary>
internal sealed class StoredLotTests
{
    [Test]
    public void A_lot_of_format_1_is_read_taken_further_and_reported()
    {
        using var scratch = new Scratch();
        var lot = Copy("Bench.Tests/Workflows/Lots/Storage/Format1", scratch);

        var tested = Ledbench.Run("lot", "test", lot, "--serial", "R4", "--no-html", "--json");

        var results = LotFolder.Open(lot).ReadResults();
        Assert.That(tested.Exit, Is.EqualTo(3), tested.Error);
        Assert.That(
            tested.Json()["units"]!.AsArray().Select(unit => $"{unit!["serial"]} {unit["countsAs"]}"),
            Is.EqualTo(new[] { "R1 good", "R2 withdrawn", "R3 defective", "R4 good" })
        );
        Assert.That(results.Lost, Is.Empty);
        Assert.That(
            results.Counted[^1].Measurements.Single(row => row.Check == FingerprintCheck.Id).Verdict,
            Is.EqualTo(Verdict.Pass)
        );
        Assert.That(
            File.ReadAllText(Path.Combine(lot, "report.html")),
            Does.Contain("clipped on one pixel early").And.Contain("Outer box dented").And.Contain("11 chips")
        );
    }

    [Test]
    public void A_lot_of_format_1_remembers_what_its_units_were_tested_with()
    {
        using var scratch = new Scratch();
        var lot = Copy("Bench.Tests/Samples/lot-1", scratch);

        var looser = Ledbench.Run("lot", "test", lot, "--serial", "R2", "--retest", "hopeful", "--plan", "quick");
        var rescanned = Ledbench.Run("lot", "test", lot, "--serial", "(01)09506000134352(21)A7");
        var resumed = Ledbench.Run("lot", "test", lot, "--serial", "R3", "--fixture", "simulated-reel", "--json");

        Assert.That(looser.Error, Does.Contain("tested to the plan strict.toml"));
        Assert.That(rescanned.Error, Does.Contain("already in the lot"));
        Assert.That($"{resumed.Json()["defective"]} of {resumed.Json()["chips"]} chips", Is.EqualTo("3 of 10 chips"));
    }

    [Test]
    public void A_lot_of_format_1_has_no_rating_in_its_part_and_is_kept_from_harm_all_the_same()
    {
        using var scratch = new Scratch();
        var lot = Copy("Bench.Tests/Samples/lot-1", scratch);
        var reel = File.ReadAllText(Repository.PathOf("fixtures/simulated-reel.toml"));
        var harmful = scratch.Write("harmful.toml", $"supply-voltage = '12 V'\n{reel}");

        var amended = Ledbench.Run("lot", "amend", lot, "--fixture", harmful, "--reason", "a new supply");
        var tested = Ledbench.Run("lot", "test", lot, "--serial", "R3", "--fixture", harmful);

        Assert.That(tested.Exit, Is.EqualTo(2));
        Assert.That(amended.Error + tested.Error, Does.Contain("would harm"));
    }

    [Test]
    public void A_lot_of_format_2_opens_whole_and_keeps_its_digest()
    {
        using var scratch = new Scratch();
        var lot = Copy("Bench.Tests/Samples/lot-2", scratch);

        var reported = Ledbench.Run("lot", "report", lot, "--for-supplier", "--json");

        var results = LotFolder.Open(lot).ReadResults();
        Assert.That(reported.Exit, Is.EqualTo(1), reported.Error);
        Assert.That((results.Lost.Count, results.LostPhotos.Count, results.Lot.Log.Count), Is.EqualTo((0, 0, 7)));
        Assert.That(
            File.ReadAllText(Path.Combine(lot, "supplier.html")),
            Does.Contain("ecb2d7e4867317564de162288feab8f43024f68b82df826b7c3a93dc97669cd2")
        );
        var reopened = Ledbench.Run("lot", "reopen", lot, "--reason", "audit");
        Assert.That(reopened.Exit, Is.EqualTo(1));
        Assert.That(reopened.Out, Does.StartWith("Reopened"));
        Assert.That(Ledbench.Run("lot", "test", lot, "--serial", "R4", "--no-html").Exit, Is.EqualTo(1));
    }

    /// <summary>Returns the copy's path.</summary>
    public static string Copy(string sample, Scratch scratch)
    {
        var stored = Repository.PathOf(sample);
        var lot = scratch.PathOf("lot");
        foreach (var file in Directory.GetFiles(stored, "*", SearchOption.AllDirectories))
        {
            var copy = new FileInfo(Path.Combine(lot, Path.GetRelativePath(stored, file)));
            copy.Directory!.Create();
            File.Copy(file, copy.FullName);
        }

        return lot;
    }
}
