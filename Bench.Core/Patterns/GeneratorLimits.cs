using Bench.Core.Signals;

namespace Bench.Core.Patterns;

/// <summary>What a generator can play.</summary>
internal sealed record GeneratorLimits
{
    /// <summary>Steps per second. Null for a controller that picks its own timing and gaps, as Adalight does.</summary>
    public double? TickRate { get; init; }

    public Time ShortestHigh { get; init; }

    public Time ShortestLow { get; init; }

    public Time ShortestCell { get; init; }

    /// <summary>The least that <see cref="Burst.Gap"/> can be.</summary>
    public Time ShortestGap { get; init; }

    /// <summary>2 where it can drive BIN as well as DIN.</summary>
    public int Outputs { get; init; } = 1;

    public int SwitchLines { get; init; }
}
