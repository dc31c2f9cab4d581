using System.Runtime.CompilerServices;

namespace Bench.Core.Signals;

/// <summary>
/// A list that is kept in blocks, so that tens of millions of items grow without being copied. It is a struct only to
/// spare its owner's every read a step, so it must stay in the one field that it was made in.
/// </summary>
internal struct BlockList<T>()
    where T : unmanaged
{
    private const int BlockBits = 16;
    private const int BlockSize = 1 << BlockBits;

    // The first block starts small and doubles, since most channels have few edges.
    private const int SmallestBlock = 16;

    // A long list takes its blocks from arrays that are large enough for huge pages. Each is at most as long as the
    // list so far, so that under half of the room is unused.
    private const int MostBlocksInAnArray = 112;

    private Place[] blocks = [];
    private int capacity;

    public int Count { get; private set; }

    public readonly int BlockCount => (Count + BlockSize - 1) >> BlockBits;

    public readonly T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => At(index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        if (Count == capacity)
        {
            Grow();
        }

        At(Count) = item;
        Count++;
    }

    /// <summary>
    /// Adds up to <paramref name="most"/> items, as many as fit in one block, for the caller to fill in.
    /// </summary>
    public Span<T> Extend(int most)
    {
        if (Count == capacity)
        {
            Grow();
        }

        var room = From(Count, Count + Math.Min(most, capacity - Count));
        Count += room.Length;
        return room;
    }

    public void RemoveLast() => Count--;

    /// <summary>One of the <see cref="BlockCount"/> blocks.</summary>
    public readonly Span<T> Block(int block) => From(block << BlockBits, Count);

    /// <summary>
    /// The items from <paramref name="index"/> up to <paramref name="end"/>, as far as they lie in one block.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Span<T> From(int index, int end)
    {
        var first = index & (BlockSize - 1);
        var block = blocks[index >> BlockBits];
        return block.Array.AsSpan(block.Start + first, Math.Min(end - index, BlockSize - first));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ref T At(int index)
    {
        ref var block = ref blocks[index >> BlockBits];
        return ref block.Array[block.Start + (index & (BlockSize - 1))];
    }

    private void Grow()
    {
        if (capacity == 0)
        {
            capacity = SmallestBlock;
            blocks = [new Place(new T[capacity], Start: 0)];
            return;
        }

        if (capacity < BlockSize)
        {
            capacity *= 2;
            var longer = new T[capacity];
            blocks[0].Array.CopyTo(longer, 0);
            blocks[0] = new Place(longer, Start: 0);
            return;
        }

        var before = blocks.Length;
        var added = Math.Min(before, MostBlocksInAnArray);
        var array = HugePages.Allocate<T>(added * BlockSize);
        Array.Resize(ref blocks, before + added);
        for (var block = 0; block < added; block++)
        {
            blocks[before + block] = new Place(array, Start: block * BlockSize);
        }

        capacity += array.Length;
    }

    /// <summary>Where a block lies.</summary>
    private readonly record struct Place(T[] Array, int Start);
}
