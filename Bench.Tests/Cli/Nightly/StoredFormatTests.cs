using System.Text.Json.Nodes;
using Bench.Core.Nightly;
using Bench.Reports.Folders;
using Bench.Tests.Support;
using Bench.Workflows.Baselines;
using Bench.Workflows.Nightly;
using Bench.Workflows.Soaks;

namespace Bench.Tests.Cli.Nightly;

/// <summary>
/// Files as each format was first written. A new format gets samples of its own, and these are never edited.
/// </summary>
internal sealed class StoredFormatTests
{
    private static readonly string Samples = Repository.PathOf("Bench.Tests/Samples/nightly-1");
    private static readonly string JobSamples = Repository.PathOf("Bench.Tests/Samples/nightly-2");
    private static readonly string Tonight = Path.Combine(Samples, "tonight");

    [Test]
    public void A_baseline_of_format_1_still_catches_its_drift()
    {
        using var scratch = new Scratch();

        var outcome = Ledbench.Run(
            "compare",
            Tonight,
            "golden",
            "--results",
            Samples,
            "--out",
            scratch.Folder,
            "--json"
        );

        var (then, now) = (Read(Path.Combine(Tonight, "compare.json")), outcome.Json());
        using var all = Assert.EnterMultipleScope();
        Assert.That(outcome.Exit, Is.EqualTo(1));
        Assert.That((double)now["changes"]![0]!["shift"]!, Is.EqualTo((double)then["changes"]![0]!["shift"]!));
        Assert.That(Fields(now), Is.SupersetOf(Fields(then)));
    }

    [TestCase("\n", "\r\n", true)]
    [TestCase("E-07,", "e-7,", true)]
    [TestCase("\"duration\": ", "\"duration\": 1", false)]
    public void A_baseline_with_a_digest_opens_unless_its_record_is_edited(string from, string to, bool isIntact)
    {
        using var scratch = new Scratch();
        var stored = File.ReadAllText(Path.Combine(JobSamples, "baselines/sealed.json"));
        File.WriteAllText(
            Path.Combine(Directory.CreateDirectory(scratch.PathOf("baselines")).FullName, "sealed.json"),
            stored.Replace(from, to)
        );

        var compared = Ledbench.Run("compare", Tonight, "sealed", "--results", scratch.Folder, "--out", scratch.Folder);
        var verified = Ledbench.Run("verify", scratch.Folder);

        using var all = Assert.EnterMultipleScope();
        Assert.That(compared.Exit, Is.EqualTo(isIntact ? 0 : 2), compared.Error);
        Assert.That(verified.Exit, Is.EqualTo(isIntact ? 0 : 1));
        Assert.That(verified.Out, Does.Contain(isIntact ? "INTACT" : "promoted"));
    }

    [Test]
    public void A_baseline_of_format_1_keeps_its_past_when_promoted_again()
    {
        using var scratch = new Scratch();
        var baselines = new NamedBaselines(scratch.Folder);
        Directory.CreateDirectory(baselines.Folder);
        File.Copy(new NamedBaselines(Samples).PathOf("golden"), baselines.PathOf("golden"));

        baselines.Promote("golden", RunFolder.Open(Tonight), "U2 replaced");

        Assert.That(
            baselines.All.Single().Promotions.Select(promotion => promotion.Note),
            Is.EqualTo(["first article", "U2 replaced"])
        );
    }

    [Test]
    public void A_baseline_of_a_later_format_is_refused_by_its_number()
    {
        using var scratch = new Scratch();
        var later = Read(new NamedBaselines(Samples).PathOf("golden"));
        later["format"] = 2;

        var outcome = Ledbench.Run(
            "compare",
            Tonight,
            scratch.Write("later.json", later.ToJsonString()),
            "--out",
            scratch.Folder
        );

        using var all = Assert.EnterMultipleScope();
        Assert.That(outcome.Exit, Is.EqualTo(2));
        Assert.That(outcome.Error, Does.Contain("format 2"));
    }

    [Test]
    public void A_soak_still_has_every_field_of_format_1()
    {
        using var scratch = new Scratch();
        var soak = new Soak(scratch.Folder);
        soak.Tally.Add(new NamedBaselines(Samples).Find("golden"));
        soak.Tally.Add(RunFolder.Load(Tonight));

        soak.Save();

        Assert.That(
            Fields(Read(scratch.PathOf("soak.json"))),
            Is.SupersetOf(Fields(Read(Path.Combine(Samples, "soak.json"))))
        );
    }

    [Test]
    public void A_waiver_and_a_nights_outcome_of_format_1_are_read_whole()
    {
        using var scratch = new Scratch();
        var results = scratch.CopyOf(JobSamples, "results");

        var waivers = Ledbench.Run("waiver", "list", "--results", results);
        var history = Ledbench.Run("history", "--results", results, "--json");

        using var all = Assert.EnterMultipleScope();
        Assert.That(waivers.Out, Does.Contain("A new chip is on order").And.Contain("339 ± 4 ns"));
        Assert.That((string?)history.Json()["runs"]![0]!["outcome"], Is.EqualTo("waived"));
    }

    [Test]
    public async Task What_an_owner_was_told_in_format_1_is_not_told_again()
    {
        using var scratch = new Scratch();
        var owner = new Owner("cat > /dev/null");
        var notifier = new Notifier(scratch.CopyOf(JobSamples, "results"), [owner]);

        await notifier.TellAsync(
            new Bulletin(JobOutcome.Waived, ["waived U2 delay"], ["WAIVED"]) { Fixture = "simulated" }
        );
        await notifier.TellAsync(new Bulletin(JobOutcome.Pass, [], ["PASS"]) { Fixture = "simulated" });

        Assert.That(owner.Told.Select(told => told.Previous), Is.EqualTo([JobOutcome.Waived]));
    }

    private static JsonNode Read(string path) => JsonNode.Parse(File.ReadAllText(path))!;

    /// <summary>
    /// Each path through the document with the kind of value at its end, such as ".changes[].shift Number".
    /// </summary>
    private static List<string> Fields(JsonNode? node, string path = "") =>
        node switch
        {
            JsonObject members => [.. members.SelectMany(member => Fields(member.Value, $"{path}.{member.Key}"))],
            JsonArray items => [.. items.SelectMany(item => Fields(item, $"{path}[]")).Distinct()],
            _ => [$"{path} {node?.GetValueKind()}"],
        };

    private sealed class Owner(string address) : IRecipient
    {
        public string Address => address;

        public List<Notification> Told { get; } = [];

        public Task SendAsync(Notification notification, CancellationToken cancel)
        {
            Told.Add(notification);
            return Task.CompletedTask;
        }
    }
}
