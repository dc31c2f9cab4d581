using System.CommandLine;
using System.Text.Json;
using Bench.Cli.Output;
using Bench.Core;
using Bench.Core.Fingerprints;
using Bench.Core.Records;
using Bench.Reports.Wording;
using Bench.Workflows.Fingerprints;
using Spectre.Console;

namespace Bench.Cli.Commands;

/// <summary>ledbench fingerprint.</summary>
internal sealed class FingerprintCommand : ICommand
{
    public Command Define(Terminal terminal)
    {
        var folder = new Argument<string>("DIR") { Description = "The run or the lot to compare." };
        var approved = new Option<string>("--approved")
        {
            Description = "The run or the lot that was approved.",
            HelpName = "DIR",
            Required = true,
        };
        var json = new Option<bool>("--json") { Description = "Print the comparison as JSON." };
        var command = new Command(
            "fingerprint",
            "Says whether a unit or a lot differs from an approved one, even inside the datasheet's limits."
                + "\n\nExample: ledbench fingerprint results/lots/demo --approved results/golden"
        )
        {
            folder,
            approved,
            json,
        };
        command.SetAction(given =>
        {
            var match = StoredUnits.Compare(given.GetRequiredValue(folder), given.GetRequiredValue(approved));
            if (match.MixesSimulatedAndReal)
            {
                terminal.Warn(
                    "one side is simulated and the other is not, so this says nothing about a real delivery."
                );
            }

            if (given.GetValue(json))
            {
                terminal.WriteJson(writer => Write(writer, match));
            }
            else
            {
                Print(terminal, match);
            }

            return match.Verdict switch
            {
                Verdict.Pass => ExitCode.Pass,
                Verdict.Fail => ExitCode.Fail,
                _ => ExitCode.Inconclusive,
            };
        });
        return command;
    }

    private static void Print(Terminal terminal, SetMatch match)
    {
        if (match.Units is [{ Features.Count: > 0 } only])
        {
            var table = new Table()
                .Border(TableBorder.Simple)
                .AddColumns("Feature", "Where", "This unit", "Approved", "Allowance", "");
            foreach (var f in only.Features)
            {
                string[] cells =
                [
                    f.Name,
                    f.Reading.Place,
                    f.MeasuredText,
                    f.ApprovedText,
                    Quantity.Format(f.Approved.Allowance, f.Approved.Unit),
                    StoredJson.Word(f.Likeness).Replace('-', ' '),
                ];
                table.AddRow(cells.Select(cell => new Text(RecordView.Printable(cell))));
            }

            terminal.Rich.Write(table);
        }

        foreach (var unit in match.Units.Where(unit => match.Units.Count > 1 && unit.Verdict != Verdict.Pass))
        {
            terminal.Out.WriteLine(RecordView.Printable($"{unit.Serial}  {unit.Reason}"));
        }

        var word = VerdictText.Word(match.Verdict).ToUpperInvariant().MarkedIf(match.Simulated);
        terminal.Out.WriteLine($"{Tone.Of(match.Verdict).Paint(terminal, word)}  {RecordView.Printable(match.Reason)}");
    }

    private static void Write(Utf8JsonWriter writer, SetMatch match)
    {
        writer.WriteStartObject();
        writer.WriteNumber("format", 1);
        writer.WriteString("verdict", StoredJson.Word(match.Verdict));
        writer.WriteBoolean("simulated", match.Simulated);
        writer.WriteString("name", match.Set.Name);
        writer.WriteString("approved", match.Approved.Name);
        writer.WriteString("reason", match.Reason);
        writer.WriteStartArray("units");
        foreach (var unit in match.Units)
        {
            writer.WriteStartObject();
            writer.WriteString("serial", unit.Serial);
            writer.WriteString("verdict", StoredJson.Word(unit.Verdict));
            writer.WriteString("reason", unit.Reason);
            writer.WriteStartArray("features");
            foreach (var feature in unit.Features)
            {
                Write(writer, feature);
            }

            writer.WriteEndArray();
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
        writer.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter writer, FeatureMatch feature)
    {
        writer.WriteStartObject();
        writer.WriteString("check", feature.Reading.Check);
        writer.WriteString("where", feature.Reading.Place);
        writer.WriteString("result", StoredJson.Word(feature.Likeness));
        writer.WriteString("unit", feature.Reading.Unit);
        (string Name, double? Value)[] numbers =
        [
            ("code", feature.Reading.Code),
            ("value", feature.Reading.Estimate.Value),
            ("low", feature.Low),
            ("high", feature.High),
            ("approved", feature.Approved.Value),
            ("allowance", feature.Approved.Allowance),
        ];
        foreach (var (name, value) in numbers.Where(n => n.Value is not null))
        {
            writer.WriteNumber(name, value!.Value);
        }

        writer.WriteEndObject();
    }
}
