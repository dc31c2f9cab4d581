using System.Globalization;
using Bench.Core;
using Bench.Core.Checks;
using Bench.Core.Lots;
using Bench.Core.Records;
using Bench.Core.Sampling;
using Bench.Core.Setups;
using Bench.Reports.Folders;
using Bench.Reports.Html;
using Bench.Reports.Plots;
using Bench.Reports.Wording;

namespace Bench.Reports.Lots;

/// <summary>What lot.liquid shows: the lot's own report.</summary>
internal sealed class LotPage(LotResults results, Func<LotEntry, bool> hasPage, Func<Photo, byte[]?> contentOf)
{
    private readonly Lot lot = results.Lot;
    private readonly Tally tally = results.Tally;
    private readonly IReadOnlyList<RunRecord> counted = results.Counted;
    private readonly IReadOnlyList<Distribution> distributions = Distribution.Of(results.Counted);

    public string Name => lot.Name;

    public string Supplier => lot.Supplier;

    public string Part => lot.FullPart;

    public string Word => tally.Disposition.InWords();

    public string Tone => ToneOf(tally.Disposition);

    public string Explanation => tally.Explanation();

    public string Rule => $"A lot of {lot.Size}: {lot.Sampling.Rule()}.";

    public string? Signed => LotText.Signed(lot);

    public IReadOnlyList<string> Notices { get; } = LotNotices.Of(results);

    public string? Advice => results.History.Advised == Severity.Tightened ? results.History.Advice() : null;

    /// <summary>A tile for each unit, at the entry that counts.</summary>
    public IReadOnlyList<EntryLine> Tiles => [.. tally.Units.Select(TileOf)];

    public IReadOnlyList<string> DefectiveUntested => tally.DefectiveUntested;

    public int Untested => tally.Untested;

    public IReadOnlyList<EntryLine> Entries =>
        [.. tally.Units.SelectMany(unit => unit.Entries.Select(entry => LineOf(unit, entry)))];

    public IReadOnlyList<EntryLine> Failures =>
        [.. tally.Units.Where(unit => unit.ByTest == Standing.Defective).Select(unit => LineOf(unit, unit.Counted))];

    public IReadOnlyList<DefectLine> Defects { get; } =
    [.. results.Lot.Defects.Select((defect, index) => DefectLine.Of(defect, index + 1, contentOf))];

    public IReadOnlyList<ActLine> Log =>
        [.. lot.Log.Select(act => new ActLine(LotText.Minute(act.Time), act.Operator, act.Text, act.Reason))];

    public Figure? Pareto { get; } = results.Pareto() is [_, ..] causes ? LotPlots.Pareto(causes) : null;

    /// <summary>Null where every unit is tested.</summary>
    public Figure? Curve { get; } =
        results.Lot.Sampling.Sample < results.Lot.Size ? LotPlots.OperatingCharacteristic(results.Lot) : null;

    public IReadOnlyList<SpreadLine> Spreads => [.. distributions.Select(LineOf)];

    public bool OfStrips => counted.Any(record => record.Bench.Wiring == Wiring.Strip);

    public IReadOnlyList<Figure> Histograms => [.. distributions.Select(LotPlots.Histogram)];

    public string Digest => lot.Digest!;

    public IReadOnlyList<Fact> Facts =>
        Stated([
            ("Supplier", lot.Supplier),
            ("Order", lot.Order),
            ("Product", LotText.Product(lot)),
            ("Date code", lot.DateCode),
            ("Batches", Listed(lot.Entries.Select(entry => entry.Label?.Batch))),
            ("Made", Listed(lot.Entries.Select(entry => entry.Label?.Date))),
            (
                "Sampling",
                Curve is null ? $"{lot.Sampling.Origin()}. {lot.Sampling.Risks(lot.Size)}" : lot.Sampling.Origin()
            ),
            ("Sample", lot.Draw is { } draw ? PickList.MethodOf(draw) : null),
            ("Defects seen", LotText.DefectRule(lot)),
            ("Compared with", lot.Approved?.Name),
            ("Opened", LotText.Minute(lot.Opened)),
            ("Last entry", lot.Entries.Count > 0 ? LotText.Minute(lot.Entries[^1].Time) : null),
            ("Operators", Listed(lot.Entries.Select(e => e.Operator).Concat(lot.Defects.Select(d => d.Operator)))),
            ("Fixture", Listed(counted.Select(r => r.Bench.Fixture))),
            ("Test plan", Listed(counted.Select(r => r.Bench.Plan))),
            ("Conditions", Conditions(counted)),
            ("Instruments", Listed(counted.SelectMany(r => r.Bench.Instruments).Select(i => i.Identity))),
            ("LED Bench", Listed(counted.Select(r => r.ProductVersion))),
            ("History", results.History.Advice()),
            ("Action asked for", lot.Action),
            ("Note", lot.Note),
        ]);

    /// <param name="results">What it shows.</param>
    /// <param name="hasPage">Whether a test has a report of its own to link to.</param>
    /// <param name="contentOf">A photo's bytes, or null if it is lost.</param>
    public static Page Of(LotResults results, Func<LotEntry, bool> hasPage, Func<Photo, byte[]?> contentOf)
    {
        var title = $"Lot {results.Lot.Name}: {results.Tally.Disposition.InWords()}";
        return new Page("lot.liquid", title, new LotPage(results, hasPage, contentOf))
        {
            Simulated = results.Lot.Simulated,
            Style = "lot.css",
        };
    }

    public static string ToneOf(Disposition disposition) =>
        disposition switch
        {
            Disposition.Accepted => "pass",
            Disposition.Rejected => "fail",
            Disposition.Void => "not-measured",
            _ => "inconclusive",
        };

    /// <summary>The facts that have a text.</summary>
    public static IReadOnlyList<Fact> Stated(IEnumerable<(string Name, string? Text)> facts) =>
        [.. facts.Where(fact => !string.IsNullOrEmpty(fact.Text)).Select(fact => new Fact(fact.Name, Text: fact.Text))];

    public static string Listed(IEnumerable<string?> names) =>
        string.Join("; ", names.Where(name => !string.IsNullOrEmpty(name)).Distinct());

    /// <summary>The supply, the temperature and the sample rate of the tests. Empty before the first.</summary>
    public static string Conditions(IReadOnlyList<RunRecord> records) =>
        Listed(records.Select(r => ConditionsOf(r.Bench)));

    private static string ConditionsOf(BenchFacts bench)
    {
        var supply = bench.SupplyVoltage is { } volts ? Quantity.Volts(volts) : "not stated";
        var warmth = bench.Temperature is { } degrees ? FormattableString.Invariant($"{degrees:0.#} °C") : "not stated";
        var rate = bench.SampleRate is { } hertz ? $", sampled at {Quantity.Format(hertz, Units.Hertz)}" : "";
        return $"supply {supply}, temperature {warmth}{rate}";
    }

    private static SpreadLine LineOf(Distribution values) =>
        new(
            CheckCatalog.WordsOf(values.Check).Title,
            values.Values.Count,
            [
                .. new[] { values.Mean, values.Deviation, values.Values.Min(), values.Values.Max() }.Select(v =>
                    v is { } number ? Quantity.Format(number, values.Unit) : ""
                ),
            ],
            RowText.Limits(
                new Measurement(Subject.Sender, values.Check)
                {
                    Unit = values.Unit,
                    Min = values.Min,
                    Max = values.Max,
                }
            ),
            values.Ppk?.ToString("0.00", CultureInfo.InvariantCulture),
            values.Ppk < Distribution.CustomaryPpk,
            values.Outside > 0,
            values.WhyNoPpk
        );

    private EntryLine LineOf(SampledUnit unit, LotEntry entry) =>
        new(
            unit.Serial,
            hasPage(entry) ? $"{entry.RunFolder}/{RunFolder.ReportName}" : null,
            entry.Outcome.InWords(),
            entry.Outcome switch
            {
                Outcome.RuledDefective => "fail",
                Outcome.Unfinished or Outcome.Withdrawn => "not-measured",
                var outcome => StoredJson.Word(outcome),
            },
            ReferenceEquals(entry, unit.Counted) ? unit.Standing.InWords() : null,
            LotText.Minute(entry.Time),
            LotText.Finding(results, entry),
            entry.Reason
        )
        {
            Note = results.RecordOf(entry)?.Note,
            Operator = entry.Operator,
        };

    // A unit that passed its test and is seen to be defective must not be green.
    private EntryLine TileOf(SampledUnit unit)
    {
        var line = LineOf(unit, unit.Counted);
        return unit.Standing == Standing.Defective ? line with { Tone = "fail" } : line;
    }

    /// <summary>A test or a ruling. <paramref name="Standing"/> is null unless it is the one that counts.</summary>
    internal sealed record EntryLine(
        string Serial,
        string? Link,
        string Outcome,
        string Tone,
        string? Standing,
        string Time,
        string Finding,
        string? Reason
    )
    {
        public string? Note { get; init; }

        public string? Operator { get; init; }
    }

    internal sealed record ActLine(string Time, string Operator, string Text, string? Reason);

    /// <summary>
    /// A check across the lot. <paramref name="Figures"/> are its mean, deviation, least and greatest value.
    /// </summary>
    internal sealed record SpreadLine(
        string Title,
        int Count,
        IReadOnlyList<string> Figures,
        string Limits,
        string? Ppk,
        bool Low,
        bool OutOfSpec,
        string? WhyNoPpk
    );
}
