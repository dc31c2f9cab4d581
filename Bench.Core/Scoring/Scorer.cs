using System.Globalization;
using System.Reflection;
using Bench.Core.Checks;
using Bench.Core.Records;
using Bench.Core.Setups;

namespace Bench.Core.Scoring;

/// <summary>Turns evidence into a record. The caller adds who ran it and with what.</summary>
internal static class Scorer
{
    public static string ProductVersion { get; } = typeof(Scorer).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static RunRecord Score(Evidence evidence)
    {
        var (part, started) = (evidence.Part, DateTimeOffset.UtcNow);
        return new RunRecord
        {
            Id = string.Create(CultureInfo.InvariantCulture, $"{started:yyyyMMdd-HHmmss}-{Guid.NewGuid().ToString("N")[..8]}"),
            Started = started,
            Simulated = evidence.Journal?.Simulated == true || evidence.Takes.Any(t => t.Capture.Simulated),
            Part = part.Name,
            Revision = part.Revision,
            ProductVersion = ProductVersion,
            Bench = FactsOf(evidence),
            Datasheet = new PartFacts(part.Order, part.SecondHand, part.Limits, part.Unmeasurable),
            Problems = evidence.Problems,
            Warnings = [.. Warnings(evidence).Distinct()],
            Measurements = Rows(evidence),
        }.Judged();
    }

    private static List<Measurement> Rows(Evidence evidence)
    {
        var planned = evidence.Journal is null ? [] : evidence.Setup.Plan.Checks;
        var checks = CheckId.All.ToList();
        return
        [
            .. CheckCatalog.InPlayOrder.AsParallel().AsOrdered().SelectMany(check => check.Measure(evidence)).AsSequential()
                .Select(row => row with { Required = row.Required && planned.Contains(row.Check) })
                .OrderBy(row => (PlaceInChain(row.Chip), checks.IndexOf(row.Check), row.Pin is null ? default : Pin.Parse(row.Pin)?.Kind)),
        ];
    }

    /// <summary>The sender first, then by first chip, with a span before the chip that it starts at.</summary>
    private static (int First, bool Single) PlaceInChain(string chip) =>
        chip == Measurement.Sender ? (0, true) : (int.Parse(chip.Split('-')[0].AsSpan(1), CultureInfo.InvariantCulture), !chip.Contains('-'));

    private static IEnumerable<string> Warnings(Evidence evidence)
    {
        var tapped = evidence.Takes.SelectMany(t => t.Taps).Select(t => t.Probe).ToHashSet();
        foreach (var probe in evidence.Journal is null ? evidence.Setup.Fixture.Probes.Where(p => !tapped.Contains(p)) : [])
        {
            var missing = $"No capture has a channel \"{probe.Channel}\" for {probe.Pin}.";
            yield return evidence.Setup.Fixture.Source is not null ? missing : throw new InputException(
                $"{missing} The channels are {string.Join(", ", evidence.Takes.SelectMany(t => t.Capture.Channels).Select(c => c.Name).Distinct())}.");
        }

        foreach (var take in evidence.Takes)
        {
            foreach (var warning in take.Capture.Warnings)
            {
                yield return warning.Contains(take.Name, StringComparison.Ordinal) ? warning : $"{take.Name}: {warning}";
            }
        }
    }

    private static BenchFacts FactsOf(Evidence evidence)
    {
        var (fixture, plan) = (evidence.Setup.Fixture, evidence.Setup.Plan);
        return new BenchFacts
        {
            Fixture = fixture.Name is "" ? null : fixture.Name,
            Plan = plan.Name is "" ? null : plan.Name,
            Wiring = fixture.Wiring,
            Chips = evidence.SenderOnly ? 0 : evidence.Chips,
            HasBackup = evidence.Part.HasBackup,
            Probes = [.. evidence.Probes.Select(p => $"{p.Pin}={p.Channel}").Distinct()],
            SampleRate = evidence.Takes.Min(t => t.Capture.SampleRate ?? (t.Capture.Grid.Period > 0 ? 1 / t.Capture.Grid.Period : null)),
            SupplyVoltage = fixture.SupplyVoltage,
            Temperature = fixture.Temperature,
            Accuracy = fixture.Accuracy,
        };
    }
}
