using Bench.Core;
using Bench.Core.Decoding;
using Bench.Core.Records;
using Bench.Core.Signals;

namespace Bench.Workflows.Waveforms;

/// <summary>One pulse and what the part's table makes of it. Times are seconds.</summary>
internal sealed record SeenBit(double Rise, double Fall, bool IsOne);

/// <summary>One pixel of a frame, counted from 1 on this line.</summary>
/// <param name="Color">As "#rrggbb", with any white mixed in.</param>
/// <param name="Text">Its bytes by their letters: "R ff G 00 B 80".</param>
internal sealed record SeenPixel(double Start, double End, int Number, string Color, string Text);

/// <summary>
/// Reads the bits and pixels of a data line, but only where they are large enough on a screen to be seen.
/// </summary>
internal sealed class PixelLine(DataLine line, Time split, Time reset, string order)
{
    private const int ColumnsForABit = 8;
    private const int ColumnsForAPixel = 3;

    // Frames are told apart by a low that resets some real chips, even where the table asks for a longer one.
    private static readonly Time LongestLowInAFrame = Time.FromMicroseconds(50);

    private readonly Lazy<List<int>> frameStarts = new(() =>
        line.Split(Time.Min(reset, LongestLowInAFrame)).ConvertAll(frame => frame.First)
    );

    private int PixelBits => order.Length * 8;

    /// <summary>Null if the table lacks what tells a zero from a one.</summary>
    public static PixelLine? Of(Channel channel, Capture capture, RunRecord record)
    {
        var part = record.Datasheet;
        var longestZero = part.Limits.GetValueOrDefault(CheckId.T0H)?.Max?.Value;
        var shortestOne = part.Limits.GetValueOrDefault(CheckId.T1H)?.Min?.Value;
        if ((longestZero + shortestOne) / 2 is not { } split || part.Order == "")
        {
            return null;
        }

        var reset = part.Limits.GetValueOrDefault(CheckId.Reset)?.Min?.Value ?? LongestLowInAFrame.Seconds;
        return new PixelLine(
            DataLine.Of(channel, capture),
            Time.FromSeconds(split),
            Time.FromSeconds(reset),
            record.Bench.ColorOrder ?? part.Order
        );
    }

    public List<SeenBit> Bits(TimeRange range, int columns)
    {
        var pulses = PulsesIn(range);
        var shown = pulses.Count * ColumnsForABit <= columns ? Enumerable.Range(pulses.First, pulses.Count) : [];
        return
        [
            .. shown.Select(pulse => new SeenBit(line.Rise(pulse).Seconds, line.Fall(pulse).Seconds, IsOne(pulse))),
        ];
    }

    public List<SeenPixel> Pixels(TimeRange range, int columns)
    {
        var pulses = PulsesIn(range);
        var pixels = new List<SeenPixel>();
        if (pulses.Count / PixelBits * ColumnsForAPixel > columns)
        {
            return pixels;
        }

        var starts = frameStarts.Value;
        var found = starts.BinarySearch(pulses.First);
        for (
            var frame = Math.Max(0, found >= 0 ? found : ~found - 1);
            frame < starts.Count && starts[frame] < pulses.End;
            frame++
        )
        {
            var frameEnd = frame + 1 < starts.Count ? starts[frame + 1] : line.Count;
            var skipped = Math.Max(0, pulses.First - starts[frame]) / PixelBits;
            for (var pixel = skipped; starts[frame] + (pixel * PixelBits) < pulses.End; pixel++)
            {
                var first = starts[frame] + (pixel * PixelBits);
                if (first + PixelBits > frameEnd)
                {
                    break;
                }

                pixels.Add(PixelAt(first, pixel + 1));
            }
        }

        return pixels;
    }

    /// <summary>With the pulse that may reach in from the left.</summary>
    private PulseRange PulsesIn(TimeRange range) =>
        new(Math.Max(0, line.PulseAtOrAfter(range.Start) - 1), line.PulseAtOrAfter(range.End));

    private bool IsOne(int pulse) => line.High(pulse) > split;

    private SeenPixel PixelAt(int first, int number)
    {
        int ByteAt(int place) =>
            Enumerable.Range(first + (8 * place), 8).Aggregate(0, (sum, pulse) => (2 * sum) + (IsOne(pulse) ? 1 : 0));
        int CodeOf(char color) => order.Contains(color) ? ByteAt(order.IndexOf(color)) : 0;
        int Mixed(char color) => Math.Min(byte.MaxValue, CodeOf(color) + CodeOf('W'));

        return new SeenPixel(
            line.Rise(first).Seconds,
            line.Fall(first + PixelBits - 1).Seconds,
            number,
            $"#{Mixed('R'):x2}{Mixed('G'):x2}{Mixed('B'):x2}",
            string.Join(' ', order.Select(color => $"{color} {CodeOf(color):x2}"))
        );
    }
}
