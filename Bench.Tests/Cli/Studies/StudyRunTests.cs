using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Bench.Tests.Support;
using Bench.Workflows.Studies;

namespace Bench.Tests.Cli.Studies;

internal sealed class StudyRunTests
{
    [Test]
    public void A_fault_at_one_corner_is_found_there_and_every_link_leads_to_a_run()
    {
        using var bench = new StudyBench();
        var list = bench.Scratch.Write("units.csv", "serial,fault\n<b>A</b>,\n=B,slow-chip@hot-low\n");

        var outcome = bench.Run("--serials", list, "--supply", "4.5,5", "--temperature", "-20,70", "--json");

        Assert.That(outcome.Exit, Is.EqualTo(1), outcome.Error);
        var finding = outcome.Json()["findings"]!.AsArray().Single()!;
        Assert.That(
            $"{finding["serial"]} {finding["check"]} {finding["condition"]!.ToJsonString()}",
            Is.EqualTo("""=B delay {"supply":4.5,"temperature":70}""")
        );
        Assert.That(
            bench.Row(0, "delay")["condition"]!.ToJsonString(),
            Is.EqualTo("""{"supply":4.5,"temperature":-20}""")
        );
        Assert.That(bench.Text("study.csv"), Does.Match(@"'=B""?,4\.5,70,.*,U1,delay,,fail,"));
        Assert.That(bench.Text("runs/00007--B/report.html"), Does.Contain("at <b>4.5 V, 70 °C</b>"));

        var page = bench.Text("report.html");
        Assert.That(
            page,
            Does.Contain("At 4.5 V, 70 °C, =B is too slow").And.Contain("Input capacitance").And.Not.Contain("<b>A</b>")
        );
        var links = Regex.Matches(page, "href=\"(runs/[^\"#]*)").Select(link => link.Groups[1].Value).Distinct();
        Assert.That(
            links.Select(link => Path.Combine(bench.Folder, link)).ToList(),
            Has.Count.EqualTo(8).And.All.Exist
        );
    }

    [TestCase("", "info", "fail", 0)]
    [TestCase("[limits]\ndelay = { max = '300 ns' }", "fail", null, 1)]
    public void Outside_the_datasheets_conditions_only_a_house_limit_is_judged(
        string limits,
        string verdict,
        string? wouldBe,
        int exit
    )
    {
        using var bench = new StudyBench();

        var outcome = bench.Run(
            "--units",
            "1",
            "--temperature",
            "85",
            "--fault",
            "slow-chip",
            "--plan",
            bench.Plan(more: limits)
        );

        var row = bench.Row(0, "delay");
        Assert.That(
            ((string?)row["verdict"], (string?)row["wouldBe"], outcome.Exit),
            Is.EqualTo((verdict, wouldBe, exit))
        );
        Assert.That(outcome.Out.Contains("1 row there would fail"), Is.EqualTo(wouldBe is not null));
    }

    [Test]
    public void A_table_for_25_degrees_holds_in_any_room_and_a_dead_chip_fails_wherever_it_is_rated()
    {
        using var bench = new StudyBench();

        bench.Run("--part", "WS2814B", "--units", "1", "--temperature", "21,50,70", "--fault", "dead-chip@hot");

        string?[] verdicts =
        [
            (string?)bench.Row(0, "delay")["verdict"],
            (string?)bench.Row(1, "delay")["verdict"],
            (string?)bench.Row(2, "forwarding")["verdict"],
        ];
        Assert.That(verdicts, Is.EqualTo(new[] { "pass", "info", "fail" }));
    }

    [TestCase("--units 1 --supply 5.5", "5.3 V at most")]
    [TestCase("--units 1 --supply 3", "rated from 3.5 V up")]
    [TestCase("--units 1 --supply 4,5,5,0", "5 V is given twice")]
    [TestCase("--units 1 --temperature 100", "rated from -25 °C to 85 °C")]
    [TestCase("--units 1 --temperature warm", "not a temperature")]
    [TestCase("--units 1 --temperature 25 --soak 10", "with its unit")]
    [TestCase("--units 1 --fault slow-chip@tepid", "hot, cold, low or high")]
    [TestCase("--units 1 --corners --part SK6812", "has no corners")]
    [TestCase("--units 0", "from 1 to")]
    [TestCase("--supply 5", "needs its units")]
    public void A_study_that_cannot_be_done_leaves_nothing_behind(string options, string cause)
    {
        using var bench = new StudyBench();

        var outcome = bench.Run(options.Split(' '));

        Assert.That((outcome.Exit, Directory.Exists(bench.Folder)), Is.EqualTo((2, false)));
        Assert.That(outcome.Error, Does.Contain(cause));
    }

    [Test]
    public void A_killed_study_keeps_the_record_that_reached_the_disk_and_repeats_only_the_other()
    {
        using var bench = new StudyBench();
        bench.Run("--units", "3");
        var log = JsonNode.Parse(bench.Text("log.json"))!;
        foreach (var run in log["runs"]!.AsArray().Skip(1))
        {
            run!.AsObject().Remove("sha256");
            run.AsObject().Remove("verdict");
        }

        File.WriteAllText(Path.Combine(bench.Folder, "log.json"), log.ToJsonString());
        SealAnew(bench);
        File.Delete(bench.Records()[2]);
        Assert.That(Ledbench.Run("study", "report", bench.Folder).Exit, Is.EqualTo(3));
        Assert.That(
            Ledbench.Run("study", "run", bench.Folder, "--units", "4").Error,
            Does.Contain("other units or conditions")
        );

        var outcome = Ledbench.Run("study", "run", bench.Folder, "--no-html");

        Assert.That(outcome.Exit, Is.Zero, outcome.Error);
        Assert.That(
            bench.Records().Select(path => Path.GetFileName(Path.GetDirectoryName(path))),
            Is.EqualTo(new[] { "00001-study-01", "00002-study-02", "00004-study-03" })
        );
    }

    [Test]
    public void Bench_errors_on_two_units_stop_it_and_a_mended_bench_finishes_it()
    {
        using var bench = new StudyBench();

        var broken = bench.Run(
            "--units",
            "3",
            "--supply",
            "4.5,5",
            "--fixture",
            bench.Fixture("[simulation]\nfaults = ['loose-probe:U1.DIN']")
        );
        Assert.That((broken.Exit, bench.Records().Length), Is.EqualTo((4, 2)));

        Assert.That(bench.Run().Exit, Is.Zero);
        Assert.That(bench.Text("report.html"), Does.Contain("Runs that do not count"));
    }

    [TestCase("runs/00001-study-01/result.json", "\"fail\"", "\"pass\"", "has changed")]
    [TestCase("setup/part.toml", "300 ns", "400 ns", "has changed")]
    [TestCase("study.json", "\"simulated\": true", "\"simulated\": false", "has changed")]
    [TestCase("log.json", "\"fail\"", "\"pass\"", "have changed")]
    [TestCase("log.json", "\"runs\": [", "\"runs\": [null,", "damaged")]
    [TestCase("log.json", "00001-study-01", "../elsewhere", "damaged")]
    public void An_edited_study_is_refused(string file, string before, string after, string cause)
    {
        using var bench = new StudyBench();
        bench.Run("--units", "1", "--fault", "slow-chip");
        File.WriteAllText(Path.Combine(bench.Folder, file), bench.Text(file).Replace(before, after));

        var outcome = Ledbench.Run("study", "report", bench.Folder);

        Assert.That(outcome.Exit, Is.EqualTo(2));
        Assert.That(outcome.Error, Does.Contain(cause));
        Assert.That(Ledbench.Run("study", "list", bench.Scratch.Folder).Out, Does.Contain("not trusted"));
    }

    [TestCase("\"fail\"", "\"pass\"", "another verdict")]
    [TestCase("\"runs\"", "\"runs\": [], \"gone\"", "does not list the run")]
    public void A_log_that_is_sealed_anew_must_still_agree_with_the_records(string before, string after, string cause)
    {
        using var bench = new StudyBench();
        bench.Run("--units", "1", "--fault", "slow-chip");
        File.WriteAllText(Path.Combine(bench.Folder, "log.json"), bench.Text("log.json").Replace(before, after));
        SealAnew(bench);

        Assert.That(Ledbench.Run("study", "report", bench.Folder).Error, Does.Contain(cause));
    }

    [Test]
    public void A_signature_holds_for_one_digest_which_anyone_can_work_out()
    {
        using var bench = new StudyBench();
        bench.Run("--units", "1", "--fault", "slow-chip=300ns");
        Outcome Sign(string role, string name) => Ledbench.Run("study", "sign", bench.Folder, role, name);

        Assert.That(Sign("--approved-by", "Bo").Exit, Is.EqualTo(2));
        Sign("--prepared-by", "Ann");
        var signed = Sign("--approved-by", "Bo");

        string[] files =
        [
            "study.json",
            "setup/fixture.toml",
            "setup/part.toml",
            "setup/plan.toml",
            "runs/00001-study-01/result.json",
        ];
        var listing = files.Select(name => $"{Sha256(File.ReadAllBytes(Path.Combine(bench.Folder, name)))}  {name}\n");
        var digest = Sha256(Encoding.UTF8.GetBytes(string.Concat(listing)));
        Assert.That(signed.Out, Does.Contain("Approved by Bo").And.Contain(digest));
        Assert.That(bench.Text("report.html"), Does.Contain("<b>Ann</b>").And.Contain(digest));

        var again = Ledbench.Run("study", "run", bench.Folder, "--repeat-inconclusive");
        Assert.That(again.Out, Does.Contain("changed since Bo signed it").And.Not.Contain("Approved by"));
    }

    [TestCase("NOT for", "Fit for")]
    [TestCase("\"seal\"", "\"other\"")]
    public void An_edited_log_is_refused(string from, string to)
    {
        using var bench = new StudyBench();
        bench.Run("--units", "1");
        Ledbench.Run("study", "sign", bench.Folder, "--prepared-by", "Ann", "--remark", "NOT for production");
        File.WriteAllText(
            Path.Combine(bench.Folder, "log.json"),
            bench.Text("log.json").Replace(from, to, StringComparison.Ordinal)
        );

        var outcome = Ledbench.Run("study", "report", bench.Folder);

        Assert.That(outcome.Exit, Is.EqualTo(2));
        Assert.That(outcome.Error, Does.Contain("signatures have changed"));
    }

    [TestCase("2020-01-31", true)]
    [TestCase("'2999-01-31'", false)]
    public void An_overdue_calibration_is_a_warning_on_the_first_screen(string due, bool overdue)
    {
        using var bench = new StudyBench();
        var fixture = bench.Fixture($"serial = 'LA-42'\ncertificate = 'C-7'\ncalibration-due = {due}");

        var outcome = bench.Run("--units", "1", "--fixture", fixture);

        var page = bench.Text("report.html");
        Assert.That(
            (outcome.Exit, page.Split("id=\"summary\"")[0].Contains("calibration is overdue")),
            Is.EqualTo((0, overdue))
        );
        Assert.That(page, Does.Contain("LA-42").And.Contain("C-7"));
        Assert.That(File.ReadAllText(bench.Records()[0]).Contains("calibration is overdue"), Is.EqualTo(overdue));
    }

    [Test]
    public void On_a_real_bench_someone_must_change_the_units_and_is_told_when()
    {
        using var bench = new StudyBench();
        var unplugged =
            $"part = 'WS2818B'\nchips = 1\n[generator]\nkind = 'adalight'\nport = '{bench.Scratch.PathOf("none")}'";
        string[] command =
        [
            "study",
            "gauge",
            bench.Folder,
            "--units",
            "2",
            "--operators",
            "A",
            "--no-html",
            "--fixture",
            bench.Scratch.Write("real.toml", unplugged),
        ];

        Assert.That(Ledbench.Run(command).Error, Does.Contain("Nobody is there to change units"));
        var attended = Ledbench.Typing("\n\n", command);

        Assert.That(attended.Exit, Is.EqualTo(4));
        Assert.That(attended.Error, Does.Match("A, trial 1: Take study-0. off the bench. Put study-0. on the bench."));
    }

    [Test]
    public void A_study_of_format_1_still_opens_with_its_signature()
    {
        var outcome = Ledbench.Run("study", "list", Repository.PathOf("Bench.Tests/Samples/study-1"), "--json");

        var study = outcome.Json()["studies"]![0]!;
        Assert.That(
            $"{study["verdict"]} {study["done"]} {study["approved"]}",
            Is.EqualTo("fail 2 true"),
            outcome.Error
        );
    }

    private static string Sha256(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    private static void SealAnew(StudyBench bench)
    {
        var path = Path.Combine(bench.Folder, "log.json");
        var log = StudyJson.ReadLog(path);
        File.WriteAllBytes(path, StudyJson.BytesOf(log with { Seal = StudyJson.SealOf(log) }));
    }
}
