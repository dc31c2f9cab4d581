using System.Diagnostics;
using Bench.Instruments.Captures;
using Bench.Tests.Support;

namespace Bench.Tests.Instruments.Captures;

internal sealed class ConvertTests
{
    private static readonly Recording Recording = Recording.Random(10, channels: 10);

    [Test]
    public void What_is_written_reads_back_the_same([Values("sr", "vcd")] string extension)
    {
        using var scratch = new Scratch();

        Recording.AssertIsRead(CaptureFile.Read(Convert(scratch, LogicFormats.Saleae(Recording), extension)));
    }

    [Test]
    public void A_range_starts_at_zero_and_keeps_levels_and_unknowns([Values("sr", "vcd")] string extension)
    {
        using var scratch = new Scratch();
        var text = "Time [ns],A,B\n-100,0,0\n0,1,0\n130,0,0\n200,X,1\n270,0,1\n350,1,1\n500,0,1\n";

        var capture = CaptureFile.Read(
            Convert(
                scratch,
                text,
                extension,
                "--from",
                "0.1us",
                "--to",
                "400 ns",
                "--channel",
                "A",
                "--sample-rate",
                "100MHz"
            )
        );

        Assert.That(
            (capture.Lines().Single(), capture.Range.Length.Nanoseconds),
            Is.EqualTo(("A 1: 30 250 ?100-170", 300))
        );
    }

    [Test]
    public void Analog_channels_are_kept([Values("sr", "vcd")] string extension)
    {
        using var scratch = new Scratch();

        var path = Convert(
            scratch,
            "Time (ns),CH1\n-4,0.5\n-2,1.5\n0,2.5\n2,\n4,4.5\n6,5.5\n",
            extension,
            "--from",
            "-2ns",
            "--to",
            "4ns"
        );

        Assert.That(CaptureFile.Read(path).Lines(), Is.EqualTo(["CH1 from 0 by 2: 1.5 2.5 NaN 4.5 V"]));
    }

    [TestCase("in.vcd", "--force")]
    [TestCase("out.csv", ".sr or .vcd")]
    [TestCase("out.sr", "nothing lies between", "--from", "1s")]
    [TestCase("out.sr", "--to: \"soon\"", "--to", "soon")]
    public void Bad_usage_writes_nothing(string output, string cause, params string[] more)
    {
        using var scratch = new Scratch();
        var bytes = LogicFormats.Write("sigrok VCD", Recording);
        var input = scratch.Write("in.vcd", bytes);

        var outcome = Ledbench.Run(["convert", input, scratch.PathOf(output), .. more]);

        Assert.That(outcome.Exit, Is.EqualTo(2));
        Assert.That(outcome.Error, Does.Contain(cause));
        Assert.That(Directory.GetFiles(scratch.Folder).Select(File.ReadAllBytes), Is.EqualTo([bytes]));
    }

    [Test]
    public void A_rate_that_lacks_its_unit_does_not_overrule_the_file()
    {
        var outcome = Ledbench.Run("inspect", Repository.PathOf("fixtures/captures/chain.sr"), "--sample-rate", "24");

        Assert.That(outcome.Exit, Is.EqualTo(2));
        Assert.That(outcome.Error, Does.Contain("lack its unit"));
    }

    [TestCase("csv")]
    [TestCase("csv:time=true")]
    [TestCase("csv:time=true:dedup=true:label=channel:trigger=true")]
    [TestCase("csv:label=off:value=;")]
    [TestCase("vcd")]
    [TestCase("srzip")]
    public void Sigrok_opens_our_session_and_we_read_what_it_writes(string format)
    {
        using var scratch = new Scratch();

        Sigrok(
            "-i",
            Convert(scratch, LogicFormats.Saleae(Recording), "sr"),
            "-O",
            format,
            "-o",
            scratch.PathOf("back")
        );

        Recording.AssertIsRead(CaptureFile.Read(scratch.PathOf("back")));
    }

    [Test]
    public void Sigrok_opens_our_dump()
    {
        using var scratch = new Scratch();
        var recording = Recording.Random(11, rate: 100_000_000);

        Sigrok(
            "-I",
            "vcd",
            "-i",
            Convert(scratch, LogicFormats.Saleae(recording), "vcd"),
            "-o",
            scratch.PathOf("back.sr")
        );

        recording.AssertIsRead(CaptureFile.Read(scratch.PathOf("back.sr")));
    }

    [Test]
    public void Sigrok_opens_our_analog_session()
    {
        using var scratch = new Scratch();

        Sigrok(
            "-i",
            Convert(scratch, "Time (ns),CH1\n0,0.5\n2,1.5\n4,-2.5\n", "sr"),
            "-O",
            "csv",
            "-o",
            scratch.PathOf("back")
        );

        Assert.That(CaptureFile.Read(scratch.PathOf("back")).Lines(), Is.EqualTo(["CH1 from 0 by 2: 0.5 1.5 -2.5 V"]));
    }

    private static string Convert(Scratch scratch, string text, string extension, params string[] more)
    {
        var outcome = Ledbench.Run([
            "convert",
            scratch.Write("in.csv", text),
            scratch.PathOf($"out.{extension}"),
            .. more,
        ]);
        Assert.That(outcome.Exit, Is.Zero, outcome.Error);
        return scratch.PathOf($"out.{extension}");
    }

    private static void Sigrok(params string[] args)
    {
        using var process = Process.Start(
            new ProcessStartInfo(Repository.Program("sigrok-cli"), args) { RedirectStandardError = true }
        )!;
        var error = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Assert.That(process.ExitCode, Is.Zero, error);
    }
}
