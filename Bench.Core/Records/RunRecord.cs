using System.Text.Json.Serialization;
using Bench.Core.Parts;
using Bench.Core.Patterns;
using Bench.Core.Setups;

namespace Bench.Core.Records;

/// <summary>The content of result.json. Every report is drawn from it alone.</summary>
internal sealed record RunRecord
{
    public int Format { get; init; } = 1;

    public RunVerdict Verdict { get; init; }

    public bool Simulated { get; init; }

    /// <summary>The part's name without its revision.</summary>
    public required string Part { get; init; }

    public required string Revision { get; init; }

    /// <summary>Unique across stations.</summary>
    public required string Id { get; init; }

    public DateTimeOffset Started { get; init; }

    /// <summary>Seconds.</summary>
    public double Duration { get; init; }

    /// <summary>For a run, the seconds of <see cref="Duration"/> by what they went on, such as "power".</summary>
    public IReadOnlyDictionary<string, double>? TimeSpent { get; init; }

    public string? Serial { get; init; }

    public string? Operator { get; init; }

    public string? Note { get; init; }

    public string? Lot { get; init; }

    public string ProductVersion { get; init; } = "";

    public required BenchFacts Bench { get; init; }

    public required PartFacts Datasheet { get; init; }

    public IReadOnlyList<FileHash> Files { get; init; } = [];

    public IReadOnlyList<BenchProblem> Problems { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Each time an instrument was asked again, and why.</summary>
    public IReadOnlyList<string> Retries { get; init; } = [];

    /// <summary>For a job's run, how each waiver stood. Null where there was none.</summary>
    public IReadOnlyList<WaiverNote>? Waivers { get; init; }

    public IReadOnlyList<Measurement> Measurements { get; init; } = [];

    /// <summary>
    /// The SHA-256 of the result.json that holds this record, for its reports to carry. Null until it is drawn.
    /// </summary>
    [JsonIgnore]
    public string? Digest { get; init; }

    /// <summary>
    /// This record with the verdict that its rows and problems call for. On a bench that failed, no chip does.
    /// </summary>
    public RunRecord Judged() =>
        Problems.Any(p => p.Fatal)
            ? this with
            {
                Verdict = RunVerdict.Error,
                Measurements = [.. Measurements.Select(Excused)],
            }
            : this with
            {
                Verdict = VerdictOfRows(),
            };

    /// <summary>A warning for each instrument whose calibration had run out when the run began.</summary>
    public IEnumerable<string> OverdueCalibrations() =>
        (Bench.Calibrations ?? []).Select(instrument => instrument.WarningOn(Started)).OfType<string>();

    private static Measurement Excused(Measurement row) =>
        row.Verdict == Records.Verdict.Fail
            ? row with
            {
                Verdict = Records.Verdict.Inconclusive,
                Reason = "This would fail, but the bench failed too. Mend the bench and run again.",
            }
            : row;

    private RunVerdict VerdictOfRows()
    {
        if (Measurements.Any(m => m.Verdict == Records.Verdict.Fail))
        {
            return RunVerdict.Fail;
        }

        var inDoubt = Measurements.Any(m =>
            m.Verdict == Records.Verdict.Inconclusive
            || (m.Required && m.Verdict == Records.Verdict.NotMeasured)
            || m.NeedsRatedCondition()
        );
        return inDoubt || !Measurements.Any(m => m.Verdict == Records.Verdict.Pass)
            ? RunVerdict.Inconclusive
            : RunVerdict.Pass;
    }
}

/// <summary>The bench as it was stated and found.</summary>
internal sealed record BenchFacts
{
    public string? Fixture { get; init; }

    public string? Plan { get; init; }

    /// <summary>How far the plan lets values move from a baseline, each as "U2.delay=40 ns". Null for none.</summary>
    public IReadOnlyList<string>? Allowances { get; init; }

    public Wiring Wiring { get; init; }

    /// <summary>The chain's length; 0 where only a sender was judged.</summary>
    public int Chips { get; init; }

    public bool HasBackup { get; init; }

    /// <summary>The colour that each byte of a strip's pixel lights, where the fixture states it.</summary>
    public string? ColorOrder { get; init; }

    public IReadOnlyList<InstrumentFacts> Instruments { get; init; } = [];

    /// <summary>Each as "U1.DIN=D0".</summary>
    public IReadOnlyList<string> Probes { get; init; } = [];

    /// <summary>The lowest rate among the captures, stated or inferred.</summary>
    public double? SampleRate { get; init; }

    public double? SupplyVoltage { get; init; }

    /// <summary>The chips' own supply, as stated.</summary>
    public double? Vdd { get; init; }

    public double? Temperature { get; init; }

    /// <summary>The errors assumed in every interval.</summary>
    public required Accuracy Accuracy { get; init; }

    /// <summary>The volts that the supply reported once it was set.</summary>
    public double? SupplyReadBack { get; init; }

    /// <summary>The degrees Celsius that the chamber reported as the run began.</summary>
    public double? TemperatureReadBack { get; init; }

    /// <summary>Of the instruments for which the fixture states any.</summary>
    public IReadOnlyList<Calibration>? Calibrations { get; init; }

    public Condition Condition() => new(SupplyVoltage ?? Vdd, Temperature);
}

/// <summary>What a report needs of the part's file, which may have changed or gone by the time it is drawn.</summary>
internal sealed record PartFacts(
    string Order,
    bool SecondHand,
    IReadOnlyDictionary<string, Limit> Limits,
    IReadOnlyList<UnmeasurableRow> Unmeasurable
)
{
    /// <summary>The datasheet's further claims, less those that one of these rows has judged.</summary>
    public IEnumerable<UnmeasurableRow> UntestedBy(IEnumerable<Measurement> rows)
    {
        var judged = rows.Where(row => row.Verdict >= Verdict.Pass).Select(row => row.Check).ToHashSet();
        return Unmeasurable.Where(claim => claim.Check is null || !judged.Contains(claim.Check));
    }
}

/// <summary>
/// A file's role (capture, journal, part, fixture, plan), its name and its SHA-256 in lower-case hex.
/// </summary>
internal sealed record FileHash(string Role, string Name, string Sha256);
