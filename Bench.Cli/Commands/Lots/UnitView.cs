using Bench.Cli.Output;
using Bench.Core.Lots;
using Bench.Core.Records;
using Bench.Instruments.Running;
using Bench.Reports.Lots;
using Bench.Reports.Wording;
using Bench.Workflows.Lots;

namespace Bench.Cli.Commands.Lots;

/// <summary>
/// Each unit's verdict and the running tally: in large letters for a person, and in a line for a log.
/// </summary>
/// <param name="terminal">Where it is shown.</param>
/// <param name="progress">Cleared before anything is written.</param>
/// <param name="json">Stdout is kept for the document, so all of this goes to stderr.</param>
internal sealed class UnitView(Terminal terminal, ProgressLine progress, bool json)
{
    private readonly HashSet<string> warned = [];

    /// <summary>Someone handles each unit, and reads its verdict from the bench.</summary>
    public bool Attended { get; set; }

    private bool Large => Attended && !json;

    public void Show(BenchEvent happened)
    {
        switch (happened)
        {
            case ScanningStarted started:
                Greet(started.Lot);
                break;
            case UnitTested tested:
                ShowVerdict(tested);
                break;
            case LotRemark remark:
                Say(remark.Text);
                break;
            case LotWarning warning:
                Warn(warning.Text);
                break;
            default:
                progress.Show(happened);
                break;
        }
    }

    private void Greet(Lot lot)
    {
        Say($"The {LotText.Title(lot)}.");
        Say($"The product: {LotText.Product(lot)}.");
        Say($"The plan: {lot.Sampling.Rule()}.");
        Write(LotView.Verdict(terminal, lot, new Tally(lot)));
    }

    private void ShowVerdict(UnitTested tested)
    {
        var record = tested.Record;

        // Most warnings are about the bench, and so the same for every unit. One about the unit is in its own line.
        var finding = RecordView.Printable(LotText.Finding(record, tested.Lot));
        foreach (var warning in record.Warnings.Where(warning => !finding.Contains(warning)).Where(warned.Add))
        {
            Warn(warning);
        }

        var word = VerdictText.Word(record.Verdict).ToUpperInvariant().MarkedIf(record.Simulated);
        var unit = $"{Painted(Tone.Of(record.Verdict), word)}  {RecordView.Printable(record.Serial!)}";
        if (Large)
        {
            ShowLarge(tested, $"{unit}  {finding}".TrimEnd());
        }
        else
        {
            Write($"{unit}  [{tested.Tally.Counts()}]  {finding}".TrimEnd());
        }

        if (tested.RejectsTheLot)
        {
            ShowRejection(tested.Lot, tested.Tally);
        }
    }

    private void ShowLarge(UnitTested tested, string line)
    {
        var (record, lot, _) = tested;
        progress.Hide();
        Banner.Print(terminal, LargeWord(record.Verdict), Tone.Of(record.Verdict));
        Write(line);
        if (tested.Tally.Find(record.Serial!)?.Standing == Standing.Unsettled)
        {
            Write("It counts neither way. Check the clips and test it again.");
        }

        Write($"{Gauge(lot, tested.Tally)}  {tested.Tally.Counts()}. {Outlook(lot, tested.Tally)}".TrimEnd());
    }

    private void ShowRejection(Lot lot, Tally tally)
    {
        if (Large)
        {
            Banner.Print(terminal, "REJECTED", Tone.Bad);
        }

        var plain = $"LOT REJECTED  {RecordView.Printable(tally.Explanation())}";
        Write(json ? plain : LotView.Verdict(terminal, lot, tally));
    }

    private void Say(string text) => Write(RecordView.Printable(text));

    private void Warn(string text)
    {
        progress.Hide();
        terminal.Warn(RecordView.Printable(text));
    }

    private static string LargeWord(RunVerdict verdict) =>
        verdict switch
        {
            RunVerdict.Pass => "PASS",
            RunVerdict.Fail => "FAIL",
            RunVerdict.Inconclusive => "RETEST",
            _ => "ERROR",
        };

    private static string Gauge(Lot lot, Tally tally)
    {
        const int Width = 20;
        var done = Math.Min(Width, Width * (tally.Good + tally.Defective) / lot.Sampling.Sample);
        return $"[{new string('#', done)}{new string('.', Width - done)}]";
    }

    private static string Outlook(Lot lot, Tally tally) =>
        tally.Disposition switch
        {
            Disposition.Rejected => "The lot is rejected.",
            Disposition.Open => $"{lot.Sampling.Reject - tally.Defective} more defective would reject the lot.",
            _ => "",
        };

    private string Painted(Tone tone, string text) => json ? text : tone.Paint(terminal, text);

    private void Write(string line)
    {
        progress.Hide();
        (json ? terminal.Error : terminal.Out).WriteLine(line);
    }
}
