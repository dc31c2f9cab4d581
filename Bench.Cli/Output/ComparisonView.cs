using Bench.Core.Comparing;
using Bench.Reports.Comparing;
using Bench.Reports.Wording;

namespace Bench.Cli.Output;

/// <summary>A comparison in the terminal: what was noted, then the regressions, and last the verdict.</summary>
internal static class ComparisonView
{
    public static void Print(Terminal terminal, Comparison comparison, string? page)
    {
        terminal.Out.WriteLine(
            RecordView.Printable(
                $"{RunText.PartName(comparison.Run)} against {ComparisonText.Identity(comparison.Baseline)}"
            )
        );
        foreach (var difference in ComparisonText.Differences(comparison))
        {
            RecordView.Line(terminal, "not like for like", Tone.Doubt, difference);
        }

        foreach (var change in comparison.Changes.OrderBy(change => change.IsRegression))
        {
            var (label, tone) = change.IsRegression ? ("✗ regression", Tone.Bad) : ("i noted", Tone.Quiet);
            RecordView.Line(terminal, label, tone, ComparisonText.Explained(change));
        }

        foreach (var problem in comparison.Run.Problems)
        {
            RecordView.Line(terminal, $"! bench problem ({problem.Kind})", Tone.Bench, problem.Message);
        }

        terminal.Out.WriteLine();
        RecordView.Line(
            terminal,
            ComparisonText.Word(comparison.Verdict).ToUpperInvariant().MarkedIf(comparison.Run.Simulated),
            comparison.Verdict switch
            {
                ComparisonVerdict.NoRegression => Tone.Good,
                ComparisonVerdict.Regression => Tone.Bad,
                _ => Tone.Bench,
            },
            $"{ComparisonText.Headline(comparison)}."
        );
        if (page is not null)
        {
            terminal.Out.WriteLine($"Comparison: {page}");
        }
    }
}
