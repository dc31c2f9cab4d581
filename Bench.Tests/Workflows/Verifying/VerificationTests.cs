using System.Text.Json.Nodes;
using Bench.Reports;
using Bench.Tests.Support;

namespace Bench.Tests.Workflows.Verifying;

/// <summary>A failing run, and what each command makes of it once someone has been at its folder.</summary>
internal sealed class VerificationTests
{
    private Scratch original;
    private Scratch scratch;
    private string run;

    [OneTimeSetUp]
    public void MakeTheRun()
    {
        original = new Scratch();
        var plan = original.Write("plan.toml", "checks = ['delay']");
        var outcome = Ledbench.Run(
            "run",
            "--plan",
            plan,
            "--fault",
            "slow-chip:U2",
            "--results",
            original.PathOf("results")
        );
        Assert.That(outcome.Exit, Is.EqualTo(1));
    }

    [OneTimeTearDown]
    public void CleanTheOriginal() => original.Dispose();

    [SetUp]
    public void CopyIt()
    {
        scratch = new Scratch();
        run = scratch.CopyOf(Directory.GetDirectories(original.PathOf("results")).Single(), "run");
    }

    [TearDown]
    public void Clean() => scratch.Dispose();

    [Test]
    public void A_run_that_was_moved_is_intact_and_has_the_digest_of_its_report()
    {
        var outcome = Ledbench.Run("verify", scratch.Folder, "--json");

        var digest = (string)outcome.Json()["folders"]![0]!["digest"]!;
        using var all = Assert.EnterMultipleScope();
        Assert.That(outcome.Exit, Is.Zero, outcome.Out);
        Assert.That(Read("report.html"), Does.Contain(digest));
        Assert.That(Read("checksums.sha256"), Is.EqualTo($"{digest}  result.json\n"));
    }

    [Test]
    public void A_list_of_checksums_that_is_gone_is_no_excuse()
    {
        File.Delete(PathOf("checksums.sha256"));

        using var all = Assert.EnterMultipleScope();
        Assert.That(
            Ledbench.Run("verify", run),
            Has.Property("Exit").EqualTo(1).And.Property("Out").Contains("is gone")
        );
        Assert.That(Ledbench.Run("report", run).Error, Does.Contain("nothing vouches for result.json"));
    }

    [Test]
    public void An_edited_table_under_a_built_in_name_is_pointed_out()
    {
        var edited = scratch.Write("mine.toml", Read("setup/part.toml").Replace("\"300 ns\"", "\"400 ns\""));

        var scored = Ledbench.Run("score", run, "--part", edited, "--no-html", "--out", scratch.PathOf("again"));

        Assert.That(scored.Error, Does.Contain("limits on delay").And.Contain("built-in table"));
    }

    [Test]
    public void A_folder_that_is_named_for_its_run_has_the_runs_id() =>
        Assert.That(original.PathOf($"results/{JsonNode.Parse(Read("result.json"))!["id"]}"), Does.Exist);

    [TestCase("Samples/run-1")]
    [TestCase("Samples/nightly-1")]
    [TestCase("Samples/study-1")]
    [TestCase("Workflows/Lots/Storage/Format1")]
    public void What_was_stored_in_format_1_is_intact(string sample)
    {
        var outcome = Ledbench.Run("verify", Repository.PathOf($"Bench.Tests/{sample}"));

        Assert.That(outcome.Exit, Is.Zero, outcome.Out);
    }

    [Test]
    public void An_edited_limit_is_not_scored_as_the_datasheets()
    {
        Edit("setup/part.toml", "300 ns", "400 ns");

        var scored = Ledbench.Run("score", run, "--out", scratch.PathOf("again"));

        using var all = Assert.EnterMultipleScope();
        Assert.That(scored.Exit, Is.EqualTo(2));
        Assert.That(scored.Error, Does.Contain("setup/part.toml has changed"));
        Assert.That(
            Ledbench.Run("score", run, "--part", "WS2818B", "--no-html", "--out", scratch.PathOf("again")).Exit,
            Is.EqualTo(1)
        );
    }

    [TestCase(false, "its rows give fail")]
    [TestCase(true, "U2 delay passes, but its value is outside")]
    public void An_edited_verdict_is_refused_even_with_no_checksum(bool rowToo, string message)
    {
        File.Delete(PathOf("checksums.sha256"));
        Edit("result.json", rowToo ? "\"verdict\": \"fail\"" : "\n  \"verdict\": \"fail\"", "\"verdict\": \"pass\"");

        Outcome[] outcomes =
        [
            Ledbench.Run("report", run),
            Ledbench.Run("compare", run, run),
            Ledbench.Run("baseline", "promote", run, "golden", "--force", "--results", scratch.Folder),
        ];

        using var all = Assert.EnterMultipleScope();
        Assert.That(outcomes.Select(outcome => outcome.Exit), Is.All.EqualTo(2));
        Assert.That(outcomes.Select(outcome => outcome.Error), Is.All.Contains(message));
        Assert.That(Ledbench.Run("history", "--results", scratch.Folder).Out, Does.Contain("No run matches"));
        Assert.That(Ledbench.Run("verify", run).Exit, Is.EqualTo(1));
    }

    [TestCase("result.json", "\"simulated\": true", "\"simulated\": false")]
    [TestCase("journal.json", "\"simulated\": true", "\"simulated\": false")]
    [TestCase("setup/plan.toml", "delay", "duty")]
    [TestCase("setup/fixture.toml", "Three", "Four")]
    public void Any_other_edit_is_a_warning_wherever_the_run_is_opened(string file, string from, string to)
    {
        Edit(file, from, to);
        var warning = $"{file} has changed";

        using var all = Assert.EnterMultipleScope();
        Assert.That(Ledbench.Run("verify", run), Has.Property("Exit").EqualTo(1).And.Property("Out").Contains(warning));
        Assert.That(Ledbench.Run("report", run).Error, Does.Contain(warning));
        Assert.That(Read("report.html"), Does.Contain(warning));
        Assert.That(
            Ledbench.Run("score", run, "--no-html", "--out", scratch.PathOf("again")).Error,
            Does.Contain(warning)
        );
        Assert.That(
            Ledbench.Run("baseline", "promote", run, "a", "--force", "--results", scratch.Folder).Error,
            Does.Contain(warning)
        );
        Assert.That(ResultFolder.Load(run).Warnings, Has.Some.Contains(warning));
    }

    [Test]
    public void The_history_warns_of_an_edited_record_every_time()
    {
        Edit("result.json", "\"simulated\": true", "\"simulated\": false");

        var errors = Enumerable.Range(0, 2).Select(_ => Ledbench.Run("history", "--results", scratch.Folder).Error);

        Assert.That(errors, Is.All.Contains("result.json has changed"));
    }

    [Test]
    public void Deleting_the_checksum_does_not_hide_an_edit_from_the_reports_digest()
    {
        File.Delete(PathOf("checksums.sha256"));
        Edit("result.json", "\"simulated\": true", "\"simulated\": false");

        Assert.That(
            Ledbench.Run("verify", run).Out,
            Does.Contain("report.html was drawn from another").And.Contain("summary.md was")
        );
    }

    [Test]
    public void Captures_that_were_pruned_are_no_fault_and_lost_ones_are()
    {
        var lost = scratch.CopyOf(run, "lost");
        Directory.Delete(Path.Combine(lost, "captures"), recursive: true);
        Ledbench.Run("prune", "--older-than", "2999-01-01", "--results", run);

        using var all = Assert.EnterMultipleScope();
        Assert.That(Ledbench.Run("verify", run), Has.Property("Exit").Zero.And.Property("Out").Contains("pruned"));
        Assert.That(
            Ledbench.Run("verify", lost),
            Has.Property("Exit").EqualTo(1).And.Property("Out").Contains("is gone")
        );
    }

    [Test]
    public void A_changed_capture_of_one_unit_shows_in_its_lot()
    {
        var lot = scratch.PathOf("lots/L1");
        Ledbench.Run(
            "lot",
            "open",
            lot,
            "--part",
            "WS2818B",
            "--size",
            "8",
            "--aql",
            "6.5",
            "--supplier",
            "Acme",
            "--order",
            "1",
            "--simulated"
        );
        var tested = Ledbench.Run(
            "lot",
            "test",
            lot,
            "--serial",
            "R1",
            "--fixture",
            "simulated",
            "--plan",
            original.PathOf("plan.toml")
        );
        var before = Ledbench.Run("verify", lot, "--json");
        Assert.That(before.Exit, Is.Zero, tested.Error + before.Error + before.Out);

        File.AppendAllText(Directory.GetFiles(lot, "*.sr", SearchOption.AllDirectories)[0], "x");

        using var all = Assert.EnterMultipleScope();
        Assert.That(
            File.ReadAllText(Path.Combine(lot, "report.html")),
            Does.Contain((string)before.Json()["folders"]![0]!["digest"]!)
        );
        Assert.That(Ledbench.Run("verify", lot).Out, Does.StartWith("CHANGED  lot").And.Contain("0001-R1"));
    }

    [Test]
    public void A_study_has_the_digest_of_its_report_until_a_record_is_edited()
    {
        var study = scratch.CopyOf(Repository.PathOf("Bench.Tests/Samples/study-1"), "study");
        Ledbench.Run("study", "report", study);
        var digest = (string)Ledbench.Run("verify", study, "--json").Json()["folders"]!.AsArray().Single()!["digest"]!;

        File.AppendAllText(Directory.GetFiles(study, "result.json", SearchOption.AllDirectories)[0], " ");

        using var all = Assert.EnterMultipleScope();
        Assert.That(File.ReadAllText(Path.Combine(study, "report.html")), Does.Contain(digest));
        Assert.That(Ledbench.Run("verify", study).Out, Does.StartWith("CHANGED  study").And.Contain("has changed"));
    }

    [TestCase("report", "evidence")]
    [TestCase("score", "captures")]
    [TestCase("score", "setup")]
    [Platform(Exclude = "Win")]
    public void Nothing_goes_through_a_link(string command, string name)
    {
        var outside = scratch.PathOf("outside");
        Directory.Move(PathOf(name), outside);
        Directory.CreateSymbolicLink(PathOf(name), outside);
        var written = Directory.GetFiles(outside).Select(File.GetLastWriteTimeUtc).ToList();

        var outcome = Ledbench.Run([
            command,
            run,
            .. command == "score" ? ["--out", scratch.PathOf("again")] : Array.Empty<string>(),
        ]);

        using var all = Assert.EnterMultipleScope();
        Assert.That(outcome.Exit, Is.EqualTo(2));
        Assert.That(outcome.Error, Does.Contain("link"));
        Assert.That(Directory.GetFiles(outside).Select(File.GetLastWriteTimeUtc), Is.EqualTo(written));
    }

    private string PathOf(string name) => Path.Combine(run, name);

    private string Read(string name) => File.ReadAllText(PathOf(name));

    private void Edit(string name, string from, string to)
    {
        Assert.That(Read(name), Does.Contain(from));
        File.WriteAllText(PathOf(name), Read(name).Replace(from, to));
    }
}
