using System.CommandLine;
using Bench.Core;
using Bench.Instruments.Captures;

namespace Bench.Cli.Commands;

/// <summary>--sample-rate.</summary>
internal sealed class SampleRateOption : Option<string?>
{
    public SampleRateOption()
        : base("--sample-rate") =>
        (Description, HelpName) = ("The sample rate, for a file that states none: 24MHz or 24e6.", "RATE");

    /// <summary>Null when the user gave none.</summary>
    public double? Hertz(ParseResult parsed) =>
        parsed.GetValue(this) is not { } text
            ? null
            : SampleRates.Parse(text)
                ?? throw new InputException(
                    $"--sample-rate: \"{text}\" is not a sample rate. Write it as 24MHz or 24e6."
                );
}
