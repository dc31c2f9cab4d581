using Bench.Core.Nightly;
using Bench.Core.Records;
using Bench.Reports.Wording;

namespace Bench.Reports.Nightly;

/// <summary>An overview in words, for the terminal and the page.</summary>
internal static class OverviewText
{
    private const int LongestAgeInHours = 72;

    public static string[] WaiverColumns => ["Row", "State", "Until", "By", "Reason", "Accepted", "Where"];

    public static string FirstLine(Overview overview) =>
        JobText.FirstLine(overview.Outcome, overview.Last.Fixture, overview.Last.Simulated, News(overview));

    /// <summary>How things stand, with no full stop.</summary>
    public static string News(Overview overview) =>
        overview.Outcome == JobOutcome.Missed
            ? $"The last run is {Age(overview.Age)} old. It started at {TimeText.Utc(overview.Last.Started)}"
            : overview.Last.News;

    /// <summary>"60 nights: 41 pass, 18 waived, 1 missed".</summary>
    public static string Tally(Overview overview)
    {
        var counts = overview
            .Nights.CountBy(night => night.Outcome)
            .OrderBy(count => count.Key)
            .Select(count => $"{count.Value} {JobText.Word(count.Key)}");
        return $"{RowText.Counted(overview.Nights.Count, "night")}: {string.Join(", ", counts)}";
    }

    /// <summary>Nights in a row with one outcome, newest first.</summary>
    public static IEnumerable<Stretch> Stretches(Overview overview)
    {
        var stretches = new List<List<Night>>();
        foreach (var night in overview.Nights)
        {
            if (stretches.Count == 0 || stretches[^1][0].Outcome != night.Outcome)
            {
                stretches.Add([]);
            }

            stretches[^1].Add(night);
        }

        return stretches.Select(nights => new Stretch(nights[0], nights[^1], nights.Count)).Reverse();
    }

    public static string[] Cells(Waiver waiver, DateTimeOffset now)
    {
        var scope = waiver.Scope;
        string?[] where =
        [
            scope.Fixture,
            scope.Part.MarkedIf(scope.Simulated),
            scope.Serial is null ? null : $"serial {scope.Serial}",
        ];
        return
        [
            waiver.Row().ToString(),
            now < waiver.Expires ? "open" : "expired",
            WaiverText.Expiry(waiver.Expires),
            waiver.By,
            waiver.Reason,
            $"{StoredJson.Word(waiver.Accepted.Verdict)}, {RowText.Value(waiver.Accepted)}".TrimEnd(' ', ','),
            string.Join(", ", where.OfType<string>()),
        ];
    }

    private static string Age(TimeSpan age) =>
        age.TotalHours switch
        {
            < 1 => RowText.Counted((int)age.TotalMinutes, "minute"),
            <= LongestAgeInHours => RowText.Counted((int)age.TotalHours, "hour"),
            _ => RowText.Counted((int)age.TotalDays, "day"),
        };
}

internal sealed record Stretch(Night First, Night Last, int Nights)
{
    public string Days =>
        Nights == 1 ? TimeText.Day(First.Due) : $"{TimeText.Day(First.Due)} to {TimeText.Day(Last.Due)}";

    /// <summary>How it began.</summary>
    public string News => First.Worst?.News ?? "No run was stored";
}
