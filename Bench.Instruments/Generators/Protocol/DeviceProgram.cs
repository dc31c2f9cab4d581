using Bench.Core.Patterns;

namespace Bench.Instruments.Generators.Protocol;

/// <summary>What one LOAD carries, laid out as docs/generator-protocol.md says: a header for each step, an empty header, then what they point to.</summary>
internal sealed record DeviceProgram(IReadOnlyList<Step> Steps)
{
    public const int LongestGap = 0xFF_FFFF;

    private const int HeaderBytes = 16;
    private const int RunBytes = 7;
    private const int LongestRun = ushort.MaxValue;

    private enum StepKind : byte { Runs = 1, Table = 2 }

    private enum RunKind : byte { End = 0, Bytes = 1, Random = 2, Silence = 3 }

    /// <summary>The most ticks that it can last.</summary>
    public long LongestDuration => Steps.Sum(s => s.LongestDuration);

    public static long SizeOf(IEnumerable<Step> steps) =>
        HeaderBytes + steps.Sum(s => HeaderBytes + (s.Tabled ? s.Cells : SizeOf(s.Burst.Din) + SizeOf(s.Burst.Bin)));

    public byte[] ToBytes()
    {
        var image = new byte[SizeOf(Steps)];
        using var headers = new BinaryWriter(new MemoryStream(image));
        using var rest = new BinaryWriter(new MemoryStream(image) { Position = (Steps.Count + 1) * HeaderBytes });
        foreach (var step in Steps)
        {
            headers.Write((byte)(step.Tabled ? StepKind.Table : StepKind.Runs));
            WriteWords(headers, step.Timing.ZeroHigh, step.Timing.ZeroCell, step.Timing.OneHigh, step.Timing.OneCell, step.Gap & 0xFFFF);
            headers.Write((byte)(step.Gap >> 16));
            if (step.Tabled)
            {
                WriteWords(headers, rest.BaseStream.Position, step.Cells);
                rest.Write([.. step.Burst.Cells().Select(c => (byte)(TableBits(c.Din) | (TableBits(c.Bin) << 1)))]);
            }
            else
            {
                WriteWords(headers, WriteRuns(rest, step.Burst.Din), WriteRuns(rest, step.Burst.Bin));
            }
        }

        return image;
    }

    private static long SizeOf(IReadOnlyList<Payload> payloads) => Runs(payloads).Sum(run => (long)RunBytes + Data(run).Length) + 1;

    private static int TableBits(bool? bit) => bit switch { null => 0x00, false => 0x01, true => 0x11 };

    private static byte[] Data(Payload run) => run.Kind == PayloadKind.Bytes ? run.Bytes![..Math.Min(run.Bytes!.Length, run.Length)] : [];

    /// <summary>Cuts long payloads where they start over. The shift register's period is 65,535 bits, so it does after as many bytes.</summary>
    private static IEnumerable<Payload> Runs(IReadOnlyList<Payload> payloads)
    {
        foreach (var payload in payloads.Where(p => p.Length > 0))
        {
            var period = Math.Max(1, Data(payload).Length);
            var longest = Math.Max(period, LongestRun / period * period);
            for (var left = payload.Length; left > 0; left -= longest)
            {
                yield return payload with { Length = Math.Min(left, longest) };
            }
        }
    }

    /// <summary>Writes the runs' bytes and then their list, whose address it returns.</summary>
    private static long WriteRuns(BinaryWriter image, IReadOnlyList<Payload> payloads)
    {
        var runs = Runs(payloads).ToList();
        var data = image.BaseStream.Position;
        image.Write([.. runs.SelectMany(Data)]);
        var list = image.BaseStream.Position;
        foreach (var run in runs)
        {
            var (kind, first, end) = run.Kind switch
            {
                PayloadKind.Bytes => (RunKind.Bytes, data, data += Data(run).Length),
                PayloadKind.Random => (RunKind.Random, Mirrored(run.Seed), 0L),
                _ => (RunKind.Silence, 0L, 0L),
            };
            image.Write((byte)kind);
            WriteWords(image, run.Length, first, end);
        }

        image.Write((byte)RunKind.End);
        return list;
    }

    /// <summary>A device shifts its register the other way, so that the register's high byte is the next byte to send.</summary>
    private static long Mirrored(ushort seed) => Enumerable.Range(0, 16).Sum(bit => ((seed >> bit) & 1) << (15 - bit));

    private static void WriteWords(BinaryWriter image, params ReadOnlySpan<long> words)
    {
        foreach (var word in words)
        {
            image.Write(checked((ushort)word));
        }
    }
}
