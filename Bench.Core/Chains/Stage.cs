using Bench.Core.Lines;
using Bench.Core.Records;
using Bench.Core.Setups;

namespace Bench.Core.Chains;

/// <summary>
/// One chip, or a span of chips of which only the ends are probed, with all that the takes show of it.
/// </summary>
internal sealed class Stage(int first, int last)
{
    // Noise on the input's probe makes far fewer bits seem borderline.
    private const double MostBorderlineByNoise = 0.02;

    public int First => first;

    public int Last => last;

    public int Chips => last - first + 1;

    public bool IsSpan => last > first;

    public Subject Subject => Subject.Chips(first, last);

    /// <summary>The sender drives its DIN with no chip between, so a sweep reaches it as it was sent.</summary>
    public required bool Direct { get; init; }

    /// <summary>Some take has both its input and its output probed.</summary>
    public required bool Probed { get; init; }

    /// <summary>What is wrong with a probe that this stage's own verdict hangs on.</summary>
    public string? Doubt { get; init; }

    /// <summary>Why no take shows data going through it, or null if one does.</summary>
    public string? Unseen { get; init; }

    /// <summary>In order. Those with no output probed only show what the chip was told to display.</summary>
    public required IReadOnlyList<StageTake> Takes { get; init; }

    /// <summary>Its DO in each take of ordinary traffic, whether or not its input is probed.</summary>
    public required IReadOnlyList<ProbedLine> Outputs { get; init; }

    public Pin OutputPin => Pin.Do(last);

    /// <summary>How many chips a span turned out to have.</summary>
    public int? Counted => SpanLength.Commonest(OrdinaryTakes.SelectMany(take => take.Counts));

    /// <summary>Bits were due in ordinary traffic, and none came out.</summary>
    public bool IsSilent
    {
        get
        {
            var withBitsDue = Bursts().Where(burst => burst.Due.Count > 0);
            return withBitsDue.Any() && withBitsDue.All(burst => burst.Silent);
        }
    }

    /// <summary>It gets ordinary traffic wrong, so an error under stress says nothing new.</summary>
    public bool MisforwardsAnyway => IsSilent || LegalBursts.Any(burst => burst.Errors.Total > 0);

    /// <summary>
    /// Its DO shows that it often reads its borderline input otherwise than we do. What it took for its own pixel is
    /// then unknown in every take, also in those that happen to forward no such bit.
    /// </summary>
    public bool ReadsOtherwise =>
        Bursts().Sum(burst => (long)burst.Errors.Borderline)
        > MostBorderlineByNoise * Bursts().Sum(burst => (long)burst.Due.Count);

    /// <summary>
    /// A span changes ordinary bits, if only those at the very limit. Any of its chips may do so, so its tail says
    /// nothing of the first.
    /// </summary>
    public bool HidesItsHead =>
        IsSpan && (MisforwardsAnyway || ReadsOtherwise || LegalBursts.Any(burst => burst.Errors.Doubtful > 0));

    /// <summary>It behaves like a good chip that listens to BIN.</summary>
    public bool SeemsOnBackup => !IsSpan && (Direct ? AnswersOnlyToBackup() : LeavesTooEarlyForInput());

    /// <summary>In a failover round it forwarded bits that only its DIN had.</summary>
    public bool ShowsThatItHearsInput =>
        Takes
            .Where(take => take.Take.Stresses == CheckId.Failover)
            .Any(take => take.OnInput.Any(take.DataCameFromInput));

    private IEnumerable<StageTake> OrdinaryTakes => Takes.Where(take => take.Take.IsOrdinary);

    private IEnumerable<BurstOutcome> LegalBursts => Bursts().Where(burst => burst.Shape.MustBeForwarded);

    /// <summary>The bursts that it answers for in ordinary traffic and in the rounds of the checks named.</summary>
    public IEnumerable<BurstOutcome> Bursts(params string[] stresses) =>
        TakesOf(stresses).SelectMany(take => take.OnInput);

    /// <summary>
    /// The ordinary bursts that it had to forward. Where the sender's are all outside the table, they still show a chip
    /// to work if it got every one right.
    /// </summary>
    public List<BurstOutcome> TellingBursts()
    {
        var legal = LegalBursts.ToList();
        if (!Direct || legal.Exists(burst => burst.Due.Count > 0))
        {
            return legal;
        }

        var all = Bursts().ToList();
        return all.TrueForAll(burst => burst.Errors.Total == 0 && !burst.SawSpike) ? all : legal;
    }

    /// <summary>The takes that show its output, in ordinary traffic and in the rounds of the checks named.</summary>
    public IEnumerable<StageTake> TakesOf(params string[] stresses) =>
        Takes
            .Where(take => take.Output is not null)
            .Where(take => take.Take.IsOrdinary || stresses.Contains(take.Take.Stresses));

    public Measurement Row(string check) => new(Subject, check);

    /// <summary>For what only the first chip of a span can be the cause of.</summary>
    public Measurement HeadRow(string check) => new(Subject.Chip(first), check);

    /// <summary>The sender leaves BIN silent in ordinary traffic, so a chip that listens to it is silent too.</summary>
    private bool AnswersOnlyToBackup()
    {
        if (!IsSilent)
        {
            return false;
        }

        var onBackup = Takes.SelectMany(take => take.OnBackup).ToList();
        return onBackup.Count == 0 || onBackup.Exists(burst => burst.Clean);
    }

    /// <summary>Inside a chain BIN carries the same bits as DIN, one chip's delay sooner.</summary>
    private bool LeavesTooEarlyForInput()
    {
        foreach (var take in OrdinaryTakes)
        {
            if (take.OnInput.FirstOrDefault(burst => burst.Clean) is { } clean)
            {
                return take.CameFromBackup(clean);
            }
        }

        return false;
    }
}
