using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bench.Core.Signals;

namespace Bench.Instruments.Captures.Sessions;

/// <summary>
/// Turns the logic entries of a sigrok session into edges, on every core, without ever holding the samples.
/// </summary>
internal sealed class PackedLogic
{
    // Small enough that what was inflated is still in the cache when it is searched, and large beside the 32 KiB of
    // history that the inflater copies at each call.
    private const int BufferBytes = 1 << 18;

    // Each change of turn leaves a core idle for a moment, so a piece is a few of sigrok's entries of 4 MiB.
    private const int PieceBytes = 12 << 20;

    private readonly string path;
    private readonly int width;
    private readonly Queue<Piece> pieces = new();
    private readonly EdgeList?[] edges;
    private readonly byte[] wanted;
    private readonly byte[] first;
    private readonly byte[] levels;
    private long edgeCount;

    private PackedLogic(string path, int width, double rate, IEnumerable<int> bits)
    {
        this.path = path;
        this.width = width;
        edges = new EdgeList?[8 * width];
        wanted = new byte[width];
        first = new byte[width];
        levels = new byte[width];
        foreach (var bit in bits)
        {
            edges[bit] = EdgeList.OnSamples(rate);
            wanted[bit / 8] |= (byte)(1 << (bit % 8));
        }
    }

    /// <summary>Reads <paramref name="bits"/> of samples that are <paramref name="width"/> bytes wide.</summary>
    public static PackedLogic Read(
        SessionArchive archive,
        IReadOnlyList<string> chunks,
        int width,
        double rate,
        IEnumerable<int> bits
    )
    {
        var logic = new PackedLogic(archive.Path, width, rate, bits);
        long start = 0,
            end = 0;
        List<string> names = [];
        for (var i = 0; i < chunks.Count; i++)
        {
            names.Add(chunks[i]);
            end += archive.LengthOf(chunks[i]);
            if (i == chunks.Count - 1 || (end - start >= PieceBytes && end % width == 0))
            {
                logic.pieces.Enqueue(new Piece(start, names));
                (start, names) = (end, []);
            }
        }

        Relay.Run(logic.pieces.Count, () => new Runner(logic));
        return logic;
    }

    public LogicChannel Channel(int bit, string name, TimeRange range) =>
        new(name, ((first[bit / 8] >> (bit % 8)) & 1) == 1, edges[bit]!, range);

    /// <summary>
    /// Adds the edges of some changes, whose offsets count from <paramref name="start"/>, the first byte of a sample.
    /// </summary>
    private void Add(ReadOnlySpan<uint> changes, long start)
    {
        // A piece opens with a change for each byte of a sample, and one more settles the level that the rest flip.
        var opening = Math.Min(changes.Length, width + 1);
        AddEach(changes[..opening], start);
        var fitsNumbers = (start + ChangeFinder.OffsetLimit) / width <= uint.MaxValue;
        if (
            opening < changes.Length
            && fitsNumbers
            && OnlyBit(changes[(opening - 1)..]) is { } bit
            && edges[bit] is { } line
        )
        {
            AddAll(changes[opening..], start, line);
            levels[bit / 8] = (byte)changes[^1];
        }
        else
        {
            AddEach(changes[opening..], start);
        }
    }

    /// <summary>
    /// The bit in which the changes differ, if there is just one. That is so wherever one data line is recorded alone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int? OnlyBit(ReadOnlySpan<uint> changes)
    {
        var head = new Vector<uint>(changes[0]);
        var differences = Vector<uint>.Zero;
        var vectors = MemoryMarshal.Cast<uint, Vector<uint>>(changes);
        foreach (var vector in vectors)
        {
            differences |= vector ^ head;
        }

        var differing = 0u;
        for (var lane = 0; lane < Vector<uint>.Count; lane++)
        {
            differing |= differences[lane];
        }

        foreach (var change in changes[(vectors.Length * Vector<uint>.Count)..])
        {
            differing |= change ^ changes[0];
        }

        var laneAndValue = ((uint)width << 8) - 1;
        differing &= laneAndValue;
        return BitOperations.IsPow2(width) && BitOperations.IsPow2(differing) && differing < 256
            ? (int)(8 * ((changes[0] & laneAndValue) >> 8)) + BitOperations.Log2(differing)
            : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddAll(ReadOnlySpan<uint> changes, long start, EdgeList line)
    {
        CaptureLimits.CheckEdges(path, edgeCount += changes.Length);
        var firstSample = (uint)(start / width);
        var shift = 8 + BitOperations.Log2((uint)width);
        while (!changes.IsEmpty)
        {
            var samples = line.ExtendSamples(changes.Length);
            var i = 0;
            for (; i + Vector<uint>.Count <= samples.Length; i += Vector<uint>.Count)
            {
                (new Vector<uint>(firstSample) + (new Vector<uint>(changes[i..]) >> shift)).CopyTo(samples[i..]);
            }

            for (; i < samples.Length; i++)
            {
                samples[i] = firstSample + (changes[i] >> shift);
            }

            changes = changes[samples.Length..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEach(ReadOnlySpan<uint> changes, long start)
    {
        var firstSample = start / width;
        var bytes = (uint)width;
        var added = 0;
        var shift = BitOperations.IsPow2(bytes) ? BitOperations.Log2(bytes) : -1;
        var (lists, masks, now) = (edges, wanted, levels);
        foreach (var change in changes)
        {
            var sample = shift >= 0 ? change >> 8 >> shift : (change >> 8) / bytes;
            var lane = (int)((change >> 8) - (sample * bytes));
            var flipped = (now[lane] ^ (byte)change) & masks[lane];
            now[lane] = (byte)change;
            if (firstSample + sample == 0)
            {
                first[lane] = (byte)change;
                continue;
            }

            for (; flipped != 0; flipped &= flipped - 1, added++)
            {
                lists[(8 * lane) + BitOperations.TrailingZeroCount(flipped)]!.AddSample(firstSample + sample);
            }
        }

        CaptureLimits.CheckEdges(path, edgeCount += added);
    }

    /// <summary>Entries in a row that hold whole samples, from byte <paramref name="Start"/> of the capture.</summary>
    private sealed record Piece(long Start, List<string> Names);

    private sealed class Runner(PackedLogic logic) : Relay.IRunner
    {
        private readonly SessionArchive archive = new(logic.path);
        private readonly byte[] buffer = new byte[logic.width + BufferBytes];
        private readonly uint[] changes = GC.AllocateUninitializedArray<uint>(4 * BufferBytes);
        private Piece? piece;

        public bool Take() => logic.pieces.TryDequeue(out piece);

        public void Run(Action awaitTurn)
        {
            var width = logic.width;
            var fresh = buffer.AsSpan(width, BufferBytes / width * width);
            var chunks = archive.Open(piece!.Names);
            var (start, offset, count) = (piece.Start, 0, 0);
            for (int length; (length = chunks.Fill(fresh) / width * width) > 0; )
            {
                // The sample before a piece is another runner's, so the first is made to count as a change.
                for (var i = 0; i < width && start + offset == piece.Start; i++)
                {
                    buffer[i] = (byte)~fresh[i];
                }

                count += ChangeFinder.Find(buffer.AsSpan(0, width + length), width, offset, changes.AsSpan(count));
                offset += length;
                buffer.AsSpan(length, width).CopyTo(buffer);
                if (count > changes.Length - BufferBytes || offset > ChangeFinder.OffsetLimit - BufferBytes)
                {
                    awaitTurn();
                    logic.Add(changes.AsSpan(0, count), start);
                    (start, offset, count) = (start + offset, 0, 0);
                }
            }

            awaitTurn();
            logic.Add(changes.AsSpan(0, count), start);
        }

        public void Dispose() => archive.Dispose();
    }
}
