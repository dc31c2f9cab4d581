using System.Text.Json;
using Bench.Cli.Output;
using Bench.Core.Records;
using Bench.Core.Setups;
using Bench.Core.Studies;
using Bench.Reports.Studies;
using Bench.Reports.Wording;
using Bench.Workflows.Studies;

namespace Bench.Cli.Commands.Studies;

/// <summary>A study in the terminal and as JSON.</summary>
internal static class StudyView
{
    private const int MostFindings = 10;

    public static string LineOf(StudyStepFinished finished)
    {
        var record = finished.Run.Record;
        var why = record.Verdict switch
        {
            RunVerdict.Pass => "",
            RunVerdict.Error => $"  {record.Problems.First(problem => problem.Fatal).Message}",
            _ => $"  {RunText.Headline(record)}",
        };
        var count = $"{finished.Number}/{finished.Of}";
        return RecordView.Printable($"{count, 9}  {finished.Run.Step, -28}  {VerdictText.Word(record.Verdict)}{why}");
    }

    public static void Show(Terminal terminal, StudyFolder folder, StudyResults results, bool json)
    {
        if (json)
        {
            StudyText.Warnings(results).ToList().ForEach(warning => terminal.Warn(RecordView.Printable(warning)));
            terminal.WriteJson(writer => Write(writer, folder, results));
            return;
        }

        void Print(string line) => terminal.Out.WriteLine(RecordView.Printable(line));
        Print("");
        Print(
            $"{(results.Study.Simulated ? "SIMULATED " : "")}Study {results.Study.Name} of {results.Study.Part}: "
                + $"{StudyText.Design(results.Study.Design)}."
        );
        Print("");
        TextTable.Print(
            terminal,
            ["check", "verdict", "limit", "worst corner", "unit", "value", "margin", "Ppk"],
            results.Checks.Where(check => check.WasMeasured).Select(check => CellsOf(CheckLineText.Of(check)))
        );
        FactTally.Of(results).ToList().ForEach(Print);
        Print("");
        var word = VerdictText.Word(results.Verdict).ToUpperInvariant().MarkedIf(results.Study.Simulated);
        terminal.Out.WriteLine(
            $"{Tone.Of(results.Verdict).Paint(terminal, word)}  {RecordView.Printable(StudyText.Headline(results))}."
        );
        var findings = StudyText.Findings(results);
        foreach (var finding in findings.Skip(1).Take(MostFindings))
        {
            Print($"      {StudyText.Sentence(finding)}.");
        }

        if (findings.Count > MostFindings + 1)
        {
            Print($"      The report has {findings.Count - MostFindings - 1} more.");
        }

        if (StudyText.NotMeasured(results) is { Length: > 0 } unmeasured)
        {
            Print($"Not measured: {unmeasured}.");
        }

        StudyText.Warnings(results).ToList().ForEach(warning => Print($"Warning: {warning}"));
        ShowSignatures(terminal, results);
        Print($"Report: {folder.ReportPath}");
    }

    public static void ShowSignatures(Terminal terminal, StudyResults results)
    {
        foreach (var role in Enum.GetValues<SignatureRole>().Where(results.IsSigned))
        {
            var signature = results.SignatureOf(role)!;
            terminal.Out.WriteLine(
                RecordView.Printable($"{role} by {signature.Name}, {TimeText.Utc(signature.Time)}.")
            );
        }

        terminal.Out.WriteLine($"Digest: {results.Digest}");
    }

    public static void ShowList(Terminal terminal, IReadOnlyList<ShelvedStudy> studies, bool json)
    {
        foreach (var problem in studies.Select(one => one.Problem).OfType<string>())
        {
            terminal.Warn(RecordView.Printable(problem));
        }

        if (json)
        {
            terminal.WriteJson(writer =>
            {
                writer.WriteStartObject();
                writer.WriteNumber("format", 1);
                writer.WriteObjects("studies", studies, one => Write(writer, one));
                writer.WriteEndObject();
            });
            return;
        }

        TextTable.Print(terminal, ["opened", "part", "runs", "verdict", "", "folder"], studies.Select(CellsOf));
    }

    /// <summary>Writes "condition", with what is stated of it.</summary>
    public static void Write(Utf8JsonWriter writer, Condition condition)
    {
        writer.WriteStartObject("condition");
        writer.WriteNumberOrNull("supply", condition.Supply);
        writer.WriteNumberOrNull("temperature", condition.Temperature);
        writer.WriteEndObject();
    }

    private static string?[] CellsOf(CheckLineText line) =>
        [line.Check, line.Status.Word, line.Limit, line.Corner, line.Unit, line.Value, line.Margin, line.Ppk];

    private static string?[] CellsOf(ShelvedStudy one)
    {
        if (one is not { Study: { } study, Verdict: { } verdict })
        {
            return ["", "", "", "not trusted", "", one.Path];
        }

        string?[] marks =
        [
            study.Simulated ? "SIMULATED" : null,
            study.Design.IsGauge ? "gauge" : null,
            one.IsApproved ? "approved" : null,
        ];
        var remarks = string.Join(", ", marks.OfType<string>());
        return
        [
            TimeText.Utc(study.Opened),
            study.Part,
            $"{one.Done}/{one.Steps}",
            VerdictText.Word(verdict),
            remarks,
            one.Path,
        ];
    }

    private static void Write(Utf8JsonWriter writer, ShelvedStudy one)
    {
        writer.WriteString("folder", one.Path);
        if (one is not { Study: { } study, Verdict: { } verdict })
        {
            writer.WriteString("problem", one.Problem);
            return;
        }

        WriteHead(writer, study, verdict, one.Done, one.Steps);
        writer.WriteBoolean("approved", one.IsApproved);
    }

    private static void WriteHead(Utf8JsonWriter writer, Study study, RunVerdict verdict, int done, int steps)
    {
        writer.WriteString("name", study.Name);
        writer.WriteString("part", study.Part);
        writer.WriteString("opened", study.Opened);
        writer.WriteBoolean("simulated", study.Simulated);
        writer.WriteString("verdict", StoredJson.Word(verdict));
        writer.WriteNumber("done", done);
        writer.WriteNumber("runs", steps);
    }

    private static void Write(Utf8JsonWriter writer, StudyFolder folder, StudyResults results)
    {
        writer.WriteStartObject();
        writer.WriteNumber("format", 1);
        WriteHead(writer, results.Study, results.Verdict, results.Counted.Count, results.Steps.Count);
        writer.WriteBoolean("approved", results.IsSigned(SignatureRole.Approved));
        writer.WriteString("digest", results.Digest);
        writer.WriteString("report", folder.ReportPath);
        writer.WriteObjects("checks", results.Checks, check =>
        {
            Write(writer, check.Worst);
            writer.WriteNumberOrNull("ppk", check.LeastCapable?.Capability!.Ppk);
        });
        writer.WriteObjects("findings", StudyText.Findings(results), finding => Write(writer, finding));
        writer.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter writer, ChipRow found)
    {
        var row = found.Row;
        writer.WriteString("check", row.Check);
        writer.WriteString("verdict", StoredJson.Word(row.Verdict));
        writer.WriteString("serial", found.Run.Step.Serial);
        writer.WriteString("chip", row.Chip.Name);
        writer.WriteString("pin", row.Pin);
        Write(writer, found.Condition);
        writer.WriteString("unit", row.Unit);
        writer.WriteNumberOrNull("value", row.Value);
        writer.WriteNumberOrNull("margin", found.Margin);
        writer.WriteString("run", found.Run.Path);
    }
}
