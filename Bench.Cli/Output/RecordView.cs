using System.Text;
using System.Text.RegularExpressions;
using Bench.Core.Records;
using Bench.Reports.Folders;
using Bench.Reports.Wording;

namespace Bench.Cli.Output;

/// <summary>
/// A run in the terminal: the grid, then what went unmeasured, and last, where the eye lands, what is wrong and the
/// verdict.
/// </summary>
internal static partial class RecordView
{
    private const int MostFindings = 12;
    private const int MostReasons = 6;
    private const string Indent = "    ";

    /// <summary>The record's warnings go to stderr. With no folder, no path is shown.</summary>
    public static void Print(Terminal terminal, RunRecord record, RunFolder? folder)
    {
        foreach (var warning in record.Warnings)
        {
            terminal.Warn(Printable(warning));
        }

        var title = new[]
        {
            RunText.PartName(record),
            record.Datasheet.SecondHand ? "second-hand table" : null,
            record.Serial is null ? null : $"serial {record.Serial}",
        };
        terminal.Out.WriteLine(Printable(string.Join(", ", title.OfType<string>())));
        if (record.Simulated)
        {
            Line(terminal, "SIMULATED", Tone.Doubt, RunText.Simulated);
        }

        GridView.Print(terminal, record);
        PrintNotMeasured(terminal, record);
        PrintFindings(terminal, record);
        foreach (var waiver in WaiverText.All(record))
        {
            Line(terminal, "i waiver", Tone.Doubt, waiver);
        }

        terminal.Out.WriteLine();
        var verdict = VerdictText.Word(record.Verdict).ToUpperInvariant().MarkedIf(record.Simulated);
        Line(terminal, verdict, Tone.Of(record.Verdict), $"{RunText.Headline(record)}.");
        if (record.Measurements.Count > 0)
        {
            terminal.Out.WriteLine($"Rows: {RunText.Tally(record.Measurements)}");
        }

        if (folder is not null)
        {
            terminal.Out.WriteLine(
                File.Exists(folder.ReportPath) ? $"Report: {folder.ReportPath}" : $"Record: {folder.RecordPath}"
            );
        }
    }

    /// <summary>A coloured label and a sentence.</summary>
    public static void Line(Terminal terminal, string label, Tone tone, string text)
    {
        var name = Printable(label);
        terminal.Out.WriteLine(
            tone.Paint(terminal, name) + Wrapped($"  {Printable(text).TrimEnd()}", name.Length, terminal.Width)
        );
    }

    public static void Paragraph(Terminal terminal, string text) =>
        terminal.Out.WriteLine(Wrapped(Printable(text).TrimEnd(), 0, terminal.Width));

    /// <summary>Text from a user or a file must not move the cursor or change the colours.</summary>
    public static string Printable(string text) => ControlCharacters().Replace(text, " ");

    private static void PrintNotMeasured(Terminal terminal, RunRecord record)
    {
        var entries = RunText.NotMeasured(record);
        if (entries.Count == 0)
        {
            return;
        }

        // One dead chip leaves much unmeasured, and all the reasons would push the grid off the screen.
        terminal.Out.WriteLine();
        if (entries.Count > MostReasons && record.Verdict is RunVerdict.Fail or RunVerdict.Error)
        {
            var checks = string.Join(", ", entries.Select(entry => entry.Check).Distinct());
            Paragraph(terminal, $"Not measured: {checks}. The report says where and why.");
            return;
        }

        terminal.Out.WriteLine("Not measured:");
        foreach (var entry in entries)
        {
            var required = entry.Required ? ", which the plan requires" : "";
            Paragraph(terminal, $"  {entry.Check} on {entry.Where}{required}. {entry.Reason}");
        }
    }

    private static void PrintFindings(Terminal terminal, RunRecord record)
    {
        var findings = RunText.Findings(record);
        if (findings.Count + record.Problems.Count > 0)
        {
            terminal.Out.WriteLine();
        }

        foreach (var row in findings.Take(MostFindings))
        {
            Line(
                terminal,
                $"{VerdictText.Mark(row.Verdict)} {VerdictText.Word(row.Verdict)}",
                Tone.Of(row.Verdict),
                $"{RowText.Sentence(row)}. {RowText.Explanation(row)}"
            );
        }

        if (findings.Count > MostFindings)
        {
            terminal.Out.WriteLine(
                $"The rest are in {RunFolder.CsvName}: {RunText.Tally(findings.Skip(MostFindings))}."
            );
        }

        foreach (var problem in record.Problems)
        {
            Line(terminal, $"! bench problem ({problem.Kind})", Tone.Bench, problem.Message);
        }
    }

    // On a screen lines break between words. In a log they stay whole, so that they can be searched for.
    private static string Wrapped(string text, int column, int? width)
    {
        var words = text.Split(' ');
        var lines = new StringBuilder(words[0]);
        column += words[0].Length;
        foreach (var word in words.Skip(1))
        {
            var overflows = column + 1 + word.Length >= width;
            if (overflows && column > Indent.Length)
            {
                lines.AppendLine().Append(Indent);
                column = Indent.Length;
            }
            else
            {
                lines.Append(' ');
                column++;
            }

            lines.Append(word);
            column += word.Length;
        }

        return lines.ToString();
    }

    [GeneratedRegex(@"\p{Cc}+")]
    private static partial Regex ControlCharacters();
}
