using Bench.Core.Lines;
using Bench.Core.Signals;

namespace Bench.Core.Outputs;

/// <summary>A pixel that a chip was given, and the time for which it must show it.</summary>
/// <param name="Input">The line that it came by.</param>
/// <param name="Pixel">In wire order.</param>
/// <param name="Pending">
/// From the pixel's last bit to its frame's end: the chip has it, and must not show it yet.
/// </param>
/// <param name="Held">From the reset until a frame with another pixel begins. It may be empty.</param>
/// <param name="Before">What the chip was showing until then, where that is known.</param>
internal sealed record LatchedPixel(
    ProbedLine Input,
    byte[] Pixel,
    TimeRange Pending,
    TimeRange Held,
    LatchedPixel? Before
)
{
    public Take Take => Input.Take;

    /// <summary>
    /// Where several frames in a row brought it, each of them. Their <c>Held</c> ends before the next one latches.
    /// </summary>
    public IReadOnlyList<LatchedPixel> Frames { get; init; } = [];

    /// <summary>Its frames restart the chip's PWM counter too often for the pins to show it truly.</summary>
    public bool IsCutUp { get; init; }

    /// <summary>It came by BIN.</summary>
    public bool ViaBackup { get; init; }

    /// <summary>It was read further up the chain, since the chip's own input is not probed.</summary>
    public bool Inferred { get; init; }
}
