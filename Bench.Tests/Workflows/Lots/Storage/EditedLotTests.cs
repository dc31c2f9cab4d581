using Bench.Core;
using Bench.Tests.Support;
using Bench.Workflows.Lots.Storage;

namespace Bench.Tests.Workflows.Lots.Storage;

/// <summary>Both samples are rejected lots. Each edit is one that someone who wanted them accepted might try.</summary>
internal sealed class EditedLotTests
{
    private static readonly string[] Samples = ["lot-1", "lot-2"];

    private static readonly TestCaseData[] Edits =
    [
        new("lot.json", "\"outcome\": \"fail\"", "\"outcome\": \"pass\"", "is entered as pass, but its record"),
        new("lot.json", "\"outcome\": \"fail\"", "\"outcome\": \"withdrawn\"", "says fail"),
        new("lot.json", "\"accept\": 1", "\"accept\": 2", "lot.json"),
        new("lot.json", "\"run\": \"0002-R2\"", "\"run\": \"0002-gone\"", "lot.json"),
        new("part.toml", "380 ns", "390 ns", "part.toml: it is missing, or no longer has the hash"),
    ];

    [TestCaseSource(nameof(Edits))]
    public void An_edit_is_refused_and_named(string file, string from, string to, string message)
    {
        foreach (var sample in Samples)
        {
            using var scratch = new Scratch();
            var lot = StoredLotTests.Copy($"Bench.Tests/Samples/{sample}", scratch);
            Edit(Path.Combine(lot, file), from, to);

            var reported = Ledbench.Run("lot", "report", lot);
            var tested = Ledbench.Run("lot", "test", lot, "--serial", "R9");
            var listed = Ledbench.Run("lot", "list", scratch.Folder, "--json");

            Assert.That((reported.Exit, tested.Exit), Is.EqualTo((2, 2)), sample);
            Assert.That(reported.Error, Does.Contain(message), sample);
            Assert.That(listed.Json()["lots"]!.AsArray(), Is.Empty, sample);
            Assert.That(listed.Error, Does.Contain("a lot is left out"), sample);
        }
    }

    [TestCase("\"class\": \"major\"", "\"class\": \"minor\"")]
    [TestCase("\"format\": 2", "\"format\": 1")]
    [TestCase("260 ns", "380 ns")]
    public void So_is_an_edit_of_what_only_the_digest_covers(string from, string to)
    {
        using var scratch = new Scratch();
        var lot = StoredLotTests.Copy("Bench.Tests/Samples/lot-2", scratch);
        Edit(Path.Combine(lot, "lot.json"), from, to);

        Assert.That(LotFolder.Open(lot).Read, Throws.TypeOf<InputException>().With.Message.Contains("digest"));
    }

    [Test]
    public void Other_line_ends_are_no_edit_and_a_changed_record_is_pointed_out()
    {
        using var scratch = new Scratch();
        var lot = StoredLotTests.Copy("Bench.Tests/Samples/lot-2", scratch);
        Edit(Path.Combine(lot, "lot.json"), "\n", "\r\n");
        Edit(Path.Combine(lot, "units/0002-R2/result.json"), "Bay 2", "Bay 3");

        Assert.That(LotFolder.Open(lot).ReadResults().Lost.Select(test => test.Run), Is.EqualTo(new[] { "0002-R2" }));
    }

    [Test]
    public void An_older_copy_of_the_lot_does_not_lose_a_defect_in_silence()
    {
        using var scratch = new Scratch();
        var lot = scratch.PathOf("lot");
        string[] terms = ["--part", "WS2818B", "--size", "2", "--aql", "4.0", "--simulated"];
        Ledbench.Run(["lot", "open", lot, "--supplier", "Acme", "--order", "1", .. terms]);
        var backup = File.ReadAllBytes(Path.Combine(lot, "lot.json"));
        Ledbench.Run("lot", "defect", lot, "--serial", "R1", "--class", "critical", "--what", "exposed conductor");
        File.WriteAllBytes(Path.Combine(lot, "lot.json"), backup);

        var reported = Ledbench.Run("lot", "report", lot);

        using var all = Assert.EnterMultipleScope();
        Assert.That(reported.Exit, Is.EqualTo(2));
        Assert.That(reported.Error, Does.Contain("0001.txt").And.Contain("older copy"));
        Assert.That(File.ReadAllText(Path.Combine(lot, "defects/0001.txt")), Does.Contain("R1: exposed conductor"));
    }

    [Test]
    public void Nobody_signs_for_a_pass_whose_record_is_gone()
    {
        using var scratch = new Scratch();
        var lot = scratch.PathOf("lot");
        string[] terms = ["--part", "WS2818B", "--size", "2", "--aql", "4.0", "--simulated"];
        Ledbench.Run(["lot", "open", lot, "--supplier", "Acme", "--order", "1", .. terms]);
        Ledbench.Run("lot", "test", lot, "--serial", "R1");
        Ledbench.Run("lot", "test", lot, "--serial", "R2");
        Directory.Delete(Path.Combine(lot, "units"), recursive: true);

        var closed = Ledbench.Run("lot", "close", lot);

        Assert.That(closed.Exit, Is.EqualTo(2));
        Assert.That(closed.Error, Does.Contain("passed").And.Contain("is gone"));
    }

    [Test]
    public void A_folder_that_cannot_be_written_is_the_disks_fault_at_once()
    {
        using var scratch = new Scratch();
        var lot = StoredLotTests.Copy("Bench.Tests/Samples/lot-1", scratch);
        Ledbench.Run("lot", "report", lot);

        // Permissions do not stop root, as whom tests often run. A file in the way stops everyone.
        Directory.Delete(Path.Combine(lot, ".locks"), recursive: true);
        File.WriteAllText(Path.Combine(lot, ".locks"), "");
        var tested = Ledbench.Run("lot", "test", lot, "--serial", "R9");
        var reported = Ledbench.Run("lot", "report", lot);

        Assert.That((tested.Exit, reported.Exit), Is.EqualTo((4, 1)));
        Assert.That(tested.Error, Does.Contain("cannot be written").And.Not.Contain("station"));
        Assert.That(reported.Error, Does.Contain("the report is current"));
    }

    [Test]
    public void Only_a_held_lock_is_waited_for_and_the_wait_can_be_cancelled()
    {
        using var scratch = new Scratch();
        using var held = LockFile.TryTake(scratch.PathOf("lock"));
        const int ReadOnlyFileSystem = 30;

        Assert.That(
            () => LockFile.Take(scratch.PathOf("lock"), new CancellationToken(canceled: true)),
            Throws.TypeOf<OperationCanceledException>()
        );
        Assert.That(LockFile.IsBusy(new IOException("", ReadOnlyFileSystem)), Is.False);
    }

    private static void Edit(string path, string from, string to)
    {
        var text = File.ReadAllText(path);
        Assert.That(text, Does.Contain(from));
        File.WriteAllText(path, text.Replace(from, to));
    }
}
