using System.Globalization;

namespace Bench.Core;

/// <summary>Writes numbers for people, the same in every culture.</summary>
internal static class Quantity
{
    private static readonly (double Scale, string Prefix)[] Prefixes =
    [
        (1e9, "G"),
        (1e6, "M"),
        (1e3, "k"),
        (1, ""),
        (1e-3, "m"),
        (1e-6, "µ"),
        (1e-9, "n"),
        (1e-12, "p"),
    ];

    public static string Volts(double volts) => Format(volts, Units.Volts);

    /// <summary>Four significant digits at most: "322 ns", "1.992 kHz", "5.2 %".</summary>
    public static string Format(double value, string unit)
    {
        if (unit == Units.Count)
        {
            return value.ToString("0", CultureInfo.InvariantCulture);
        }

        var (scale, label) = ScaleFor(value, unit);

        // Adding zero turns a meter's -0 into 0.
        var scaled = (value / scale) + 0.0;
        var digits = Math.Abs(scaled) switch
        {
            >= 100 => "0.#",
            >= 10 => "0.##",
            _ => "0.###",
        };
        return $"{scaled.ToString(digits, CultureInfo.InvariantCulture)} {label}";
    }

    /// <summary>
    /// "322 ± 6 ns". The margin is rounded up and covers the farther end, so the text never claims too much.
    /// </summary>
    public static string Format(double value, double? low, double? high, string unit)
    {
        if (low is null || high is null)
        {
            return low is { } least ? $"at least {Format(least, unit)}"
                : high is { } most ? $"at most {Format(most, unit)}"
                : Format(value, unit);
        }

        var (scale, label) = ScaleFor(Math.Max(Math.Abs(value), high.Value - low.Value), unit);
        var margin = Math.Max(high.Value - value, value - low.Value) / scale;
        if (margin <= 0)
        {
            return Format(value, unit);
        }

        var decimals = Math.Clamp(-(int)Math.Floor(Math.Log10(margin / 3)), 0, 6);
        var step = Math.Pow(10, -decimals);
        var digits = $"F{decimals}";
        var shownMargin = (Math.Ceiling((margin / step) - 1e-9) * step).ToString(digits, CultureInfo.InvariantCulture);
        return $"{(value / scale).ToString(digits, CultureInfo.InvariantCulture)} ± {shownMargin} {label}".TrimEnd();
    }

    /// <summary>The divisor and the label that suit a value of this size, as for a plot's axis: (1e-9, "ns").</summary>
    public static (double Scale, string Label) ScaleFor(double value, string unit)
    {
        switch (unit)
        {
            case Units.Count:
                return (1, "");
            case Units.Ratio:
                return (0.01, "%");
            default:
                var size = Math.Abs(value) * 1.00005;
                var (scale, prefix) =
                    size == 0 || (unit == Units.Seconds && size >= 1)
                        ? (1, "")
                        : Prefixes.FirstOrDefault(p => size >= p.Scale, Prefixes[^1]);
                return (scale, prefix + unit);
        }
    }
}
