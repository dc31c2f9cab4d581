using System.Globalization;
using Bench.Core;
using Bench.Core.Patterns;
using Bench.Core.Records;
using Bench.Core.Setups;
using Bench.Reports.Wording;

namespace Bench.Reports.Html;

/// <summary>
/// Who measured what, with what, and what was assumed. A fact that was not recorded is shown as such.
/// </summary>
internal sealed record Traceability(IReadOnlyList<Entry> Run, IReadOnlyList<Entry> Bench, IReadOnlyList<Entry> Accuracy)
{
    private const int MostProbes = 48;

    public static Traceability Of(RunRecord record)
    {
        var bench = record.Bench;
        var accuracy = bench.Accuracy;
        var probes =
            string.Join(", ", bench.Probes.Take(MostProbes))
            + (bench.Probes.Count > MostProbes ? $" and {bench.Probes.Count - MostProbes} more" : "");
        return new Traceability(
            [
                Entry.Of("Run id", record.Id),
                Entry.Of("Digest", record.Digest),
                Entry.Of("Started", record.Started.ToString("yyyy-MM-dd HH:mm:ss zzz", CultureInfo.InvariantCulture)),
                Entry.Of("Duration", Quantity.Format(record.Duration, Units.Seconds)),
                Entry.Of("Serial", record.Serial),
                Entry.Of("Lot", record.Lot),
                Entry.Of("Operator", record.Operator),
                Entry.Of("Note", record.Note),
                Entry.Of("Part", $"{record.Part}, revision {record.Revision}, byte order {record.Datasheet.Order}"),
                Entry.Of("Product", $"LED Bench {record.ProductVersion}"),
            ],
            [
                Entry.Of("Fixture", bench.Fixture),
                Entry.Of("Plan", bench.Plan),
                .. bench.Instruments.Count == 0
                    ? [Entry.Of("Instruments", null)]
                    : bench.Instruments.Select(one => Entry.Of(RowText.Capitalized(one.Role), Described(one, bench))),
                Entry.Of("Sample rate", bench.SampleRate is { } rate ? Quantity.Format(rate, "S/s") : null),
                Entry.Of("Supply", Setting(bench.SupplyVoltage, bench.SupplyReadBack, volts => Quantity.Volts(volts))),
                Entry.Of("VDD", bench.Vdd is { } vdd ? Quantity.Volts(vdd) : null),
                Entry.Of("Temperature", Setting(bench.Temperature, bench.TemperatureReadBack, Condition.Degrees)),
                Entry.Of("Probes", probes),
            ],
            [
                Entry.Of("Analyzer clock", FormattableString.Invariant($"± {accuracy.ClockError * 1e6:0.###} ppm")),
                Entry.Of("Channel skew", $"± {accuracy.Skew}"),
                Entry.Of("Threshold bias", $"± {accuracy.ThresholdBias} on a pulse's width"),
                Entry.Of("Analog gain", $"± {Quantity.Format(accuracy.GainError, Units.Ratio)}"),
            ]
        );
    }

    private static string Described(InstrumentFacts instrument, BenchFacts bench) =>
        bench.Calibrations?.FirstOrDefault(stated => stated.Role == instrument.Role) is { } calibration
            ? $"{instrument.Identity}\n{calibration}"
            : instrument.Identity;

    private static string? Setting(double? setting, double? readBack, Func<double, string> format) =>
        (setting, readBack) switch
        {
            ({ } set, { } read) => $"{format(set)}, read back as {format(read)}",
            ({ } set, null) => format(set),
            _ => null,
        };
}

internal sealed record Entry(string Name, string Text, bool Recorded)
{
    public static Entry Of(string name, string? text) =>
        string.IsNullOrEmpty(text) ? new(name, "not recorded", Recorded: false) : new(name, text, Recorded: true);
}
