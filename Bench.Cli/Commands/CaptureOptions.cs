using System.CommandLine;
using Bench.Core.Signals;
using Bench.Instruments.Captures;

namespace Bench.Cli.Commands;

/// <summary>The capture argument and --sample-rate, the same for every command that reads a capture.</summary>
/// <param name="many">The command takes one capture or more.</param>
internal sealed class CaptureOptions(bool many = false)
{
    private readonly Argument<string[]> paths = new("CAPTURE")
    {
        Description = "A capture in any format that LED Bench reads: .sr, VCD, CSV, .dsl, or a Saleae binary export.",
        Arity = many ? ArgumentArity.OneOrMore : ArgumentArity.ExactlyOne,
        CustomParser = result => [.. result.Tokens.Select(token => token.Value)],
    };

    private readonly SampleRateOption sampleRate = new();

    public void AddTo(Command command)
    {
        command.Add(paths);
        command.Add(sampleRate);
    }

    public IReadOnlyList<string> Paths(ParseResult parsed) => parsed.GetRequiredValue(paths);

    /// <summary>Hertz, or null when the user gave none.</summary>
    public double? SampleRate(ParseResult parsed) => sampleRate.Hertz(parsed);

    /// <summary>Reads the one capture and prints its warnings.</summary>
    public Capture Read(ParseResult parsed, Terminal terminal)
    {
        var capture = CaptureFile.Read(Paths(parsed)[0], SampleRate(parsed));
        foreach (var warning in capture.Warnings)
        {
            terminal.Warn($"{capture.Path}: {warning}");
        }

        return capture;
    }
}
