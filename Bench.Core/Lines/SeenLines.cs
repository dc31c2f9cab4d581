using Bench.Core.Parts;
using Bench.Core.Patterns;
using Bench.Core.Setups;
using Bench.Core.Signals;

namespace Bench.Core.Lines;

/// <summary>
/// The first step of scoring: what each probed line shows in each take. Nothing is judged or doubted yet.
/// </summary>
internal sealed class SeenLines
{
    /// <summary>The round in which the operator clips a strip's tail on again.</summary>
    public const string ReclipRound = "re-clip";

    /// <param name="journal">Null for captures made elsewhere.</param>
    public SeenLines(Setup setup, IReadOnlyList<Take> takes, Journal? journal = null)
    {
        Setup = setup;
        Takes = [.. takes.Where(take => take.Tallies is null)];
        SetAside = [.. takes.Where(take => take.Tallies is not null)];
        Journal = journal;
        Timing = new PartTiming(setup.Part);

        var captured = takes.SelectMany(take => take.ProbedChannels).Select(channel => channel.Probe);
        Probes = [.. setup.Fixture.Probes.Concat(captured).Distinct()];
        Reclipped = journal is not null && journal.Entries.Any(IsReclip);
        ByTake = [.. TakesThatCount().Select(take => new TakeLines(take, setup, pin => UsualSplit(take, pin)))];
    }

    public Setup Setup { get; }

    public Part Part => Setup.Part;

    public PartTiming Timing { get; }

    public IReadOnlyList<Take> Takes { get; }

    /// <summary>The takes of a deep run of which only <see cref="Take.Tallies"/> are left.</summary>
    public IReadOnlyList<Take> SetAside { get; }

    public Journal? Journal { get; }

    /// <summary>We drove the chips ourselves, so we know what they were sent.</summary>
    public bool IsRun => Journal is not null;

    public bool IsParallel => Setup.Fixture.Wiring == Wiring.Parallel;

    /// <summary>The fixture's probes and those that channel names gave.</summary>
    public IReadOnlyList<Probe> Probes { get; }

    /// <summary>The chain's length: as stated, or else the highest chip probed.</summary>
    public int Chips => (Setup.Fixture with { Probes = Probes }).Length;

    /// <summary>One data line alone is probed, so the sender is what is judged.</summary>
    public bool SenderOnly => !IsRun && ProbedPins.ToList() is [{ IsOutput: false }];

    /// <summary>The operator clipped a strip's tail on again. What it showed before that no longer counts.</summary>
    public bool Reclipped { get; }

    /// <summary>The data lines of each take that counts, in the order of the takes.</summary>
    public IReadOnlyList<TakeLines> ByTake { get; }

    /// <summary>Those of <see cref="ByTake"/> in which no rule was broken on purpose.</summary>
    public IEnumerable<TakeLines> Ordinary => ByTake.Where(lines => lines.Take.IsOrdinary);

    /// <summary>Every OUT pin that is probed, in order.</summary>
    public IEnumerable<Pin> OutputPins => ProbedPins.Where(pin => pin.IsOutput).OrderBy(pin => (pin.Chip, pin.Kind));

    private IEnumerable<Pin> ProbedPins => Probes.Select(probe => probe.Pin).Distinct();

    /// <summary>The sender drives this chip's DIN with no chip between.</summary>
    public bool IsDrivenDirectly(int chip) => chip == 1 || IsParallel;

    private static bool IsReclip(JournalEntry entry) => entry.Round.Name == ReclipRound && entry.Answer == true;

    private IEnumerable<Take> TakesThatCount()
    {
        if (!Reclipped)
        {
            return Takes;
        }

        // Each placing of the probes plays rounds of the same names, and a re-clip says nothing about the others.
        var stale = new HashSet<(int Hookup, string Round)>();
        foreach (var hookup in Journal!.Entries.GroupBy(entry => entry.Hookup).Where(entries => entries.Any(IsReclip)))
        {
            stale.UnionWith(
                hookup.TakeWhile(entry => !IsReclip(entry)).Select(entry => (hookup.Key, entry.Round.Name))
            );
        }

        return Takes.Where(take => take.Entry is not { } entry || !stale.Contains((entry.Hookup, entry.Round.Name)));
    }

    /// <summary>
    /// The high time that parts zeros from ones on a pin, as a better take than this one shows it. A sweep's own pulses
    /// are no guide to it, and nor are a few ones among many zeros. Null where this take is as good as any.
    /// </summary>
    private Time? UsualSplit(Take take, Pin pin)
    {
        if (take.Entry is null || take.IsTimingRound)
        {
            return null;
        }

        if (SplitInBusiest(other => other.IsTimingRound, pin) is { } split)
        {
            return split;
        }

        return take.IsOrdinary ? null : SplitInBusiest(other => other.IsOrdinary, pin);
    }

    private Time? SplitInBusiest(Func<Take, bool> suits, Pin pin) =>
        ByTake
            .Where(lines => suits(lines.Take))
            .Select(lines => lines.At(pin))
            .OfType<ProbedLine>()
            .Where(line => !line.IsFlat)
            .MaxBy(line => line.Line.Count)
            ?.Split;
}
