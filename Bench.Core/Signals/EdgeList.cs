using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bench.Core.Signals;

/// <summary>
/// Ascending times. A list that is made <see cref="OnSamples"/> keeps the samples' numbers instead, in half the room,
/// until it is given a time or a number that does not fit.
/// </summary>
internal sealed class EdgeList : IReadOnlyList<Time>
{
    private BlockList<Time> times = new();
    private BlockList<Sample> samples = new();

    /// <summary>The picoseconds from one sample to the next, or 0 for a list that knows of no samples.</summary>
    public double SamplePeriod { get; private init; }

    /// <summary>It keeps the numbers of samples, which <see cref="SampleNumbers"/> gives.</summary>
    public bool KeepsSamples { get; private set; }

    public int Count => KeepsSamples ? samples.Count : times.Count;

    public int BlockCount => KeepsSamples ? samples.BlockCount : times.BlockCount;

    public Time this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => KeepsSamples ? TimeOf(samples[index].Number, SamplePeriod) : times[index];
    }

    /// <summary>An empty list for edges that lie on samples. Sample 0 is at time 0.</summary>
    public static EdgeList OnSamples(double hertz) => new() { SamplePeriod = 1e12 / hertz, KeepsSamples = true };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Time time) => Times().Add(time);

    /// <summary>For a list that was made <see cref="OnSamples"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSample(long sample)
    {
        if (KeepsSamples && sample <= uint.MaxValue)
        {
            samples.Add(new Sample((uint)sample));
        }
        else
        {
            Add(TimeOf(sample, SamplePeriod));
        }
    }

    /// <summary>
    /// Adds up to <paramref name="most"/> edges, as many as fit in one block, for the caller to fill in.
    /// </summary>
    public Span<Time> Extend(int most) => Times().Extend(most);

    /// <summary>The same for the numbers of samples, while it <see cref="KeepsSamples"/>.</summary>
    public Span<uint> ExtendSamples(int most) => MemoryMarshal.Cast<Sample, uint>(samples.Extend(most));

    public void RemoveLast() => Times().RemoveLast();

    /// <summary>One of the <see cref="BlockCount"/> blocks. Whoever writes to it must keep the order.</summary>
    public Span<Time> Block(int block) => Times().Block(block);

    /// <summary>
    /// The picoseconds of the edges from <paramref name="index"/> up to <paramref name="end"/>, as far as they lie in
    /// one block. It is for a list that does not keep samples.
    /// </summary>
    public ReadOnlySpan<long> Picoseconds(int index, int end) => MemoryMarshal.Cast<Time, long>(times.From(index, end));

    /// <summary>The same as the numbers of their samples, while it <see cref="KeepsSamples"/>.</summary>
    public ReadOnlySpan<uint> SampleNumbers(int index, int end) =>
        MemoryMarshal.Cast<Sample, uint>(samples.From(index, end));

    /// <summary>An edge's sample number or its picoseconds, whichever the list keeps.</summary>
    public long AsKept(int index) => KeepsSamples ? samples[index].Number : times[index].Picoseconds;

    /// <summary>The index of the first edge at or after <paramref name="time"/>, or <see cref="Count"/>.</summary>
    public int IndexAtOrAfter(Time time)
    {
        var low = 0;
        var high = Count;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = this[middle] < time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    public IEnumerator<Time> GetEnumerator()
    {
        for (var i = 0; i < Count; i++)
        {
            yield return this[i];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Time TimeOf(long sample, double period) => new(Rounding.Nearest(sample * period));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref BlockList<Time> Times()
    {
        if (KeepsSamples)
        {
            KeepTimes();
        }

        return ref times;
    }

    private void KeepTimes()
    {
        for (var i = 0; i < samples.Count; i++)
        {
            times.Add(this[i]);
        }

        KeepsSamples = false;
        samples = new();
    }

    /// <summary>Publishing compiles a list of our own type ahead of time, but not one of uint.</summary>
    private readonly record struct Sample(uint Number);
}
