using System.Numerics;
using Bench.Core.Decoding;
using Bench.Core.Measuring;
using Bench.Core.Parts;
using Bench.Core.Patterns;
using Bench.Core.Records;
using Bench.Core.Scoring;
using Bench.Core.Setups;

namespace Bench.Core.Checks;

/// <summary>Every frame of the sender holds the bytes that the user expects. The value is the bits that are wrong, missing or extra.</summary>
internal sealed class ExpectedDataCheck : ICheck
{
    private static readonly Limit NoneWrong = new(Units.Count, Max: new Bound(0, LimitOrigin.House, "The expected data"));

    public string Id => CheckId.ExpectedData;

    public IEnumerable<Round> Rounds(Drive drive) => [];

    public IEnumerable<Measurement> Measure(Evidence evidence) => evidence.Setup.ExpectedData is { } expected ? [Measure(evidence, expected)] : [];

    private Measurement Measure(Evidence evidence, byte[] expected)
    {
        // The user asked for this comparison, so a run that cannot make it must not pass on its timing alone.
        var row = new Measurement(Measurement.Sender, Id).Against(NoneWrong);
        var pin = evidence.SenderOnly ? evidence.Probes[0].Pin : Pin.Din(1);
        var lines = evidence.Takes.Select(take => take.Line(pin)).OfType<DataLine>().Select(line => LineDecoder.Decode(line, evidence.Part)).ToList();
        if (lines.SelectMany(line => line.Findings).FirstOrDefault(f => f.Kind is Finding.SampleRate or Finding.Inverted) is { } unreadable)
        {
            return row.Inconclusive(unreadable.Message);
        }

        // A frame whose start may be missing cannot be lined up, unless its length shows that nothing is.
        var frames = lines.SelectMany(line => line.Frames).Where(f => !f.CutAtStart || (f.Bits >= expected.Length * 8)).ToList();
        var wrong = frames.Select(frame => (Frame: frame, Bits: WrongBits(frame, expected))).Where(f => f.Bits > 0).ToList();
        if (wrong.Count == 0 && !frames.Exists(f => f.Bits == expected.Length * 8))
        {
            return row.Inconclusive($"No whole frame was captured on {pin}. Capture from before a frame until after its reset.");
        }

        var judged = row.Judge(Estimate.Exact(wrong.Sum(f => f.Bits)), NoneWrong, "") with
        {
            Samples = frames.Sum(f => (long)f.Bits),
            Facts = [new("frames compared", frames.Count, Units.Count), new("frames that differ", wrong.Count, Units.Count)],
        };
        return wrong.Count == 0 ? judged : judged.Noting(FirstDifference(wrong[0].Frame, expected, evidence.Part));
    }

    private static long WrongBits(Frame frame, byte[] expected)
    {
        var extra = frame.Bits - (expected.Length * 8);
        var flipped = frame.Data.Zip(expected, (seen, due) => BitOperations.PopCount((uint)(seen ^ due))).Sum();
        return flipped + (extra < 0 && frame.CutAtEnd ? 0 : Math.Abs(extra));
    }

    private static string FirstDifference(Frame frame, byte[] expected, Part part)
    {
        var at = frame.Data.AsSpan().CommonPrefixLength(expected);
        var length = frame.Bits == expected.Length * 8 || frame.CutAtEnd && frame.Bits < expected.Length * 8 ? null : $"has {frame.Bits} bits where {expected.Length * 8} are expected";
        var content = at < Math.Min(frame.Data.Length, expected.Length)
            ? $"has {frame.Data[at]:x2} for {expected[at]:x2} in byte {at + 1} ({part.Order[at % part.PixelBytes]} of pixel {(at / part.PixelBytes) + 1})"
            : null;
        return $"The frame at {frame.Start} {string.Join(", and ", new[] { length, content }.OfType<string>())}.";
    }
}
