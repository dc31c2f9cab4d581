using Bench.Core;
using Bench.Core.Checks;
using Bench.Core.Records;
using Bench.Core.Signals;
using Bench.Instruments.Simulation.Chips;
using Bench.Instruments.Simulation.Faults;
using static System.FormattableString;

namespace Bench.Tests.Core.Trust;

/// <summary>Holds records against the simulator's truth and counts what they got wrong.</summary>
internal sealed class Scoreboard(bool isRun)
{
    private readonly Dictionary<Clocks, (int Intervals, int Missed)> coverage = [];
    private int chips;
    private int goodChips;
    private int goodChipsInDoubt;
    private int faults;
    private int faultsInDoubt;
    private int falsePasses;
    private int falseFails;
    private int timersCutShort;
    private int onOtherChecks;

    /// <summary>False passes, false fails and wrong chips.</summary>
    public List<string> Wrong { get; } = [];

    /// <summary>Intervals that missed the truth, and verdicts left open that need not have been.</summary>
    public List<string> Weak { get; } = [];

    /// <summary>
    /// The most by which a delay or a high time was off, beyond the bench's stated errors, in seconds.
    /// </summary>
    public double WorstTime { get; private set; }

    /// <summary>The same on benches with no fault, where every chip gets ordinary pulses.</summary>
    public double WorstTimeWithNoFault { get; private set; }

    public double LeastCoverage => coverage.Values.Min(c => 1 - ((double)c.Missed / c.Intervals));

    /// <summary>Of the chips on benches with no fault. A strip counts as one.</summary>
    public double ShareInDoubt => (double)goodChipsInDoubt / Math.Max(1, goodChips);

    /// <summary>For each chip of an export, the rows that fail the right chip for the wrong fault.</summary>
    public double ShareOnOtherChecks => (double)onOtherChecks / Math.Max(1, chips);

    public void Add(KnownBench bench, RunRecord record)
    {
        chips += bench.Units;
        foreach (var row in record.Measurements.Where(m => !m.Chip.IsSender))
        {
            AddRow(bench, row);
        }

        if (bench.Fault is not { } fault)
        {
            AddGoodBench(bench, record);
        }
        else if (isRun && bench.IsPlain && (fault.Check is not null || IsBenchFault(fault)))
        {
            AddPlainFault(bench, fault, record);
        }
    }

    public override string ToString()
    {
        var held = coverage
            .OrderBy(c => c.Key)
            .Select(c => $"{c.Key} {c.Value.Intervals - c.Value.Missed} of {c.Value.Intervals}");
        var plainFaults = isRun ? $", {faultsInDoubt} of {faults} plain faults" : "";
        var apart = isRun
            ? ""
            : $", {onOtherChecks} rows of bad chips failed on another check, {timersCutShort} failover timers cut short";
        return Invariant(
            $"""
            {(isRun ? "run" : "export")}: {chips} chips, {falsePasses} false passes, {falseFails} false fails{apart}
              inconclusive: {goodChipsInDoubt} of {goodChips} chips on benches with no fault{plainFaults}
              intervals that hold the truth: {string.Join(", ", held)}
              worst delay or high time: {WorstTime * 1e9:0.0} ns off
            """
        );
    }

    private static bool IsBenchFault(Fault? fault) => fault?.Kind.Target is FaultTarget.Probe or FaultTarget.Bench;

    /// <summary>The row is the faulty chip's own, or that of the strip that it is in.</summary>
    private static bool IsCulprit(Measurement row, Fault fault)
    {
        var isOwn = row.Chip.Name == fault.Chip || (fault.Site.OnStrip && row.Chip.Name == $"U{fault.Site.Chip}");
        return fault.Check is not null && (isOwn || (fault.Site.OnStrip && row.Chip.IsSpan));
    }

    /// <summary>One fault may upset the same chip's other rows, whose values then mean nothing.</summary>
    private static bool IsCollateral(Measurement row, Fault fault)
    {
        var upsetsAll = fault.AlsoFails.Count == CheckCatalog.Ids.Count;
        return fault.AlsoFails.Contains(row.Check) && (row.Check != fault.Check || upsetsAll);
    }

    private static void Note(List<string> list, KnownBench bench, Measurement? row, string what, ref int count)
    {
        count++;
        list.Add(
            $"{what}, {bench.Name}: {row?.Chip} {row?.Check} {row?.Pin} {row?.Low:g6} {row?.High:g6} {row?.Reason}"
        );
    }

    private void AddRow(KnownBench bench, Measurement row)
    {
        var own = bench.Fault is { } fault && IsCulprit(row, fault) ? fault : null;
        if (own is not null && IsCollateral(row, own))
        {
            return;
        }

        // A chip that runs from BIN has no delay from DIN.
        var truth = own?.Kind.Name == "running-on-backup" ? null : bench.TruthOf(row);
        var isOutside = truth?.High < row.Min || truth?.Low > row.Max;
        if (row.Verdict == Verdict.Pass && isOutside)
        {
            Note(Wrong, bench, row, "false pass", ref falsePasses);
        }

        // A value that strays over its limit for a part of the run may pass or fail.
        var stray = bench.StrayOf(row);
        var mayFail = truth is { } range
            ? range.Low - stray < row.Min || range.High + stray > row.Max
            : row.Check == own?.Check;
        if (row.Verdict == Verdict.Fail && !mayFail)
        {
            AddUnexplainedFailure(bench, row, isOfFaultyChip: own is not null);
        }

        if (truth is not null && row.Value is not null)
        {
            AddInterval(bench, row, truth.Value);
        }
    }

    private void AddUnexplainedFailure(KnownBench bench, Measurement row, bool isOfFaultyChip)
    {
        if (isRun || (!isOfFaultyChip && !WasCutShort(bench, row)))
        {
            Note(
                Wrong,
                bench,
                row,
                isOfFaultyChip || bench.Fault is null ? "false fail" : "wrong chip",
                ref falseFails
            );
        }
        else if (isOfFaultyChip)
        {
            // An export lacks the stimuli that tell some faults apart, such as a second colour.
            Note(Weak, bench, row, "failed on another check", ref onOtherChecks);
        }
        else
        {
            Note(Weak, bench, row, "failed before its timer ran out", ref timersCutShort);
        }
    }

    /// <summary>
    /// An export fails a chip after 20 silent frames, which a good chip's timer may outlast. That is the house rule and
    /// no defect, so it has a count of its own.
    /// </summary>
    private static bool WasCutShort(KnownBench bench, Measurement row) =>
        row.Check == CheckId.Failover
        && bench.Truth[row.Chip.First - 1].Imperfections.FailoverTime > Time.Zero
        && row.Reason?.Contains("chips wait longer", StringComparison.Ordinal) == true;

    private void AddGoodBench(KnownBench bench, RunRecord record)
    {
        goodChips += bench.Units;
        var doubts = record.Measurements.Where(m =>
            m.Verdict == Verdict.Inconclusive || m is { Required: true, Verdict: Verdict.NotMeasured }
        );
        foreach (var row in doubts.DistinctBy(m => m.Chip.Name).Take(bench.Units))
        {
            Note(Weak, bench, row, "good chip in doubt", ref goodChipsInDoubt);
        }

        Wrong.AddRange(record.Problems.Select(p => $"false bench problem, {bench.Name}: {p.Message}"));
    }

    private void AddPlainFault(KnownBench bench, Fault fault, RunRecord record)
    {
        faults++;
        if (record.Verdict == RunVerdict.Pass)
        {
            Note(Wrong, bench, null, "false pass", ref falsePasses);
        }
        else if (record.Verdict != (IsBenchFault(fault) ? RunVerdict.Error : RunVerdict.Fail))
        {
            var problems = string.Concat(record.Problems.Select(p => p.Message));
            var doubt = record.Measurements.FirstOrDefault(m => m.Verdict == Verdict.Inconclusive);
            Note(Weak, bench, doubt, $"fault ends in {record.Verdict} {problems}", ref faultsInDoubt);
        }
    }

    private void AddInterval(KnownBench bench, Measurement row, TrueRange truth)
    {
        var (intervals, missed) = coverage.GetValueOrDefault(bench.Clocks);
        if (truth.High < row.Low || truth.Low > row.High)
        {
            Note(Weak, bench, row, $"interval misses {truth.Low:g6} to {truth.High:g6}", ref missed);
        }

        coverage[bench.Clocks] = (intervals + 1, missed);
        if (row.Check is not (CheckId.Delay or CheckId.T0H or CheckId.T1H) || IsBenchFault(bench.Fault))
        {
            return;
        }

        var off = truth.DistanceTo(row.Value!.Value) - bench.BiasOf(row);
        if (isRun && off > Math.Max(WorstTime, 2e-9))
        {
            Weak.Add($"{off * 1e9:0.0} ns off, {bench.Name}: {row.Chip} {row.Check}");
        }

        WorstTime = Math.Max(WorstTime, off);
        if (bench.Fault is null)
        {
            WorstTimeWithNoFault = Math.Max(WorstTimeWithNoFault, off);
        }
    }
}
