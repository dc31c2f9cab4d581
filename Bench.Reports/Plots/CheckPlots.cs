using Bench.Core;
using Bench.Core.Records;
using Bench.Reports.Tables;

namespace Bench.Reports.Plots;

/// <summary>Chooses plots by what the rows hold, so that a new check is drawn with no change here.</summary>
internal static class CheckPlots
{
    private const int MostBars = 6;

    /// <summary>The plots of one check over all of its chips.</summary>
    public static IEnumerable<Figure> OfCheck(IReadOnlyList<Measurement> all, RunRecord record)
    {
        // Where chips are judged, the sender is the bench's own generator and breaks the table on purpose.
        var rows = all.Where(row => row.Chip != Measurement.Sender || record.Bench.Chips == 0).ToList();
        var worstFirst = GridCell.WorstFirst(rows).ToList();
        var details = Details(worstFirst, record.Datasheet).ToList();
        var valued = rows.Where(row => row.Value is not null).ToList();
        if (worstFirst.FirstOrDefault(row => row.Excerpt is { Lines.Count: > 0 } && row.Verdict is Verdict.Pass or Verdict.Info) is { } shown)
        {
            details.AddRange(WaveformPlot.Draw(shown, shown.Excerpt!));
        }

        if (valued.Count is > 0 and <= MostBars && valued.All(row => row is { Check: CheckId.Forwarding, Samples: > 0 }))
        {
            return [MarginPlot.DrawEvidence(valued), .. details];
        }

        // One value, or counts that are all alike, say nothing that the other plot does not.
        var tellsLittle = valued.Count == 1 || valued.All(row => row.Unit == Units.Count && row.Value == valued[0].Value);
        return valued.Count == 0 || (tellsLittle && details.Count > 0) ? details : [MarginPlot.Draw(valued), .. details];
    }

    /// <summary>What shows best why one row failed or is in doubt.</summary>
    public static IEnumerable<Figure> OfFinding(Measurement row, PartFacts part) => row.Excerpt is { Lines.Count: > 0 } excerpt
        ? [.. row.Trace is null && row.Points is null ? [] : Details([row], part), .. WaveformPlot.Draw(row, excerpt)]
        : Details([row], part);

    private static IEnumerable<Figure> Details(List<Measurement> worstFirst, PartFacts part)
    {
        if (worstFirst.FindAll(row => row.Histogram is { Count: > 0 }) is { Count: > 0 } counted)
        {
            yield return HistogramPlot.Draw(counted);
        }

        if (worstFirst.FindAll(row => row.Sweep?.Any(point => point.Trials > 0) ?? false) is { Count: > 0 } swept)
        {
            yield return SweepPlot.Draw(swept, part);
        }

        if (worstFirst.FindAll(row => row.Points is { Count: > 0 }) is { Count: > 0 } dimmed)
        {
            yield return DutyPlot.DrawCurve(dimmed);
            yield return DutyPlot.DrawResidual(dimmed);
        }

        if (worstFirst.Find(row => row.Trace is { Samples.Count: > 1, Interval: > 0 }) is { } traced)
        {
            yield return TracePlot.Draw(traced, traced.Trace!);
        }
    }
}
