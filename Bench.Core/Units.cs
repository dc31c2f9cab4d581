namespace Bench.Core;

/// <summary>The units of records and limits. Stored numbers never carry a prefix.</summary>
internal static class Units
{
    public const string Seconds = "s";
    public const string Hertz = "Hz";
    public const string Volts = "V";
    public const string Amperes = "A";
    public const string Ohms = "ohm";
    public const string BitsPerSecond = "bit/s";

    /// <summary>A share from 0 to 1, shown as a percentage.</summary>
    public const string Ratio = "ratio";

    /// <summary>A whole number of bits, chips or LEDs.</summary>
    public const string Count = "count";
}
