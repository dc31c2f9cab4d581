using System.CommandLine;
using Bench.Cli.Output;
using Bench.Core;
using Bench.Core.Lots;
using Bench.Core.Records;
using Bench.Reports.Lots;
using Bench.Reports.Wording;
using Bench.Workflows.Lots;

namespace Bench.Cli.Commands.Lots;

/// <summary>The commands on a folder of lots: ledbench lot list, supplier and words.</summary>
internal sealed class ShelfCommands(Terminal terminal)
{
    public Command List()
    {
        var folder = FolderArgument();
        var json = new Option<bool>("--json") { Description = "Print the lots as JSON." };
        var command = new Command("list", "Lists the lots in a folder.\n\nExample: ledbench lot list results/lots")
        {
            folder,
            json,
        };
        command.SetAction(given =>
        {
            var shelf = Read(given.GetRequiredValue(folder));
            if (given.GetValue(json))
            {
                terminal.WriteJson(writer => LotDocuments.Write(writer, shelf));
            }
            else
            {
                PrintLots([.. shelf.Lots.Select(lot => lot.Summary)]);
            }

            return ExitCode.Pass;
        });
        return command;
    }

    public Command Supplier()
    {
        var folder = FolderArgument();
        var name = new Argument<string?>("NAME")
        {
            Description = "The supplier. Without it, a line for each.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var json = new Option<bool>("--json") { Description = "Print the records as JSON." };
        var command = new Command(
            "supplier",
            "Shows a supplier's record: lots, rejections, defect rates, causes and the inspection that is due."
                + "\n\nExample: ledbench lot supplier results/lots Acme"
        )
        {
            folder,
            name,
            json,
        };
        command.SetAction(given =>
        {
            var shelf = Read(given.GetRequiredValue(folder));
            var supplier = given.GetValue(name);
            var histories = supplier is null ? shelf.Suppliers : shelf.HistoriesOf(supplier);
            if (given.GetValue(json))
            {
                terminal.WriteJson(writer => LotDocuments.Write(writer, histories));
            }
            else if (supplier is null)
            {
                PrintSuppliers(histories);
            }
            else
            {
                histories.ToList().ForEach(PrintRecord);
            }

            return ExitCode.Pass;
        });
        return command;
    }

    public Command Words()
    {
        var folder = FolderArgument();
        var save = new Option<bool>("--save") { Description = "Write the list into the folder, to be edited." };
        var command = new Command(
            "words",
            "Shows the words for defects that the lots in a folder use.\n\nExample: ledbench lot words results/lots"
        )
        {
            folder,
            save,
        };
        command.SetAction(given =>
        {
            var path = LotShelf.Holding(given.GetRequiredValue(folder));
            if (given.GetValue(save))
            {
                LotShelf.SaveWords(path);
            }

            foreach (var words in LotShelf.Words(path).All.GroupBy(word => word.Class, word => word.Text))
            {
                Say($"{words.Key.InWords()}: {string.Join(", ", words)}");
            }

            var file = LotShelf.WordsPath(path);
            Say(File.Exists(file) ? $"To change them, edit {file}." : $"To change them, add --save and edit {file}.");
            return ExitCode.Pass;
        });
        return command;
    }

    private static Argument<string> FolderArgument() => new("DIR") { Description = "The folder that holds the lots." };

    private static string Share(double? rate) =>
        rate is { } share ? Quantity.Format(Math.Round(share, 3), Units.Ratio) : "";

    private static string NameOf(SupplierHistory history) => history.Supplier.MarkedIf(history.Simulated);

    private static string?[] RowOf(LotSummary summary)
    {
        var lot = summary.Lot;
        return
        [
            lot.Name,
            LotText.Day(lot.Opened),
            lot.Supplier,
            lot.Order,
            lot.FullPart,
            $"{lot.Size}",
            $"{summary.Tally.Defective} of {summary.Inspected}",
            Share(summary.DefectRate),
            summary.Disposition.InWords().MarkedIf(lot.Simulated),
            lot.Closing?.Operator,
        ];
    }

    private static string?[] RowOf(SupplierHistory history) =>
        [
            NameOf(history),
            $"{history.Lots.Count}",
            $"{history.Rejected}",
            $"{history.Defective} of {history.Inspected}",
            Share(history.DefectRate),
            history.Pareto() is [var commonest, ..] ? LotText.Of(commonest) : "",
            StoredJson.Word(history.Advised),
        ];

    private LotShelf Read(string path)
    {
        var shelf = LotShelf.Read(path);
        foreach (var problem in shelf.Unreadable)
        {
            terminal.Warn(RecordView.Printable($"a lot is left out. {problem}"));
        }

        return shelf;
    }

    private void PrintLots(IReadOnlyList<LotSummary> lots)
    {
        string[] columns =
        [
            "Lot",
            "Opened",
            "Supplier",
            "Order",
            "Part",
            "Units",
            "Defective",
            "Rate",
            "Stands",
            "Closed by",
        ];
        PrintTable(columns, [.. lots.Select(RowOf)]);
    }

    private void PrintSuppliers(IReadOnlyList<SupplierHistory> histories)
    {
        string[] columns =
        [
            "Supplier",
            "Decided",
            "Rejected",
            "Defective",
            "Rate",
            "Commonest cause",
            "Inspection due",
        ];
        PrintTable(columns, [.. histories.Select(RowOf)]);
    }

    private void PrintTable(string[] columns, List<string?[]> rows)
    {
        if (rows.Count == 0)
        {
            Say("There are no lots here.");
            return;
        }

        TextTable.Print(terminal, columns, rows);
    }

    private void PrintRecord(SupplierHistory history)
    {
        var rate = history.DefectRate is null ? "" : $" ({Share(history.DefectRate)})";
        Say($"{NameOf(history)}: {history.Rejected} of {history.Lots.Count} decided lots rejected.");
        Say($"In those lots, {history.Defective} of {history.Inspected} units inspected were defective{rate}.");
        Say("");
        PrintLots(history.All);
        Say("");
        if (history.Pareto() is [_, ..] causes)
        {
            var total = causes.Sum(cause => cause.Units);
            string?[] Row(Cause cause) => [LotText.Of(cause), $"{cause.Units}", Share((double)cause.Units / total)];
            TextTable.Print(terminal, ["Cause", "Units", "Share"], causes.Select(Row));
            Say("");
        }

        Say(history.Advice());
    }

    private void Say(string line) => terminal.Out.WriteLine(RecordView.Printable(line));
}
