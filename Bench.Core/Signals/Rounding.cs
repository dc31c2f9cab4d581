using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Bench.Core.Signals;

internal static class Rounding
{
    /// <summary>
    /// The nearest whole number, for a value that is known to fit. On x64 a cast guards against overflow at several
    /// times the cost of the conversion, which tells in a loop over every edge.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Nearest(double value) =>
        Sse2.X64.IsSupported ? Sse2.X64.ConvertToInt64(Vector128.CreateScalarUnsafe(value)) : (long)Math.Round(value);
}
