using Bench.Core.Records;
using Bench.Reports.Wording;
using ScottPlot;

namespace Bench.Reports.Plots;

/// <summary>Where along a strip the dead LEDs are, with a lane for each colour.</summary>
internal static class DeadLedPlot
{
    private const int MostNumbers = 8;

    public static Figure Draw(Measurement row, IReadOnlyList<DeadLed> dead, PartFacts part)
    {
        using var chart = new Chart("Pixel, from the head", "");
        var length = Math.Max(ChipNames.Extent(row.Chip).Last, dead.Max(led => led.Pixel));
        foreach (var (index, color) in part.Order.Index())
        {
            var strip = chart.Plot.Add.Line(1, -index, length, -index);
            (strip.Color, strip.LineWidth) = (Chart.Soft.WithAlpha(0.25), 6);
            Coordinates[] places = [.. dead.Where(led => led.Colors.Contains(color)).Select(led => new Coordinates(led.Pixel, -index))];
            chart.Plot.Add.Markers(places, MarkerShape.FilledSquare, 9, Chart.Red);
            foreach (var place in places.Where(_ => dead.Count <= MostNumbers))
            {
                chart.Label(RowText.Counted(place.X, null), place.X, place.Y + 0.2, Alignment.LowerCenter, Chart.Red);
            }
        }

        chart.Plot.Axes.Left.SetTicks([.. part.Order.Select((_, index) => (double)-index)], [.. part.Order.Select(color => $"{color}")]);
        chart.Plot.Grid.YAxisStyle.IsVisible = false;
        Chart.WholeTicks(chart.Plot.Axes.Bottom);
        chart.Plot.Axes.SetLimits(1 - (0.02 * length), 1.02 * length, 0.5 - part.Order.Length, 0.9);
        return chart.Draw("The LEDs that draw no current, by their place and colour.", wide: true, height: 70 + (32 * part.Order.Length));
    }
}
