using Bench.Core.Checking;
using Bench.Core.Lines;
using Bench.Core.Scoring;
using Bench.Core.Signals;
using Bench.Instruments.Running;
using Bench.Tests.Core.Lines;
using Bench.Tests.Support;
using Bench.Workflows.Captures;
using Bench.Workflows.Waveforms;

namespace Bench.Tests.Workflows.Waveforms;

internal sealed class OutlineTests
{
    private const int Columns = 1000;

    private static readonly TimeRange Second = new(Time.Zero, Time.FromSeconds(1));

    [Test]
    public void Ten_million_edges_give_a_few_points_to_a_column()
    {
        EdgeList edges = [.. Enumerable.Range(1, 10_000_000).Select(edge => Time.FromNanoseconds(99.0 * edge))];

        var view = Outline.Of(new LogicChannel("D0", false, edges, Second), Second, Columns);

        Assert.That(view.X, Has.Count.InRange(Columns, 4 * Columns).And.Ordered);
    }

    [Test]
    public void One_short_pulse_in_a_second_is_drawn_where_it_is()
    {
        EdgeList edges = [Time.FromSeconds(0.5), Time.FromSeconds(0.5) + Time.FromNanoseconds(40)];

        var view = Outline.Of(new LogicChannel("D0", false, edges, Second), Second, Columns);

        Assert.That(view.X, Is.EqualTo(new[] { 0, 0.5, 0.50000004, 1 }).Within(1e-12));
        Assert.That(view.Y, Is.EqualTo(new double[] { 0, 1, 0, 0 }));
    }

    [Test]
    public void One_high_sample_among_a_million_keeps_its_height()
    {
        var samples = new float[1_000_000];
        samples[123_456] = 7;

        var view = Outline.Of(new AnalogChannel("CH1", Time.Zero, 1e-6, samples), Second, Columns);

        Assert.That((view.Y.Max(), view.Y.Count <= 2 * Columns), Is.EqualTo(((double?)7, true)));
    }

    [Test]
    public void A_strip_s_own_byte_order_takes_the_place_of_the_part_s()
    {
        using var scratch = new Scratch();
        var fixture = scratch.Write("bench.toml", "part = 'WS2812B'\ncolor-order = 'BRG'\nprobes.U1.DIN = 'D0'");
        var setup = StatedSetup.Load(fixture, null, "quick");
        var capture = new Sketch().Bits("D0", 400, "11111111" + "00010000" + "00000001").Capture();
        var record = Scorer.Score(new Evidence(setup, Takes.Of(capture, setup)));

        var pixels = PixelLine.Of(capture.Channels[0], capture, record)!.Pixels(capture.Range, Columns);

        Assert.That(pixels.Single().Color, Is.EqualTo("#1001ff"));
    }

    [Test]
    public void A_pixel_s_colour_follows_the_part_s_byte_order()
    {
        var capture = new Sketch().Bits("D0", 400, Sketch.Pixel + "11111111" + "00010000" + "00000001").Capture();
        var line = Bench.Core.Decoding.DataLine.Of(capture.Channels[0], capture);

        var pixels = new PixelLine(line, Time.FromNanoseconds(500), Time.FromMicroseconds(280), "GRB").Pixels(
            capture.Range,
            Columns
        );

        Assert.That(
            pixels.Select(pixel => $"{pixel.Number} {pixel.Color}"),
            Is.EqualTo(new[] { "1 #000000", "2 #10ff01" })
        );
    }

    [Test]
    public void Unnamed_data_channels_are_guessed_down_the_chain_by_their_pulses()
    {
        var capture = new Sketch()
            .Bits("D0", 400, Sketch.Pixel)
            .Flat("D1")
            .Bits("D2", 400, Sketch.Pixel + Sketch.Pixel)
            .Capture();

        Assert.That(
            ChannelGuess.Of(capture).Select(guess => guess.Pin?.ToString()),
            Is.EqualTo(new[] { "U1.DO", null, "U1.DIN" })
        );
    }
}
