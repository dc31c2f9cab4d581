using Bench.Core;
using Bench.Core.Comparing;
using Bench.Reports.Wording;

namespace Bench.Reports.History;

/// <summary>Trends as a table of words, for the terminal and the page.</summary>
internal static class TrendText
{
    public static string[] Columns =>
        ["Row", "Bench", "Runs", "Centre", "Control limits", "Latest", "Outside them", "Drift"];

    public static string[] Cells(Trend trend) =>
        [
            trend.Subject.Row.ToString(),
            Source(trend),
            RowText.Counted(trend.Points.Count, null),
            trend.Limits is null ? "" : Number(trend, trend.Limits.Centre),
            trend.Limits is null
                ? $"need {ControlLimits.CentreRuns} runs"
                : $"{Number(trend, trend.Limits.Lower)} to {Number(trend, trend.Limits.Upper)}",
            Number(trend, trend.Points[^1].Value),
            Outside(trend),
            Drift(trend),
        ];

    public static string Source(Trend trend)
    {
        var subject = trend.Subject;
        var onFixture = string.IsNullOrEmpty(subject.Fixture) ? "" : $" on {subject.Fixture}";
        return subject.Part.MarkedIf(subject.Simulated) + onFixture;
    }

    /// <summary>"U1 delay has drifted from 200 ns to 207 ns", with no full stop. The trend must have limits.</summary>
    public static string DriftSentence(Trend trend) =>
        $"{trend.Subject.Row} has drifted from {Number(trend, trend.Limits!.Centre)} "
        + $"to {Number(trend, trend.Points[^1].Value)}";

    public static string Drift(Trend trend)
    {
        if (trend.Drift is [var first, ..])
        {
            return $"since {TimeText.Day(first.Time)}";
        }

        return trend.Points.LastOrDefault(point => point.Drifting) is { } last
            ? $"until {TimeText.Day(last.Time)}"
            : "";
    }

    private static string Outside(Trend trend)
    {
        var outside = trend.Points.Where(point => point.IsOutside).ToList();
        if (outside.Count == 0)
        {
            return trend.Limits is null ? "" : "none";
        }

        return $"{RowText.Counted(outside.Count, "run")}, first {TimeText.Utc(outside[0].Time)}";
    }

    public static string Number(Trend trend, double value) => Quantity.Format(value, trend.Subject.Unit);
}
