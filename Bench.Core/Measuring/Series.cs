using Bench.Core.Decoding;
using Bench.Core.Signals;

namespace Bench.Core.Measuring;

/// <summary>Readings of one time, such as a delay, taken from pulses that were sent back to back.</summary>
/// <param name="Line">The line whose rising edges start the readings.</param>
/// <param name="Split">That line's bit split.</param>
/// <param name="Pulses">The pulses to read.</param>
/// <param name="Read">A pulse's reading, or null where it has none.</param>
internal sealed record Series(DataLine Line, Time Split, PulseRange Pulses, Func<int, Time?> Read);

/// <summary>One reading and where it was taken.</summary>
internal readonly record struct Reading(Time Value, DataLine Line, int Pulse);
