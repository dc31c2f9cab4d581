using System.CommandLine;
using System.Text.Json;
using Bench.Cli.Output;
using Bench.Reports.Wording;
using Bench.Workflows.Verifying;

namespace Bench.Cli.Commands;

/// <summary>Checks stored folders against their own hashes, and changes nothing.</summary>
internal sealed class VerifyCommand : ICommand
{
    private const string WhatItProves =
        "This shows that the files agree with their hashes, and the verdicts with their rows. It does not show who "
        + "made them, or that the measurements were right. Someone who rewrites the hashes too is found only by "
        + "comparing the digest with one that you have kept elsewhere.";

    public Command Define(Terminal terminal)
    {
        var folder = new Argument<string>("DIR") { Description = "A run, a lot, a study, or a folder of them." };
        var json = new Option<bool>("--json") { Description = "Print one JSON document." };
        var command = new Command(
            "verify",
            "Checks that stored records are as they were written, and prints their digests. Exits 1 if any is not."
                + "\n\nExample: ledbench verify results/first"
        )
        {
            folder,
            json,
        };
        command.SetAction(parsed =>
        {
            using var progress = new ProgressLine(terminal, "verifying");
            var all = Verification.Of(parsed.GetRequiredValue(folder), progress.Show);
            progress.Hide();
            if (parsed.GetValue(json))
            {
                terminal.WriteJson(writer => Write(writer, all));
            }
            else
            {
                Print(terminal, all);
            }

            return all.All(one => one.IsIntact) ? ExitCode.Pass : ExitCode.Fail;
        });
        return command;
    }

    private static void Print(Terminal terminal, IReadOnlyList<Verified> all)
    {
        foreach (var one in all)
        {
            var what = $"{one.Kind.MarkedIf(one.Simulated)} {one.Folder}";
            RecordView.Line(terminal, one.IsIntact ? "INTACT" : "CHANGED", one.IsIntact ? Tone.Good : Tone.Bad, what);
            if (one.Digest is not null)
            {
                terminal.Out.WriteLine($"  Digest: {one.Digest}");
            }

            foreach (var sentence in one.Faults.Concat(one.Notes))
            {
                RecordView.Paragraph(terminal, $"  {sentence}");
            }
        }

        var changed = all.Count(one => !one.IsIntact);
        terminal.Out.WriteLine();
        RecordView.Paragraph(terminal, changed == 0 ? WhatItProves : $"Changed or damaged: {changed} of {all.Count}.");
    }

    private static void Write(Utf8JsonWriter writer, IReadOnlyList<Verified> all)
    {
        writer.WriteStartObject();
        writer.WriteNumber("format", 1);
        writer.WriteBoolean("intact", all.All(one => one.IsIntact));
        writer.WriteObjects("folders", all, one =>
        {
            writer.WriteString("kind", one.Kind);
            writer.WriteString("folder", one.Folder);
            writer.WriteBoolean("intact", one.IsIntact);
            writer.WriteBoolean("simulated", one.Simulated);
            writer.WriteString("digest", one.Digest);
            WriteTexts(writer, "faults", one.Faults);
            WriteTexts(writer, "notes", one.Notes);
        });
        writer.WriteEndObject();
    }

    private static void WriteTexts(Utf8JsonWriter writer, string name, IReadOnlyList<string> texts)
    {
        writer.WriteStartArray(name);
        foreach (var text in texts)
        {
            writer.WriteStringValue(text);
        }

        writer.WriteEndArray();
    }
}
