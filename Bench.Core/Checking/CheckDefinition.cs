namespace Bench.Core.Checking;

/// <summary>All that files and reports need to know of a check. Each check declares it in its own file.</summary>
/// <param name="Id">Its name in records, plans and part files. It never changes.</param>
/// <param name="Unit">One of <see cref="Units"/>.</param>
internal sealed record CheckDefinition(string Id, string Unit)
{
    public required CheckWords Words { get; init; }

    /// <summary>The limits that a part or a plan may set. Null if files may not limit this check.</summary>
    public PlausibleLimits? Limits { get; init; }

    /// <summary>
    /// A chip's value comes from a sweep, which shows only that the truth lies between two stimuli. Their middle
    /// would claim too much, so both ends are shown and compared.
    /// </summary>
    public bool IsBracket { get; init; }

    /// <summary>
    /// People take a pass to cover this check, so the verdict's own line names each chip for which it is undecided.
    /// </summary>
    public bool IsEssential { get; init; }

    /// <summary>
    /// It has no limit of its own, but what it asks of a chip comes from the datasheet's timing table.
    /// </summary>
    public bool RestsOnTimingTable { get; init; }

    /// <summary>It holds the OUT pins against the pixel that the chip is thought to have taken.</summary>
    public bool RestsOnThePixel { get; init; }

    /// <summary>A bench without such a probe cannot show this check, whatever it plays.</summary>
    public ProbeKind Reads { get; init; }

    public CheckPlot Plot { get; init; } = new();
}

internal enum ProbeKind
{
    /// <summary>What every bench has: logic probes on data lines.</summary>
    DataLine,

    OutPin,

    /// <summary>A channel that shows volts.</summary>
    Analog,
}

/// <summary>
/// A limit outside this range is refused. That catches a prefix left out, such as 17.5 for 17.5 mA or 1.6 for
/// 1.6 kHz, which would pass every chip.
/// </summary>
internal sealed record PlausibleLimits(double Ceiling, double Floor = 0);
