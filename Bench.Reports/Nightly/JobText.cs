using Bench.Core.Nightly;
using Bench.Core.Records;
using Bench.Reports.Comparing;
using Bench.Reports.History;
using Bench.Reports.Wording;

namespace Bench.Reports.Nightly;

/// <summary>A night in a few lines, with the news first: for a mail, a chat message or a job's log.</summary>
internal static class JobText
{
    // More than this is read in the report, not in a mail.
    private const int MostAlarms = 6;

    public static string Word(JobOutcome outcome) => StoredJson.Word(outcome);

    /// <summary>"REGRESSION on bench-a (simulated): U2 delay moved by +25 ns."</summary>
    public static string FirstLine(JobOutcome outcome, string? fixture, bool simulated, string news)
    {
        var where = string.IsNullOrEmpty(fixture) ? "" : $" on {fixture}";
        var subject = $"{Word(outcome).ToUpperInvariant()}{where}".MarkedIf(simulated);
        var line = $"{subject}: {news}.";
        return OneLine(line);
    }

    public static string FirstLine(JobResult job) =>
        FirstLine(job.Outcome, job.Record.Bench.Fixture, job.Record.Simulated, News(job));

    /// <summary>Why the night has its outcome, with no full stop.</summary>
    public static string News(JobResult job)
    {
        if (job.Alarms.Count == 0)
        {
            var compared = job.Comparison is null ? "" : ". Nothing is worse than in the baseline";
            return RunText.Headline(job.Record) + compared;
        }

        var more = job.Alarms.Count > 1 ? $". And {RowText.Counted(job.Alarms.Count - 1, "more alarm")}" : "";
        return Sentences(job.Alarms[0], job).TrimEnd('.') + more;
    }

    /// <summary>What follows the first line.</summary>
    public static IEnumerable<string> Details(JobResult job) => RawDetails(job).Select(OneLine);

    /// <summary>Users' text must not start a line of its own, nor reach a terminal as a control code.</summary>
    public static string OneLine(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    private static IEnumerable<string> RawDetails(JobResult job)
    {
        var record = job.Record;
        foreach (var alarm in job.Alarms.Take(MostAlarms).Skip(1))
        {
            yield return $"Also {Word(alarm.Kind)}: {Sentences(alarm, job)}";
        }

        if (job.Alarms.Count > MostAlarms)
        {
            yield return $"The report has the other {job.Alarms.Count - MostAlarms}.";
        }

        foreach (var note in record.Waivers?.Where(note => note.State == WaiverState.NotNeeded) ?? [])
        {
            yield return WaiverText.Of(record, note.Row())!;
        }

        foreach (var problem in record.Problems.Where(problem => problem != FirstFatal(record)))
        {
            yield return $"Bench problem: {problem.Message}";
        }

        foreach (var difference in job.Comparison is null ? [] : ComparisonText.Differences(job.Comparison))
        {
            yield return $"Not like for like: {difference}";
        }

        var unmeasured = RunText.NotMeasured(record).Select(entry => entry.Check).Distinct().ToList();
        if (unmeasured.Count > 0 && record.Verdict != RunVerdict.Error)
        {
            yield return $"Not measured: {string.Join(", ", unmeasured)}.";
        }

        foreach (var warning in record.Warnings)
        {
            yield return $"Warning: {warning}";
        }
    }

    private static BenchProblem? FirstFatal(RunRecord record) => record.Problems.FirstOrDefault(p => p.Fatal);

    private static string Sentences(Alarm alarm, JobResult job)
    {
        var record = job.Record;
        if (alarm.Row is { } row)
        {
            return WaiverText.After($"{AboutRow(alarm.Kind, row, job)}.", record, row);
        }

        if (alarm.Kind == JobOutcome.Error)
        {
            return $"{RunText.Headline(record)}. {FirstFatal(record)?.Message}".TrimEnd();
        }

        // The run's own headline could be about a row that is waived.
        var unwaived = record.Measurements.Where(row => !record.IsWaived(RowName.Of(row)));
        return $"{RunText.Cause(record with { Verdict = RunVerdict.Inconclusive, Measurements = [.. unwaived] })}.";
    }

    private static string AboutRow(JobOutcome kind, RowName row, JobResult job)
    {
        if (kind == JobOutcome.Drift)
        {
            return TrendText.DriftSentence(job.Drifts.First(trend => trend.Subject.Row == row));
        }

        var measured = job.Record.Measurements.FirstOrDefault(measurement => RowName.Of(measurement) == row);
        if (measured?.Verdict != Verdict.Fail && job.ChangeOf(row) is { IsRegression: true } change)
        {
            return ComparisonText.Sentence(change);
        }

        return RowText.Sentence(measured!);
    }
}
