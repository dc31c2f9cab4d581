using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using Bench.Core.Records;
using Bench.Reports.Wording;

namespace Bench.Reports.Ci;

/// <summary>Test cases about one run, in the dialect of JUnit XML that Jenkins and GitLab share.</summary>
/// <param name="record">The run.</param>
/// <param name="prefix">Keeps this suite's cases apart from those of another about the same run.</param>
internal sealed class JUnitSuite(RunRecord record, string prefix = "")
{
    public const string Producer = "LED Bench";

    private const string FailureTag = "failure";
    private const string ErrorTag = "error";
    private const string SkippedTag = "skipped";

    private readonly List<XElement> cases = [];

    /// <summary>A case has a failure or an error.</summary>
    public bool IsRed => cases.Elements().Any(e => e.Name == FailureTag || e.Name == ErrorTag);

    // CI pages show class names and little else, so those carry the revision and the word "simulated".
    private string Name => Legal(prefix + RunText.PartName(record).MarkedIf(record.Simulated));

    public static XElement Passed(string message) => new("system-out", Legal(message));

    public static XElement Skipped(string message) => new(SkippedTag, new XAttribute("message", Legal(message)));

    public static XElement Failure(string type, string message) => Red(FailureTag, type, message);

    public static XElement Error(string type, string message) => Red(ErrorTag, type, message);

    /// <summary>An error for each kind of problem that ended the run.</summary>
    public void AddBenchErrors()
    {
        foreach (var kind in record.Problems.Where(p => p.Fatal).GroupBy(p => p.Kind))
        {
            Add("bench", kind.Key, Error("bench", string.Join(' ', kind.Select(p => p.Message))));
        }
    }

    public void Add(Measurement row, XElement outcome) =>
        Add(row.Chip.Name, $"{row.Check} {row.Pin}".TrimEnd(), outcome);

    public void Add(string subject, string test, XElement outcome) =>
        cases.Add(
            new XElement(
                "testcase",
                new XAttribute("classname", $"{Name}.{Legal(subject)}"),
                new XAttribute("name", Legal(test)),
                new XAttribute("time", 0),
                outcome
            )
        );

    public void Write(Stream output, IEnumerable<string> warnings)
    {
        XAttribute[] totals =
        [
            new("tests", cases.Count),
            new("failures", cases.Elements(FailureTag).Count()),
            new("errors", cases.Elements(ErrorTag).Count()),
            new("time", record.Duration.ToString("0.000", CultureInfo.InvariantCulture)),
        ];
        var suite = new XElement(
            "testsuite",
            new XAttribute("name", Name),
            totals,
            new XAttribute("skipped", cases.Elements(SkippedTag).Count()),
            new XAttribute("timestamp", record.Started.UtcDateTime.ToString("s", CultureInfo.InvariantCulture)),
            Properties(),
            cases,
            new XElement("system-err", Legal(string.Join('\n', warnings)))
        );

        Save(suite, totals, output);
    }

    public static void Save(XElement suite, XAttribute[] totals, Stream output)
    {
        using var writer = XmlWriter.Create(
            output,
            new XmlWriterSettings
            {
                Encoding = new UTF8Encoding(false),
                Indent = true,
                NewLineChars = "\n",
            }
        );
        new XDocument(new XElement("testsuites", new XAttribute("name", Producer), totals, suite)).Save(writer);
    }

    private XElement Properties()
    {
        (string Name, string? Value)[] properties =
        [
            ("verdict", StoredJson.Word(record.Verdict)),
            ("simulated", record.Simulated ? "true" : "false"),
            ("part", record.Part),
            ("revision", record.Revision),
            ("id", record.Id),
            ("digest", record.Digest),
            ("serial", record.Serial),
            ("lot", record.Lot),
            ("operator", record.Operator),
            ("note", record.Note),
            ("fixture", record.Bench.Fixture),
            ("plan", record.Bench.Plan),
        ];
        return new XElement(
            "properties",
            properties
                .Where(p => !string.IsNullOrEmpty(p.Value))
                .Select(p => new XElement(
                    "property",
                    new XAttribute("name", p.Name),
                    new XAttribute("value", Legal(p.Value!))
                ))
        );
    }

    // Jenkins shows the attribute and GitLab the text.
    private static XElement Red(string tag, string type, string message) =>
        new(tag, new XAttribute("type", type), new XAttribute("message", Legal(message)), Legal(message));

    /// <summary>XML has no way to write most control characters, and barcode readers put them in serials.</summary>
    private static string Legal(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune => rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value) ? Rune.ReplacementChar : rune)
        );
}
