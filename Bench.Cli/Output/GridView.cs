using Bench.Core.Records;
using Bench.Reports.Tables;
using Bench.Reports.Wording;
using Spectre.Console;

namespace Bench.Cli.Output;

/// <summary>The chip-by-check grid, with as much in each cell as the terminal's width allows.</summary>
internal static class GridView
{
    private const int CheckWidth = 17;
    private const int VerdictWidth = 15;

    public static void Print(Terminal terminal, RunRecord record)
    {
        if (record.Measurements.Count == 0)
        {
            return;
        }

        var room = terminal.Rich.Profile.Width - CheckWidth;
        var grid = CheckGrid.Of(record, Math.Max(3, room / VerdictWidth));
        var widest = Enumerable.Range(0, grid.Columns.Count).Sum(column => 2 + grid.Lines.Max(line => Text(line.Cells[column], withValue: true).Length));

        var table = new Grid().AddColumns(grid.Columns.Count + 1);
        table.AddRow(["[bold]check[/]", .. grid.Columns.Select(name => $"[bold]{RecordView.Printable(name).EscapeMarkup()}[/]")]);
        foreach (var line in grid.Lines)
        {
            var cells = line.Cells.Select(cell => cell is null ? "" : Tone.Of(cell.Worst.Verdict).Markup(Text(cell, withValue: widest <= room)));
            table.AddRow([RecordView.Printable(line.Check).EscapeMarkup(), .. cells]);
        }

        terminal.Out.WriteLine();
        terminal.Rich.Write(table);
        if (record.Verdict == RunVerdict.Error)
        {
            terminal.Out.WriteLine(RunText.Void);
        }
    }

    private static string Text(GridCell? cell, bool withValue)
    {
        if (cell is null)
        {
            return "";
        }

        var word = cell.Worst.Verdict == Verdict.Fail ? "FAIL" : VerdictText.Word(cell.Worst.Verdict);
        return withValue ? RecordView.Printable($"{word} {cell.Detail}").TrimEnd() : word;
    }
}
