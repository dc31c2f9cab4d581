using Bench.Instruments.Captures.Sessions;
using CsCheck;

namespace Bench.Tests.Instruments.Captures;

internal sealed class ChangeFinderTests
{
    private delegate int Finder(ReadOnlySpan<byte> bytes, int width, int offset, Span<uint> changes);

    [Test]
    public void Every_vector_width_finds_what_a_plain_loop_finds([Values(1, 2, 3, 4)] int width)
    {
        Finder[] finders =
        [
            ChangeFinder.Find<ChangeFinder.Vectors512>,
            ChangeFinder.Find<ChangeFinder.Vectors256>,
            ChangeFinder.Find<ChangeFinder.Vectors128>,
            ChangeFinder.Find,
        ];
        var runs = Gen.Select(Gen.Byte.Array[width], Gen.OneOf(Gen.Int[1, 3], Gen.Int[1, 150])).Array[1, 20];
        var pcg = PCG.Parse("0000000000aa");
        for (var round = 0; round < 300; round++)
        {
            var bytes = runs.Generate(pcg, null, out _)
                .SelectMany(run => Enumerable.Repeat(run.Item1, run.Item2).SelectMany(sample => sample))
                .ToArray();
            var plain = Enumerable
                .Range(0, bytes.Length - width)
                .Where(i => bytes[i] != bytes[i + width])
                .Select(i => ((uint)(round + i) << 8) | bytes[i + width])
                .ToArray();
            foreach (var find in finders)
            {
                var changes = new uint[bytes.Length];
                Assert.That(
                    changes.AsSpan(0, find(bytes, width, round, changes)).SequenceEqual(plain),
                    Convert.ToHexString(bytes)
                );
            }
        }
    }

    [Test]
    public void Edges_are_found_across_chunks_and_threads([Values(1, 2, 3, 4)] int width, [Values] bool alone)
    {
        // The chunks split samples, and are long enough to be shared out.
        var (random, bytes, edges) = (new Random(width), new byte[27_000_000], new List<long>());
        var (count, lane) = (bytes.Length / width, width - 1);
        for (int at = 0, level = 0; at < count; level ^= 0x80)
        {
            edges.Add(at);
            for (var end = Math.Min(count, at + random.Next(1, 2000)); at < end; at++)
            {
                bytes[(at * width) + lane] = (byte)(level | (alone ? 0 : at >> 9 & 1));
            }
        }

        var metadata = LogicFormats.Text($"[device 1]\nsamplerate=1 GHz\nunitsize={width}\nprobe{8 * width}=A\n");
        var capture = Reading.Read(
            LogicFormats.Zip([
                ("metadata", metadata),
                .. bytes.Chunk(700_001).Select((chunk, i) => ($"logic-1-{i + 1}", chunk)),
            ])
        );

        Assert.That(
            ((Bench.Core.Signals.LogicChannel)capture.Channels[0]).Edges.Select(edge => edge.Picoseconds / 1000),
            Is.EqualTo(edges.Skip(1))
        );
    }
}
