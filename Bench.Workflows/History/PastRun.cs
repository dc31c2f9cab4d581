using Bench.Core;
using Bench.Core.Nightly;
using Bench.Core.Records;
using Bench.Core.Storage;
using Bench.Reports.Folders;
using Bench.Reports.Wording;
using Bench.Workflows.Baselines;

namespace Bench.Workflows.History;

/// <summary>A run's record, with what its folder remembers of its comparison and its job.</summary>
internal sealed record PastRun(RunRecord Record, RunEntry Entry)
{
    /// <exception cref="InputException">
    /// One of the files is damaged. A regression must not be taken for a pass.
    /// </exception>
    public static PastRun Load(string folder)
    {
        var record = RunFolder.Load(folder);
        var comparison = ComparisonFiles.FirstOf(record, folder);
        var job = OutcomeFile.Of(record, folder);

        var regression = comparison?.Changes.FirstOrDefault(change => change.Regression);
        var headline = RunText.Headline(record);
        var outcome = JobOutcomes.Of(record.Verdict, regression is not null);
        var news = outcome == JobOutcome.Regression ? regression!.Message.TrimEnd('.') : headline;

        // A job with no baseline does not know of a regression that "compare" found afterwards.
        var jobKnowsBest = job is not null && (regression is null || job.Outcome != JobOutcome.Pass);
        var entry = new RunEntry(
            record.Id,
            record.Started,
            record.Verdict,
            record.Simulated,
            record.Part,
            record.Revision,
            record.Bench.Fixture,
            record.Serial,
            record.Lot,
            headline,
            folder
        )
        {
            Regression = comparison is null ? null : regression is not null,
            Outcome = jobKnowsBest ? job!.Outcome : outcome,
            News = jobKnowsBest ? job!.News : news,
            Doubt = new RawFiles(record, folder).DoubtsOfTheList(RunFolder.RecordName).FirstOrDefault(),
            Job = job is not null || comparison is not null,
        };
        return new PastRun(record, entry);
    }
}
