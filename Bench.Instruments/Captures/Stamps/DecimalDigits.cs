using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bench.Instruments.Captures.Stamps;

internal static class DecimalDigits
{
    public const int Most = 18;

    private static ReadOnlySpan<long> Powers =>
    [
        1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000, 100_000_000_000, 1_000_000_000_000,
        10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000, 10_000_000_000_000_000, 100_000_000_000_000_000, 1_000_000_000_000_000_000,
    ];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long PowerOfTen(int exponent) => Powers[exponent];

    /// <summary>The digits of a number that is not negative. Zero has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Count(long number)
    {
        // 1233 / 4096 is log10(2).
        var about = ((64 - BitOperations.LeadingZeroCount((ulong)number)) * 1233) >> 12;
        return number >= Powers[about] ? about + 1 : about;
    }
}
