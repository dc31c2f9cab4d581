using System.Runtime.InteropServices;

namespace Bench.Core.Signals;

/// <summary>
/// Arrays of many megabytes that are written once from end to end. Linux stops for each page of 4 KiB that is first
/// touched, which takes as long as finding the edges that fill it. Asked as NumPy asks, it uses pages of 2 MiB instead.
/// </summary>
internal static class HugePages
{
    private const int PageBytes = 2 << 20;

    // MADV_HUGEPAGE in madvise(2).
    private const int UseHugePages = 14;

    /// <summary>Its items are not cleared.</summary>
    public static T[] Allocate<T>(int length)
        where T : unmanaged
    {
        var array = GC.AllocateUninitializedArray<T>(length, pinned: true);
        var first = Marshal.UnsafeAddrOfPinnedArrayElement(array, 0);
        var last = Marshal.UnsafeAddrOfPinnedArrayElement(array, length - 1);
        var start = (first + PageBytes - 1) / PageBytes * PageBytes;
        if (OperatingSystem.IsLinux() && start + PageBytes <= last)
        {
            // It is only advice. Where it is refused, the array has small pages.
            _ = Advise(start, (nuint)(last - start), UseHugePages);
        }

        return array;
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint start, nuint length, int advice);
}
