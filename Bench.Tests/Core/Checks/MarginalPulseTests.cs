using Bench.Core.Checking;
using Bench.Core.Lines;
using Bench.Core.Records;
using Bench.Core.Scoring;
using Bench.Tests.Core.Decoding;
using Bench.Tests.Core.Lines;
using Bench.Tests.Core.Scoring;

namespace Bench.Tests.Core.Checks;

/// <summary>Pulses near the end of a window excuse only what they can cause.</summary>
public class MarginalPulseTests
{
    private const string Tail = "011010011101001000101110";

    [TestCase(375, 600)]
    [TestCase(250, 480)]
    public void A_slow_chip_fails_behind_one_whose_legal_pulses_lie_near_the_threshold(double zero, double one)
    {
        var sketch = new Sketch("WS2811");
        Send(sketch, "U1.DIN", 0, Sketch.Pixel + Sketch.Pixel + Tail, 250, 600);
        Send(sketch, "U1.DO", 0.2, Sketch.Kept + Sketch.Pixel + Tail, zero, one);
        Send(sketch, "U2.DO", 0.65, Sketch.Kept + Sketch.Kept + Tail, 250, 600);

        Assert.That(Scored(sketch).Failures(), Is.EqualTo(new[] { "U2 delay" }));
    }

    [Test]
    public void A_chip_that_is_slow_over_those_pulses_alone_does_not_pass()
    {
        var sketch = new Sketch("WS2811");
        Send(sketch, "U1.DIN", 0, Sketch.Pixel + Sketch.Pixel + Tail, 250, 600);
        Send(sketch, "U1.DO", 0.2, Sketch.Kept + Sketch.Pixel + Tail, 375, 600);
        Send(sketch, "U2.DO", 0.4, Sketch.Kept + Sketch.Kept + Tail, 250, 600, zerosLater: 0.25);

        Assert.That(Scored(sketch).Row("U2", "delay").Verdict, Is.EqualTo(Verdict.Inconclusive));
    }

    [TestCase(Tail, Verdict.Pass, RunVerdict.Pass)]
    [TestCase("111010011101001000101110", Verdict.Inconclusive, RunVerdict.Inconclusive)]
    public void Behind_a_sender_outside_the_table_only_a_faultless_chip_passes(string came, Verdict row, RunVerdict run)
    {
        var sketch = new Sketch("WS2811");
        Send(sketch, "U1.DIN", 0, Sketch.Pixel + Tail, 250, 800);
        Send(sketch, "U1.DO", 0.2, Sketch.Kept + came, 250, 600);

        var record = Scored(sketch);

        Assert.That((record.Row("U1", "forwarding").Verdict, record.Verdict), Is.EqualTo((row, run)));
    }

    [Test]
    public void Legal_ones_of_two_widths_are_all_ones()
    {
        static (double, double) LastIsShort(int bit, double high, double low) => bit % 8 == 7 ? (655, 595) : (850, 400);

        var white = string.Concat(Enumerable.Repeat("ff", 12));
        var sender = new Sender().Low(100_000).Bytes(white, LastIsShort).Low(100_000);

        var row = Sender.Scored(sender.Sampled(16e6), expected: white).Row("source", "expected-data");

        Assert.That(row.Verdict, Is.EqualTo(Verdict.Pass));
    }

    /// <summary>Two frames, each of which begins this many microseconds late.</summary>
    private static void Send(
        Sketch sketch,
        string pin,
        double lag,
        string bits,
        double zero,
        double one,
        double zerosLater = 0
    )
    {
        foreach (var start in new[] { 400, 1000 })
        {
            foreach (var (cell, bit) in bits.Index().Where(cell => cell.Item != '.'))
            {
                var rise = start + lag + (cell * Sketch.CellInMicroseconds) + (bit == '1' ? 0 : zerosLater);
                sketch.Pulse(pin, rise, bit == '1' ? one : zero);
            }
        }
    }

    private static RunRecord Scored(Sketch sketch) =>
        Scorer.Score(new Evidence(sketch.Setup, Takes.Of(sketch.Capture(), sketch.Setup)));
}
