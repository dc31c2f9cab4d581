using System.Text.Json;
using Bench.Core.Decoding;
using Bench.Core.Parts;
using Bench.Core.Signals;

namespace Bench.Cli.Output;

/// <summary>The document of decode --json.</summary>
internal static class DecodeJson
{
    public static void Write(Utf8JsonWriter writer, Capture capture, Part part, IReadOnlyList<DecodedLine> lines)
    {
        writer.WriteStartObject();
        writer.WriteNumber("format", 1);
        writer.WriteString("part", part.Name);
        writer.WriteString("revision", part.Revision);
        writer.WriteString("order", part.Order);
        writer.WriteBoolean("simulated", capture.Simulated);
        writer.WriteObjects("channels", lines, line =>
        {
            writer.WriteString("name", line.Name);
            writer.WriteBoolean("inverted", line.Inverted);
            writer.WriteNumber("split", line.Split.Seconds);
            writer.WriteNumber("resolution", line.Resolution.Seconds);
            FramesJson.Write(writer, line.Frames);
            writer.WriteObjects("timing", line.Timing, row => Write(writer, row));
            writer.WriteObjects("findings", line.Findings, finding => Write(writer, finding));
        });
        writer.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter writer, TimingStatistics row)
    {
        writer.WriteString("name", row.Name);
        writer.WriteNumber("count", row.Count);
        writer.WriteNumber("shortest", row.Shortest.Seconds);
        writer.WriteNumber("mean", row.Mean.Seconds);
        writer.WriteNumber("longest", row.Longest.Seconds);
        writer.WriteNumber("outside", row.Outside);
    }

    private static void Write(Utf8JsonWriter writer, Finding finding)
    {
        writer.WriteString("kind", finding.Kind);
        writer.WriteNumber("time", finding.Time.Seconds);
        writer.WriteNumber("count", finding.Count);
        writer.WriteString("message", finding.Message);
    }
}
