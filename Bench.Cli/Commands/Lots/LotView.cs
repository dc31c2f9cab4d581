using Bench.Cli.Output;
using Bench.Core.Lots;
using Bench.Core.Sampling;
using Bench.Reports.Lots;
using Bench.Reports.Wording;
using Bench.Workflows.Lots;
using Bench.Workflows.Lots.Storage;

namespace Bench.Cli.Commands.Lots;

/// <summary>How a lot stands, in the terminal or as JSON.</summary>
internal static class LotView
{
    /// <summary>Returns the exit code of the disposition.</summary>
    public static int Show(Terminal terminal, LotFolder folder, LotResults results, bool json)
    {
        if (json)
        {
            terminal.WriteJson(writer => LotDocuments.Write(writer, results));
        }
        else
        {
            Print(terminal, folder.Files, results);
        }

        return results.Tally.Disposition switch
        {
            Disposition.Accepted => ExitCode.Pass,
            Disposition.Rejected => ExitCode.Fail,
            _ => ExitCode.Inconclusive,
        };
    }

    public static string Verdict(Terminal terminal, Lot lot, Tally tally)
    {
        var tone = tally.Disposition switch
        {
            Disposition.Accepted => Tone.Good,
            Disposition.Rejected => Tone.Bad,
            _ => Tone.Doubt,
        };
        var word = $"LOT {tally.Disposition.InWords().ToUpperInvariant()}".MarkedIf(lot.Simulated);
        return $"{tone.Paint(terminal, word)}  {RecordView.Printable(tally.Explanation())}";
    }

    private static void Print(Terminal terminal, LotFiles files, LotResults results)
    {
        void Say(string line) => terminal.Out.WriteLine(RecordView.Printable(line));

        var lot = results.Lot;
        Say("");
        Say($"The {LotText.Title(lot)}.");
        Say($"From {lot.Sampling.Origin()}: {lot.Sampling.Rule()}.");
        foreach (var unit in results.Tally.Units.Where(unit => unit.ByTest is Standing.Defective or Standing.Unsettled))
        {
            var entry = unit.Counted;
            var why = entry.Run is null ? entry.Reason : LotText.Finding(results, entry);
            Say($"  {unit.Serial}  {entry.Outcome.InWords()}  {why}".TrimEnd());
        }

        foreach (var (index, defect) in lot.Defects.Index().Where(numbered => numbered.Item.Retracted is null))
        {
            Say($"  {defect.Serial}  defect {index + 1}  {LotText.Of(defect)}");
        }

        LotNotices.Of(results).ToList().ForEach(Say);
        if (results.History.Advised == Severity.Tightened)
        {
            Say(results.History.Advice());
        }

        terminal.Out.WriteLine(Verdict(terminal, lot, results.Tally));
        if (results.Tally.Disposition != Disposition.Open)
        {
            Say(LotText.Signed(lot) ?? "It can still change. Sign and freeze it with \"ledbench lot close\".");
        }

        if (File.Exists(files.SupplierReport))
        {
            terminal.Out.WriteLine($"For the supplier: {files.SupplierReport}");
        }

        terminal.Out.WriteLine($"Report: {files.Report}");
    }
}
