using Bench.Core.Comparing;
using Bench.Core.Nightly;
using Bench.Reports.History;
using Bench.Reports.Nightly;
using Bench.Reports.Wording;

namespace Bench.Cli.Output;

/// <summary>Earlier runs and their trends in the terminal.</summary>
internal static class HistoryView
{
    public static void Print(Terminal terminal, IReadOnlyList<RunEntry> runs)
    {
        if (runs.Count == 0)
        {
            terminal.Out.WriteLine("No run matches.");
            return;
        }

        TextTable.Print(
            terminal,
            ["Started", "Outcome", "Part", "Fixture", "Serial", "Lot", "Folder", "Finding"],
            runs.Select(Cells)
        );
        var tally = runs.CountBy(run => run.Outcome)
            .OrderBy(count => count.Key)
            .Select(count => $"{RowText.Counted(count.Value, null)} {JobText.Word(count.Key)}");
        terminal.Out.WriteLine($"{RowText.Counted(runs.Count, "run")}: {string.Join(", ", tally)}.");
    }

    public static void Print(Terminal terminal, IReadOnlyList<Trend> trends, string page)
    {
        if (trends.Count == 0)
        {
            terminal.Out.WriteLine("No run that matches has a value for that check.");
            return;
        }

        TextTable.Print(terminal, TrendText.Columns, trends.Select(TrendText.Cells));
        terminal.Out.WriteLine($"Charts: {Path.GetFullPath(page)}");
    }

    private static string?[] Cells(RunEntry run) =>
        [
            TimeText.Utc(run.Started),
            JobText.Word(run.Outcome).MarkedIf(run.Simulated),
            $"{run.Part}@{run.Revision}",
            run.Fixture,
            run.Serial,
            run.Lot,
            FromHere(run.Folder),
            run.Outcome == JobOutcome.Pass ? null : run.News,
        ];

    private static string FromHere(string folder)
    {
        var here = Environment.CurrentDirectory + Path.DirectorySeparatorChar;
        return folder.StartsWith(here, StringComparison.Ordinal) ? folder[here.Length..] : folder;
    }
}
