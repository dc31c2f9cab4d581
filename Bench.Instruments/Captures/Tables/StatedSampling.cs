using System.Text.RegularExpressions;

namespace Bench.Instruments.Captures.Tables;

/// <summary>
/// The time between samples as any header may state it: as an interval or a rate, in any maker's words.
/// </summary>
/// <param name="Interval">Seconds.</param>
/// <param name="MayBeRounded">It was printed with a single digit after leading zeros, as in "0.01uS".</param>
internal sealed partial record StatedSampling(double Interval, bool MayBeRounded)
{
    // With no unit, a longer interval or a lower rate is more likely in microseconds or megahertz than true.
    private const double LongestBareInterval = 1e-3;

    private static readonly string[] IntervalKeys =
    [
        "sampleinterval",
        "samplinginterval",
        "timeinterval",
        "interval",
        "horizontalinterval",
        "horizinterval",
        "sampleperiod",
        "samplingperiod",
        "timestep",
        "timeincrement",
        "increment",
        "xincrement",
        "xinc",
        "xincr",
        "hresolution",
        "deltat",
        "deltax",
        "dt",
    ];

    private static readonly string[] RateKeys =
    [
        "samplerate",
        "samplingrate",
        "samplefrequency",
        "samplingfrequency",
        "samplespersecond",
        "fs",
    ];

    /// <summary>The first that these rows state, as "key,value", "key: value" or "key=value", or null.</summary>
    public static StatedSampling? In(IEnumerable<TableHead.Row> rows)
    {
        foreach (var row in rows)
        {
            for (var column = 0; column < row.Width; column++)
            {
                if (At(row, column) is { } stated)
                {
                    return stated;
                }
            }
        }

        return null;
    }

    private static StatedSampling? At(TableHead.Row row, int column)
    {
        // A table of one column has no separator to go by, so its header may have been split at a decimal comma.
        char[] marks = row[column].AsSpan().ContainsAny(':', '=') ? [':', '='] : [';', '\t'];
        var sides = row[column].Split(marks, 2, StringSplitOptions.TrimEntries);
        var title = Title.Of(sides[0]);
        var key = string.Concat(title.Word.Where(char.IsLetter));
        var isRate = RateKeys.Contains(key);
        if (!isRate && !IntervalKeys.Contains(key))
        {
            return null;
        }

        var value = sides is [_, { Length: > 0 } inline]
            ? InlineValue(inline, row[column + 1])
            : CellValue(row, column + 1);
        if (NumberAndUnit().Match(value) is not { Success: true } match)
        {
            return null;
        }

        var number = match.Groups["number"].Value;
        var unit = match.Groups["unit"].Value is { Length: > 0 } own ? own : title.Unit;
        var seconds = isRate ? 1 / SampleRates.Parse(number.Replace(',', '.') + unit) : Seconds(number, unit);
        if (seconds is not { } interval || !CaptureLimits.IsSampleRate(1 / interval))
        {
            return null;
        }

        var isAbsurd = unit.Length == 0 && interval > LongestBareInterval;
        var mayBeRounded = !isRate && unit.Length > 0 && number is ['0', '.' or ',', '0', _];
        return isAbsurd ? null : new StatedSampling(interval, mayBeRounded);
    }

    /// <summary>A decimal comma in a comment of a comma-separated file has split its number over two cells.</summary>
    private static string InlineValue(string inline, string nextCell) =>
        inline.All(char.IsAsciiDigit) && nextCell is [>= '0' and <= '9', ..] ? $"{inline}.{nextCell}" : inline;

    /// <summary>The unit may have a cell of its own.</summary>
    private static string CellValue(TableHead.Row row, int column) =>
        Cells.Number(row[column]) is not null && row[column + 1].All(letter => char.IsLetter(letter) || letter == '/')
            ? row[column] + row[column + 1]
            : row[column];

    private static double? Seconds(string number, string unit)
    {
        var picoseconds = unit.Length == 0 ? 12 : Title.OfUnit(unit).TimeExponent;
        return picoseconds is { } exponent ? Cells.Number(number) / Math.Pow(10, 12 - exponent) : null;
    }

    [GeneratedRegex(@"^\(?(?<number>\+?[0-9]*[.,]?[0-9]+([eE][-+]?[0-9]+)?) *\(?(?<unit>[^0-9(),.]*?)\)?$")]
    private static partial Regex NumberAndUnit();
}
