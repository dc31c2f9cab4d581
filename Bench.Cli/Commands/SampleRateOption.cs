using System.CommandLine;
using Bench.Core;
using Bench.Instruments.Captures;

namespace Bench.Cli.Commands;

/// <summary>--sample-rate.</summary>
internal sealed class SampleRateOption : Option<string?>
{
    // No waveform of these chips shows at a lower rate, so such a number alone was meant as megahertz.
    private const double LowestBareRate = 1000;

    public SampleRateOption()
        : base("--sample-rate") =>
        (Description, HelpName) = ("The sample rate, for a file that states none: 24MHz or 24e6.", "RATE");

    /// <summary>Null when the user gave none.</summary>
    public double? Hertz(ParseResult parsed)
    {
        if (parsed.GetValue(this) is not { } text)
        {
            return null;
        }

        var hertz = SampleRates.Parse(text);
        var lacksItsUnit = hertz < LowestBareRate && !text.Any(char.IsLetter);
        return hertz is null || lacksItsUnit
            ? throw new InputException($"--sample-rate: \"{text}\" is not a sample rate. Write it as 24MHz or 24e6.")
            : hertz;
    }
}
