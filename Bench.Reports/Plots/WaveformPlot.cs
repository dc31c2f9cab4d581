using Bench.Core;
using Bench.Core.Records;
using Bench.Reports.Wording;
using ScottPlot;

namespace Bench.Reports.Plots;

/// <summary>An excerpt as a logic analyzer shows it: a lane for each pin, with the decoded bits over their pulses.</summary>
internal static class WaveformPlot
{
    private const double LaneHeight = 0.5;

    // How many bit cells fit across the plot with a digit over each, and with a width as well.
    private const int MostBits = 80;
    private const int MostWidths = 12;

    /// <summary>The whole excerpt, and a closer look at the moment that matters where the whole is too dense to show it.</summary>
    public static IEnumerable<Figure> Draw(Measurement row, Excerpt excerpt)
    {
        var cell = CellOf(excerpt);
        var what = row.Verdict == Verdict.Fail ? "The worst moment" : row.Check == CheckId.Failover ? "The switch to BIN" : "The moment in question";
        var zero = $"{what} is at zero, {CaptureTime.Of(excerpt.Time, excerpt.Capture)}.";
        var timed = row.Check is CheckId.Delay or CheckId.T0H or CheckId.T1H or CheckId.T0L or CheckId.T1L or CheckId.Cell;
        var reach = timed ? Math.Max(4.5 * cell, 1.3 * NextEdgeAfter(excerpt)) : 20 * cell;
        var (from, to) = (Math.Max(excerpt.Start, excerpt.Time - reach), Math.Min(excerpt.End, excerpt.Time + reach));
        var needsCloser = cell > 0 && to > from && excerpt.End - excerpt.Start > (timed ? MostWidths : MostBits) * cell;

        if (!(needsCloser && timed))
        {
            yield return Draw(row, excerpt, excerpt.Start, excerpt.End, cell, zero);
        }

        if (needsCloser)
        {
            yield return Draw(row, excerpt, from, to, cell, timed ? zero : "The same moment, closer.");
        }
    }

    private static Figure Draw(Measurement row, Excerpt excerpt, double from, double to, double cell, string caption)
    {
        var scale = AxisScale.For([from - excerpt.Time, to - excerpt.Time], Units.Seconds);
        double X(double time) => scale.Of(time - excerpt.Time);

        using var chart = new Chart(scale.Title("Time"), "");
        var (withBits, withWidths) = (to - from <= MostBits * cell, to - from <= MostWidths * cell);
        var lanes = excerpt.Lines.Count;
        chart.Plot.Add.VerticalLine(0, 1.25f, row.Verdict == Verdict.Fail ? Chart.Red : Chart.Ink, LinePattern.DenselyDashed);
        foreach (var (index, line) in excerpt.Lines.Index())
        {
            var floor = lanes - 1 - index;
            var trace = chart.Plot.Add.ScatterLine(Corners(line, from, to).Select(at => new Coordinates(X(at.Time), floor + (at.High ? LaneHeight : 0))).ToArray());
            (trace.Color, trace.LineWidth) = (index == lanes - 1 ? Chart.Blue : Chart.Soft, withBits ? 1.5f : 0.75f);
            foreach (var (rise, fall, bit) in Pulses(line).Where(pulse => withBits && pulse.Rise >= from && pulse.Fall <= to))
            {
                var width = withWidths ? $" · {Quantity.Format(Math.Round(fall - rise, 9), Units.Seconds)}" : "";
                chart.Label($"{bit}{width}", X((rise + fall) / 2), floor + LaneHeight + 0.02, Alignment.LowerCenter);
            }
        }

        chart.Plot.Axes.Left.SetTicks([.. Enumerable.Range(0, lanes).Select(index => lanes - 1 - index + (LaneHeight / 2))], [.. excerpt.Lines.Select(line => line.Pin)]);
        chart.Plot.Axes.Left.TickLabelStyle.ForeColor = Chart.Ink;
        chart.Plot.Grid.YAxisStyle.IsVisible = false;
        var (left, right) = AxisScale.Around([X(from), X(to)], 0.002);
        chart.Plot.Axes.SetLimits(left, right, -0.2, lanes - 0.1);
        var labels = !withBits ? "" : withWidths ? " Over each pulse are its bit and its high time." : " Over each pulse is its bit.";
        return chart.Draw(caption + labels, wide: true, height: 70 + (58 * lanes));
    }

    private static IEnumerable<(double Time, bool High)> Corners(ExcerptLine line, double from, double to)
    {
        var high = line.StartsHigh == int.IsEvenInteger(line.Edges.Count(edge => edge < from));
        yield return (from, high);
        foreach (var edge in line.Edges.Where(edge => edge >= from && edge <= to))
        {
            yield return (edge, high);
            high = !high;
            yield return (edge, high);
        }

        yield return (to, high);
    }

    /// <summary>The whole pulses of a data line. Other lines have none.</summary>
    private static IEnumerable<(double Rise, double Fall, char Bit)> Pulses(ExcerptLine line) => line.Edges
        .Skip(line.StartsHigh ? 1 : 0)
        .Chunk(2)
        .Zip(line.Bits ?? "")
        .Where(pulse => pulse.First.Length == 2)
        .Select(pulse => (pulse.First[0], pulse.First[1], pulse.Second));

    /// <summary>The usual time from one bit to the next, or 0 where there are no bits.</summary>
    private static double CellOf(Excerpt excerpt)
    {
        var cells = excerpt.Lines.SelectMany(line => Pulses(line).Zip(Pulses(line).Skip(1), (a, b) => b.Rise - a.Rise)).Order().ToList();
        return cells.Count == 0 ? 0 : cells[cells.Count / 2];
    }

    // A stretched pulse must be seen to its end.
    private static double NextEdgeAfter(Excerpt excerpt) =>
        excerpt.Lines[^1].Edges.Where(edge => edge > excerpt.Time).Take(2).Select(edge => edge - excerpt.Time).LastOrDefault();
}
