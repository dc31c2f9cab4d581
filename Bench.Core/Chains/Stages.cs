using Bench.Core.Lines;
using Bench.Core.Probing;
using Bench.Core.Setups;

namespace Bench.Core.Chains;

/// <summary>
/// The third step of scoring: divides what is probed into chips and spans, and follows each through the takes.
/// </summary>
internal static class Stages
{
    /// <summary>From the sender on.</summary>
    public static List<Stage> Of(SeenLines seen, ProbeTrust trust) =>
        seen.SenderOnly ? [] : StretchesToJudge(seen).MapOnAllCores(stretch => StageOf(stretch, seen, trust));

    private static IEnumerable<Stretch> StretchesToJudge(SeenLines seen)
    {
        var probed = seen.ByTake.SelectMany(lines => lines.Stretches).ToHashSet();
        if (seen.Setup.Fixture.Wiring == Wiring.Strip && probed.Count == 0)
        {
            probed.Add(new Stretch(1, seen.Chips));
        }

        // A span adds nothing where other takes show each of its chips.
        bool IsSeenChipByChip(Stretch span) =>
            Enumerable.Range(span.First, span.Chips).All(chip => probed.Contains(Stretch.Chip(chip)));

        var spans = probed.Where(stretch => stretch.IsSpan && !IsSeenChipByChip(stretch)).ToList();

        // A chip with any probe on it gets rows, if only to say what else to probe.
        var touched = seen.Probes.Select(probe => probe.Pin.Chip);
        var outsideSpans = touched.Where(chip => !spans.Exists(span => span.Contains(chip))).Select(Stretch.Chip);
        var chips = outsideSpans.Union(probed.Where(stretch => !stretch.IsSpan));
        return chips.Concat(spans).Order();
    }

    private static Stage StageOf(Stretch stretch, SeenLines seen, ProbeTrust trust)
    {
        string? DoubtAbout(IEnumerable<ProbedLine?> lines) =>
            lines
                .OfType<ProbedLine>()
                .Select(line => trust.DoubtAbout(line.Pin))
                .FirstOrDefault(why => why is not null);

        var takes = Follow(stretch, seen, trust);
        var ends = seen.ByTake.Select(lines => (Input: lines.Input(stretch.First), Output: lines.Output(stretch.Last)));
        var inputDoubt = DoubtAbout(ends.Select(end => end.Input));
        var outputDoubt = DoubtAbout(ends.Select(end => end.Output));
        var isDirect = seen.IsDrivenDirectly(stretch.First);
        var isSeen = takes.Exists(take => take.Output is not null);
        var outputs = seen.Ordinary.Select(lines => Trusted(lines.Output(stretch.Last), trust));

        return new Stage(stretch.First, stretch.Last)
        {
            Direct = isDirect,
            Probed = ends.Any(end => end.Input is not null && end.Output is not null),

            // A doubtful line between two chips is reported on the chip that drives it.
            Doubt = outputDoubt ?? (isDirect ? inputDoubt : null),
            Unseen = isSeen ? null : WhyUnseen(stretch, isDirect, inputDoubt, outputDoubt),
            Takes = takes,
            Outputs = [.. outputs.OfType<ProbedLine>()],
        };
    }

    private static string WhyUnseen(Stretch stretch, bool isDirect, string? inputDoubt, string? outputDoubt)
    {
        if (inputDoubt is not null || outputDoubt is not null)
        {
            var side = outputDoubt is null ? "input" : "output";
            return $"The probe on its {side} cannot be trusted: see the bench problems.";
        }

        var input = isDirect ? Pin.Din(1) : Pin.Do(stretch.First - 1);
        return $"Probe {input} and {Pin.Do(stretch.Last)} in one capture.";
    }

    private static List<StageTake> Follow(Stretch stretch, SeenLines seen, ProbeTrust trust)
    {
        var (takes, counted) = Follow(stretch, seen, trust, new StageHistory());

        // A strip that is much longer than stated swallows the first frames whole, and rightly so.
        var swallowedFirstFrames = counted > stretch.Chips && takes[0].Counts.Count == 0;
        return swallowedFirstFrames ? Follow(stretch, seen, trust, new StageHistory(Counted: counted)).Takes : takes;
    }

    private static (List<StageTake> Takes, int? Counted) Follow(
        Stretch stretch,
        SeenLines seen,
        ProbeTrust trust,
        StageHistory history
    )
    {
        var takes = new List<StageTake>();
        foreach (var lines in seen.ByTake)
        {
            if (lines.Take.Entry is { Round.PowerCycle: true })
            {
                history = history with { MayBeOnBackup = false };
            }

            if (Trusted(lines.Input(stretch.First), trust) is not { } input)
            {
                continue;
            }

            // A probe that may be loose may as well be right, and then the chip has had cause to move to BIN.
            if (lines.Backup(stretch.First) is { } doubted && trust.Unsettled.Contains(doubted.Pin))
            {
                var inputFailed = new InputSilence(input, doubted, seen.Timing).First is not null;
                history = history with { MayBeOnBackup = history.MayBeOnBackup || inputFailed };
            }

            var backup = Trusted(lines.Backup(stretch.First), trust);
            var output = Trusted(lines.Output(stretch.Last), trust);
            var take = new StageTake(input, backup, output, stretch.Chips, seen.Timing, history);
            takes.Add(take);
            history = After(take, history);
        }

        return (takes, history.Counted);
    }

    private static StageHistory After(StageTake take, StageHistory before)
    {
        var beforeAnyOutage = take.OnInput.Where(burst => burst.Clean && !take.MayBeOnBackupAt(burst));
        var after = before with
        {
            MayBeOnBackup = take.MayEndOnBackup,
            DelayFromInput = before.DelayFromInput ?? BurstOutcome.RoughDelayOf(beforeAnyOutage),
            DelayFromBackup = before.DelayFromBackup
                ?? BurstOutcome.RoughDelayOf(take.OnBackup.Where(burst => burst.Clean)),
        };
        if (!take.Take.IsOrdinary)
        {
            return after;
        }

        var showsLag = take.Counts.Count > 0 || take.ViaInput.Bursts.Any(burst => burst.Clean);
        return after with
        {
            Counted = before.Counted ?? SpanLength.Commonest(take.Counts),
            Lag = before.Lag ?? (showsLag ? take.ViaInput.Pairing.Lag : null),
        };
    }

    private static ProbedLine? Trusted(ProbedLine? line, ProbeTrust trust) =>
        line is not null && trust.Trusts(line.Pin) ? line : null;
}
