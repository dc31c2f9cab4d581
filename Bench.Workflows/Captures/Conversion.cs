using Bench.Core;
using Bench.Core.Signals;
using Bench.Core.Storage;
using Bench.Instruments.Captures;

namespace Bench.Workflows.Captures;

/// <summary>Writes a capture, or a part of it, in a format that PulseView or GTKWave opens.</summary>
internal sealed class Conversion
{
    // A channel at the session's own rate has one sample to each of the session's, but for rounding.
    private const double OneSampleLessRounding = 0.999;

    private readonly string path;
    private readonly bool toSession;

    /// <summary>Refuses a bad output before a long capture is read for nothing.</summary>
    /// <param name="path">Its extension chooses the format.</param>
    public Conversion(string path, bool replace)
    {
        this.path = path;
        toSession = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".sr" => true,
            ".vcd" => false,
            _ => throw InputException.In(path, null, "the output's name must end in .sr or .vcd."),
        };
        if (Path.Exists(path) && !replace)
        {
            throw InputException.In(path, null, "it exists already. Choose another name, or give --force.");
        }
    }

    /// <summary>The named channels between two times. Whatever is not given is left whole.</summary>
    public static Capture PartOf(Capture capture, IReadOnlyList<string> channels, Time? from, Time? to)
    {
        var chosen = capture with { Channels = ChannelChoice.Of(capture, channels) };
        if (from is null && to is null)
        {
            return chosen;
        }

        var whole = capture.Range;
        return chosen.Slice(new TimeRange(from ?? whole.Start, to ?? whole.End))
            ?? throw InputException.In(
                capture.Path,
                null,
                $"nothing lies between --from and --to. The capture runs from {whole.Start} to {whole.End}."
            );
    }

    /// <summary>What the output's format cannot hold of this capture.</summary>
    public IEnumerable<string> Losses(Capture capture)
    {
        if (!toSession)
        {
            yield break;
        }

        if (capture.Channels.OfType<LogicChannel>().Any(channel => channel.UnknownWithin(capture.Range).Any()))
        {
            yield return "A .sr file has no unknown level. LED Bench keeps the stretches with no data, "
                + "but PulseView shows the last level in them. A VCD shows them as x.";
        }

        if (capture.Channels.OfType<AnalogChannel>().Any(channel => IsFasterThanSession(channel, capture)))
        {
            yield return "A .sr file has one sample rate, so the faster analog channels lose samples. "
                + "A VCD keeps them all.";
        }
    }

    public void Write(Capture capture)
    {
        Action<Capture, Stream> write = toSession ? SigrokWriter.Write : VcdWriter.Write;
        AtomicFile.Write(path, stream => write(capture, stream));
    }

    private static bool IsFasterThanSession(AnalogChannel channel, Capture capture) =>
        channel.Interval * SigrokWriter.RateOf(capture) < OneSampleLessRounding;
}
