using Bench.Core.Chains;
using Bench.Core.Checking;
using Bench.Core.Checks;
using Bench.Core.Lines;
using Bench.Core.Records;
using Bench.Core.Setups;

namespace Bench.Core.Scoring;

/// <summary>
/// Keeps a run's memory from following its depth. A deep plan plays hundreds of rounds of random bits. Each is scored
/// by itself, and unless it shows something that no kept take does, only its count of bits and errors stays.
/// </summary>
internal sealed class TakeSieve(Setup setup)
{
    // As many as the full plan plays, and far more pulses than any mean needs.
    private const int RandomTakesKeptWhole = 3;

    // The checks that a single pulse can fail. Every other rests on means, or on rounds of its own.
    private static readonly List<ICheck> ChecksOfEveryPulse =
    [
        .. CheckCatalog.All.Where(check => check.Id is ForwardingCheck.Id or CheckId.Delay),
    ];

    private readonly HashSet<string> shown = [];
    private int randomTakes;
    private Take? timing;

    /// <summary>The take itself, or one with no edges that stands for it. A run's takes are given in order.</summary>
    public Take Sift(Take take)
    {
        if (take.Entry?.Round.Name == Take.TimingRound)
        {
            timing = take;
            randomTakes = 0;
        }

        var isRandom =
            take.Entry?.Round.Name.StartsWith(ForwardingCheck.RandomRounds, StringComparison.Ordinal) == true;
        if (!isRandom || timing is null || ++randomTakes <= RandomTakesKeptWhole)
        {
            return take;
        }

        // The timing round tells the scorer how long a span is, and where zeros end and ones begin.
        var evidence = new Evidence(setup, [timing, take]);
        var known = shown.Count;
        shown.UnionWith(Findings(evidence));
        if (shown.Count > known)
        {
            return take;
        }

        BitTally TallyOf(Stage stage) =>
            WrongBitList.Tally(ForwardingCheck.BurstsToJudge(stage).FindAll(burst => burst.Take == take));

        return take.SetAside(evidence.Stages.ToDictionary(stage => stage.Subject, TallyOf));
    }

    /// <summary>
    /// Names whatever could change a verdict or a warning. Two takes with the same names say the same.
    /// </summary>
    private static IEnumerable<string> Findings(Evidence evidence)
    {
        var rows = ChecksOfEveryPulse.SelectMany(check => check.Measure(evidence));
        var troubled = rows.Where(row => row.Verdict is Verdict.Fail or Verdict.Inconclusive);
        var spiked = evidence.Lines[^1].All.Where(line => line.Spikes.Times.Count > 0);
        return
        [
            .. troubled.Select(row => $"{row.Chip} {row.Check} {row.Verdict}"),
            .. evidence.DataTrust.Doubts.Keys.Select(pin => $"{pin} in doubt"),
            .. spiked.Select(line => $"{line.Pin} spiked"),
            .. evidence.Takes[^1].Capture.Truncated ? ["truncated"] : Array.Empty<string>(),
        ];
    }
}
