using System.Reflection;
using Bench.Core.Checking;
using Bench.Core.Checks;
using Bench.Core.Lines;
using Bench.Core.Records;

namespace Bench.Core.Scoring;

/// <summary>Turns evidence into a record. The caller adds who ran it and with what.</summary>
internal static class Scorer
{
    public static string ProductVersion { get; } =
        typeof(Scorer).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static RunRecord Score(Evidence evidence, CancellationToken cancel = default)
    {
        var part = evidence.Part;
        var started = DateTimeOffset.UtcNow;
        var warnings = ScoringWarnings.Of(evidence);
        var rows = ScoredRows.Of(evidence, CheckCatalog.All, cancel);
        var record = new RunRecord
        {
            Id = RunId.New(started),
            Started = started,
            Simulated = evidence.Journal?.Simulated == true || evidence.Takes.Any(take => take.Capture.Simulated),
            Part = part.Name,
            Revision = part.Revision,
            ProductVersion = ProductVersion,
            Bench = FactsOf(evidence),
            Datasheet = new PartFacts(part.Order, part.SecondHand, part.Limits, part.Unmeasurable),
            Problems = evidence.Problems,
            Measurements = rows,
        };

        // A run has warned of these on its own day, and its journal keeps that.
        var overdue = evidence.Journal is null ? record.OverdueCalibrations() : [];
        record = record with { Warnings = [.. overdue, .. warnings, .. ScoringWarnings.OfChecks(evidence, rows)] };
        return OtherRevisions.NotedOn(record.Judged(), evidence, cancel);
    }

    private static BenchFacts FactsOf(Evidence evidence)
    {
        var fixture = evidence.Setup.Fixture;
        var plan = evidence.Setup.Plan;
        return new BenchFacts
        {
            Fixture = fixture.Name is "" ? null : fixture.Name,
            Plan = plan.Name is "" ? null : plan.Name,
            Allowances = plan.Allowances.Count == 0 ? null : plan.Allowances,
            Wiring = fixture.Wiring,
            Chips = evidence.SenderOnly ? 0 : evidence.Chips,
            HasBackup = evidence.Part.HasBackup,
            ColorOrder = fixture.ColorOrder,
            Probes = [.. evidence.Probes.Select(probe => $"{probe.Pin}={probe.Channel}").Distinct()],
            SampleRate = evidence.Takes.Min(SampleRateOf),
            SupplyVoltage = fixture.SupplyVoltage,
            Vdd = fixture.Vdd,
            Temperature = fixture.Temperature,
            Accuracy = fixture.Accuracy,
            SupplyReadBack = evidence.Journal?.SupplyReadBack,
            Calibrations = fixture.Calibrations.Count > 0 ? fixture.Calibrations : null,
        };
    }

    /// <summary>As stated, or else as the time stamps give it away. Null where times are exact.</summary>
    private static double? SampleRateOf(Take take)
    {
        var period = take.Capture.Grid.Period;
        return take.Capture.SampleRate ?? (period > 0 ? 1 / period : null);
    }
}
