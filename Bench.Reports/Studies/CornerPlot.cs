using Bench.Core;
using Bench.Core.Records;
using Bench.Core.Setups;
using Bench.Core.Studies;
using Bench.Reports.Plots;
using ScottPlot;

namespace Bench.Reports.Studies;

/// <summary>A check against the supply, with a line for each temperature, or the other way round.</summary>
internal static class CornerPlot
{
    // More dots than this at one condition hide each other, and make the page heavy.
    private const int MostDots = 40;

    private static readonly Variable Supply = new(
        "Supply (V)",
        "supply",
        at => at.Supply,
        volts => Quantity.Volts(volts)
    );
    private static readonly Variable Temperature = new(
        "Temperature (°C)",
        "temperature",
        at => at.Temperature,
        Condition.Degrees
    );

    /// <summary>One figure for each of the two that the study varies.</summary>
    public static IEnumerable<Figure> Draw(CheckSummary check)
    {
        var rows = check.Rows.Where(found => found.IsQuantity).ToList();
        if (Supply.ValuesIn(rows).Count > 1)
        {
            yield return Draw(rows, Supply, Temperature);
        }

        if (Temperature.ValuesIn(rows).Count > 1)
        {
            yield return Draw(rows, Temperature, Supply);
        }
    }

    /// <summary>Evenly through the sorted values, with both ends and the worst.</summary>
    public static List<ChipRow> Thinned(IReadOnlyList<ChipRow> rows, int most)
    {
        var sorted = rows.OrderBy(found => found.Row.Value).ToList();
        var step = ((sorted.Count - 1) / most) + 1;
        var worst = CheckSummary.WorstOf(rows);
        return
        [
            .. sorted.Where(
                (found, rank) => rank % step == 0 || rank == sorted.Count - 1 || ReferenceEquals(found, worst)
            ),
        ];
    }

    /// <summary>One chip's value, as a link to its run. A row that does not pass has its verdict's mark.</summary>
    public static void Dot(Chart chart, ChipRow found, Coordinates at, Color color, float size)
    {
        var standsOut = found.Row.Verdict is Verdict.Fail or Verdict.Inconclusive;
        var plain = found.IsBounded ? MarkerShape.FilledCircle : MarkerShape.OpenTriangleUp;
        var (ink, shape) = standsOut ? Chart.StyleOf(found.Row.Verdict) : (color, plain);
        chart.Plot.Add.Marker(at, shape, standsOut ? 9 : size, ink);
        chart.Link(at, StudyText.LinkTo(found), StudyText.Tip(found));
    }

    private static Figure Draw(List<ChipRow> rows, Variable along, Variable across)
    {
        var first = rows[0].Row;
        var axis = new ValueAxis(
            first.Check,
            first.Unit,
            rows.Select(found => found.Row.Value!.Value),
            rows.SelectMany(found => new[] { found.Row.Min, found.Row.Max })
        );
        var places = along.ValuesIn(rows);
        var pitch = places.Zip(places.Skip(1), (place, next) => next - place).Min();
        using var chart = new Chart(along.Label, axis.Title);

        var series = rows.GroupBy(found => across.Of(found.Condition)).OrderBy(group => group.Key).ToList();
        var width = 0.36 * pitch / series.Count;
        foreach (var (index, group) in series.Index())
        {
            // Each series stands a little to the side, so that its dots do not hide the others'.
            var sideways = (index - ((series.Count - 1) / 2.0)) * width;
            var byPlace = group
                .GroupBy(found => along.Of(found.Condition)!.Value + sideways)
                .OrderBy(place => place.Key)
                .ToList();
            foreach (var place in byPlace)
            {
                DrawDots(chart, [.. place], axis, place.Key, width, Chart.Series(index).Color);
            }

            var means = byPlace.Select(place => axis.Scale.Of(place.Average(found => found.Row.Value!.Value)));
            var name = group.Key is { } level ? across.Named(level) : "mean";
            chart.Curve(index, name, [.. byPlace.Select(place => place.Key)], [.. means]);
        }

        var limits = DrawLimits(chart, rows, along, axis, pitch);
        chart.Plot.Axes.Bottom.SetTicks(
            [.. places],
            [.. places.Select(place => FormattableString.Invariant($"{place:0.##}"))]
        );
        var (left, right) = (places[0] - (0.35 * pitch), places[^1] + (0.35 * pitch));
        chart.Plot.Axes.SetLimits(left, right, axis.From, axis.To);
        chart.ShowLegend();
        var open = rows.Exists(found => !found.IsBounded)
            ? " A hollow triangle is the end of the sweep, not a value."
            : "";
        return chart.Draw($"Against {along.Word}. Lines join the means.{limits}{open}{axis.OffAxis}");
    }

    /// <summary>In three files, so that chips with one value can be told apart.</summary>
    private static void DrawDots(Chart chart, List<ChipRow> rows, ValueAxis axis, double x, double width, Color color)
    {
        foreach (var (rank, found) in Thinned(rows, MostDots).Index())
        {
            var file = (rank % 3) - 1;
            var at = new Coordinates(x + (file * 0.28 * width), axis.Scale.Of(found.Row.Value!.Value));
            Dot(chart, found, at, color.WithAlpha(0.6), size: 4);
        }
    }

    /// <summary>
    /// Across the plot if they are the same everywhere, and else a short bar at each place. Returns a remark on that.
    /// </summary>
    private static string DrawLimits(Chart chart, List<ChipRow> rows, Variable along, ValueAxis axis, double pitch)
    {
        if (rows.DistinctBy(found => (found.Row.Min, found.Row.Max)).Count() == 1)
        {
            chart.HorizontalLimits(axis.Near(rows[0].Row.Min), axis.Near(rows[0].Row.Max), axis.Scale);
            return "";
        }

        foreach (var place in rows.GroupBy(found => along.Of(found.Condition)!.Value))
        {
            var limits = place.SelectMany(found => new[] { found.Row.Min, found.Row.Max }).Distinct().Select(axis.Near);
            foreach (var level in limits.OfType<double>().Select(axis.Scale.Of))
            {
                var bar = DashedLine.Across(level, vertical: false, Chart.Red);
                chart.Plot.Add.Plottable(
                    bar with
                    {
                        From = new(place.Key - (0.3 * pitch), level),
                        To = new(place.Key + (0.3 * pitch), level),
                    }
                );
            }
        }

        return " Dashes are the limits where they apply.";
    }

    private sealed record Variable(string Label, string Word, Func<Condition, double?> Of, Func<double, string> Named)
    {
        public List<double> ValuesIn(List<ChipRow> rows) =>
            [.. rows.Select(found => Of(found.Condition)).OfType<double>().Distinct().Order()];
    }
}
