using System.Globalization;
using Bench.Core;

namespace Bench.Instruments.Captures;

/// <summary>Sample rates as files and users spell them.</summary>
internal static class SampleRates
{
    // No waveform of these chips shows at a lower rate.
    private const double LowestLikelyRate = 1000;

    private static readonly string[] UnitNames = ["hz", "samples/s", "sa/s", "s/s", "sps"];

    /// <summary>
    /// Reads "24 MHz", "2e+06Hz", "1GSa/s" or "24000000", or gives null. As in sigrok, "m" is mega in either case.
    /// </summary>
    public static double? Parse(string? text)
    {
        var rest = (text ?? "").AsSpan().Trim();
        foreach (var unit in UnitNames)
        {
            rest = rest.EndsWith(unit, StringComparison.OrdinalIgnoreCase) ? rest[..^unit.Length].TrimEnd() : rest;
        }

        var scale = rest.IsEmpty
            ? 1
            : char.ToLowerInvariant(rest[^1]) switch
            {
                'k' => 1e3,
                'm' => 1e6,
                'g' => 1e9,
                't' => 1e12,
                _ => 1,
            };
        if (
            !double.TryParse(
                scale > 1 ? rest[..^1] : rest,
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out var number
            )
        )
        {
            return null;
        }

        // 1.515151 times a million is not quite a whole number in binary.
        return CaptureLimits.IsSampleRate(number * scale) ? Math.Round(number * scale, 6) : null;
    }

    /// <summary>
    /// The rate of samples that are <paramref name="interval"/> seconds apart, without the division's last few bits.
    /// </summary>
    public static double Of(double interval) =>
        double.Parse((1 / interval).ToString("G12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>
    /// The rate of a file that has no time stamps. The user's word wins over the file's, with a warning.
    /// </summary>
    public static double Choose(string path, double? stated, double? given, List<string> warnings)
    {
        if (given < LowestLikelyRate && stated >= LowestLikelyRate)
        {
            var cause =
                $"it states {Quantity.Format(stated.Value, Units.Hertz)}, so --sample-rate seems to lack its unit.";
            throw InputException.In(path, null, $"{cause} Write it as 24MHz or 24e6.");
        }

        if (stated is { } file && given is { } user && Math.Abs((file / user) - 1) > 1e-9)
        {
            warnings.Add(
                $"The file states {Quantity.Format(file, Units.Hertz)}, "
                    + $"but it was read at the {Quantity.Format(user, Units.Hertz)} of --sample-rate."
            );
        }

        return given
            ?? stated
            ?? throw InputException.In(
                path,
                null,
                "it has no time column and states no sample rate. Give the rate, as in --sample-rate 24MHz."
            );
    }
}
