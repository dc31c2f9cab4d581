using System.Runtime.CompilerServices;
using Bench.Core.Signals;

namespace Bench.Instruments.Captures.Stamps;

/// <summary>How finely a file printed its time stamps, whether to fixed decimals or to so many significant digits.</summary>
/// <param name="FinestStep">Picoseconds in the smallest last digit that was printed.</param>
/// <param name="MostDigits">The most significant digits that a stamp had.</param>
/// <param name="Padded">Some stamp kept a trailing zero, so the digits shown are all that the writer would show.</param>
internal readonly record struct StampPrecision(long FinestStep, int MostDigits, bool Padded)
{
    public static StampPrecision None => new(long.MaxValue, 0, false);

    /// <summary>Stamps that count whole steps.</summary>
    public static StampPrecision Of(long picoseconds) => new(Math.Max(1, picoseconds), 19, true);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StampPrecision With(StampPrecision other) => new(Math.Min(FinestStep, other.FinestStep), Math.Max(MostDigits, other.MostDigits), Padded | other.Padded);

    /// <summary>The step, in picoseconds, to which a stamp of this size may have been rounded.</summary>
    public long StepAt(Time stamp) => Math.Max(FinestStep, DecimalDigits.PowerOfTen(Math.Max(0, DecimalDigits.Count(Math.Abs(stamp.Picoseconds)) - Math.Max(1, MostDigits))));
}
