using Bench.Core.Comparing;
using Bench.Reports.Soaks;
using Bench.Reports.Wording;

namespace Bench.Cli.Output;

/// <summary>A soak in the terminal: each row's repeatability, then the verdict.</summary>
internal static class SoakView
{
    public static void Print(Terminal terminal, SoakTally soak, string page)
    {
        terminal.Out.WriteLine(RecordView.Printable(RunText.PartName(soak.Worst)));
        TextTable.Print(terminal, SoakText.Columns, SoakText.Cells(soak));
        terminal.Out.WriteLine();
        foreach (var problem in soak.Worst.Problems)
        {
            RecordView.Line(terminal, $"! bench problem ({problem.Kind})", Tone.Bench, problem.Message);
        }

        var verdict = VerdictText.Word(soak.Verdict).ToUpperInvariant().MarkedIf(soak.Worst.Simulated);
        RecordView.Line(terminal, verdict, Tone.Of(soak.Verdict), $"{SoakText.Headline(soak)}.");
        terminal.Out.WriteLine($"Report: {page}");
    }
}
