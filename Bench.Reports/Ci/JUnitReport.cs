using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using Bench.Core.Records;

namespace Bench.Reports.Ci;

/// <summary>
/// Writes junit.xml in the dialect that Jenkins and GitLab share. A failure is a chip's. An error is the bench's, and that
/// includes a row that it could not decide. Only a run that passes is free of both.
/// </summary>
internal static class JUnitReport
{
    private const string Failure = "failure";
    private const string Error = "error";
    private const string Skipped = "skipped";

    public static void Write(RunRecord record, Stream output)
    {
        // CI pages show class names and little else, so those carry the revision and the word "simulated".
        var suite = $"{record.Part}@{record.Revision}{(record.Simulated ? " (simulated)" : "")}";
        List<XElement> cases = [.. BenchCases(record, suite), .. record.Measurements.Select(row => RowCase(record, row, suite))];
        if (record.Verdict != RunVerdict.Pass && !cases.Elements().Any(e => e.Name == Failure || e.Name == Error))
        {
            cases.Add(Case($"{suite}.run", "verdict", Outcome(Error, StoredJson.Word(record.Verdict), WhyNoPass(record))));
        }

        XAttribute[] totals =
        [
            new("tests", cases.Count),
            new("failures", cases.Elements(Failure).Count()),
            new("errors", cases.Elements(Error).Count()),
            new("time", record.Duration.ToString("0.000", CultureInfo.InvariantCulture)),
        ];
        var document = new XDocument(new XElement(
            "testsuites",
            new XAttribute("name", "LED Bench"),
            totals,
            new XElement(
                "testsuite",
                new XAttribute("name", Legal(suite)),
                totals,
                new XAttribute("skipped", cases.Elements(Skipped).Count()),
                new XAttribute("timestamp", record.Started.UtcDateTime.ToString("s", CultureInfo.InvariantCulture)),
                Properties(record),
                cases,
                Text("system-err", string.Join('\n', record.Problems.Where(p => !p.Fatal).Select(p => p.Message).Concat(record.Warnings))))));

        using var writer = XmlWriter.Create(output, new XmlWriterSettings { Encoding = new UTF8Encoding(false), Indent = true, NewLineChars = "\n" });
        document.Save(writer);
    }

    private static IEnumerable<XElement> BenchCases(RunRecord record, string suite) =>
        record.Problems.Where(p => p.Fatal).GroupBy(p => p.Kind)
            .Select(kind => Case($"{suite}.bench", kind.Key, Outcome(Error, "bench", string.Join(' ', kind.Select(p => p.Message)))));

    private static XElement RowCase(RunRecord record, Measurement row, string suite)
    {
        var sentence = RowWords.Sentence(row);
        return Case($"{suite}.{row.Chip}", RowWords.Test(row), row.Verdict switch
        {
            Verdict.Fail when record.Verdict == RunVerdict.Error => Outcome(Error, "bench", $"The bench failed, so this says nothing of the chip. {sentence}"),
            Verdict.Fail => Outcome(Failure, "fail", sentence),
            Verdict.Inconclusive => Outcome(Error, "inconclusive", sentence),
            Verdict.NotMeasured or Verdict.NotApplicable => new XElement(Skipped, new XAttribute("message", Legal(sentence))),
            _ => Text("system-out", sentence),
        });
    }

    private static string WhyNoPass(RunRecord record)
    {
        var missing = record.Measurements.Where(m => m is { Required: true, Verdict: Verdict.NotMeasured }).Select(RowWords.Name).ToList();
        return missing.Count > 0 ? $"The plan requires rows that were not measured: {string.Join(", ", missing)}." : "Nothing passed.";
    }

    private static XElement Properties(RunRecord record)
    {
        (string Name, string? Value)[] properties =
        [
            ("verdict", StoredJson.Word(record.Verdict)), ("simulated", record.Simulated ? "true" : "false"), ("part", record.Part),
            ("revision", record.Revision), ("id", record.Id), ("serial", record.Serial), ("lot", record.Lot), ("operator", record.Operator),
            ("note", record.Note), ("fixture", record.Bench.Fixture), ("plan", record.Bench.Plan),
        ];
        return new XElement("properties", properties.Where(p => !string.IsNullOrEmpty(p.Value))
            .Select(p => new XElement("property", new XAttribute("name", p.Name), new XAttribute("value", Legal(p.Value!)))));
    }

    private static XElement Case(string className, string name, XElement? content) =>
        new("testcase", new XAttribute("classname", Legal(className)), new XAttribute("name", Legal(name)), new XAttribute("time", 0), content);

    // Jenkins shows the attribute and GitLab the text.
    private static XElement Outcome(string element, string type, string message) =>
        new(element, new XAttribute("type", type), new XAttribute("message", Legal(message)), Legal(message));

    private static XElement? Text(string element, string text) => text.Length == 0 ? null : new XElement(element, Legal(text));

    /// <summary>XML has no way to write most control characters, and barcode readers put them in serials.</summary>
    private static string Legal(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value) ? Rune.ReplacementChar : rune));
}
