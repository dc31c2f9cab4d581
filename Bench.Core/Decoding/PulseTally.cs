using System.Runtime.CompilerServices;
using Bench.Core.Parts;
using Bench.Core.Signals;

namespace Bench.Core.Decoding;

/// <summary>Running statistics of one kind of high or low, in picoseconds. It is a mutable struct because every pulse passes through it.</summary>
internal struct PulseTally(long least, long most)
{
    public long Count;
    public long Sum;
    public long Shortest = long.MaxValue;
    public long Longest;
    public long Outside;
    public long FirstOutside = long.MaxValue;

    /// <summary>Counts as outside only what is so by more than the capture's resolution.</summary>
    public static PulseTally For(Limit? limit, Time resolution) => new(
        limit?.Min is { } min ? (Time.FromSeconds(min.Value) - resolution).Picoseconds : 0,
        limit?.Max is { } max ? (Time.FromSeconds(max.Value) + resolution).Picoseconds : long.MaxValue);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool IsTooLong(long length) => length > most;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long length, long time)
    {
        Count++;
        Sum += length;
        if (length < Shortest || length > Longest)
        {
            (Shortest, Longest) = (Math.Min(Shortest, length), Math.Max(Longest, length));
        }

        if (length < least || length > most)
        {
            Outside++;
            FirstOutside = Math.Min(FirstOutside, time);
        }
    }

    public void Add(in PulseTally other)
    {
        (Count, Sum, Outside) = (Count + other.Count, Sum + other.Sum, Outside + other.Outside);
        (Shortest, Longest) = (Math.Min(Shortest, other.Shortest), Math.Max(Longest, other.Longest));
        FirstOutside = Math.Min(FirstOutside, other.FirstOutside);
    }

    public readonly TimingStatistics Statistics(string name) => new(name, Count, new Time(Shortest), new Time(Sum / Count), new Time(Longest), Outside);
}
