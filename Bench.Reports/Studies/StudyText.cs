using Bench.Core;
using Bench.Core.Checks;
using Bench.Core.Records;
using Bench.Core.Setups;
using Bench.Core.Studies;
using Bench.Reports.Folders;
using Bench.Reports.Wording;

namespace Bench.Reports.Studies;

/// <summary>A study in words, the same on the page and in the terminal.</summary>
internal static class StudyText
{
    /// <summary>"10 units at 4.5 V, 5 V, 5.3 V and at -20 °C, 25 °C, 70 °C".</summary>
    public static string Design(StudyDesign design)
    {
        var supplies = string.Join(", ", design.Supplies.Select(volts => Quantity.Volts(volts)));
        var temperatures = string.Join(", ", design.Temperatures.Select(Condition.Degrees));
        var conditions = new[] { supplies, temperatures }.Where(list => list != "").Select(list => $" at {list}");
        var turns = design.IsGauge ? $", {design.Trials} times by each of {string.Join(", ", design.Operators)}" : "";
        return RowText.Counted(design.Units.Count, "unit") + string.Join(" and", conditions) + turns;
    }

    /// <summary>The one line that says why the study has its verdict, with no full stop.</summary>
    public static string Headline(StudyResults results)
    {
        if (Findings(results) is [var first, ..] && (results.IsComplete || results.Verdict == RunVerdict.Fail))
        {
            return Sentence(first);
        }

        if (!results.IsComplete)
        {
            return $"{results.Counted.Count} of {RowText.Counted(results.Steps.Count, "run")} are done";
        }

        if (results.Counted.FirstOrDefault(run => run.Record.Verdict != RunVerdict.Pass) is { } open)
        {
            return $"{open.Step}: {RunText.Headline(open.Record)}";
        }

        var units = results.Study.Design.Units;
        var who = units.Count switch
        {
            1 => $"{units[0].Serial} passes",
            2 => "Both units pass",
            _ => $"All {units.Count} units pass",
        };
        return $"{who} every check that was judged{Where(results.Study.Design.Conditions())}";
    }

    /// <summary>The rows that fail, then those in doubt. Each check's worst comes before any check's second.</summary>
    public static IReadOnlyList<ChipRow> Findings(StudyResults results) =>
        [
            .. results
                .Rows.Where(found => found.Row.Verdict is Verdict.Fail or Verdict.Inconclusive)
                .GroupBy(found => (found.Row.Verdict, found.Row.Check))
                .SelectMany(alike => alike.OrderBy(found => found.Margin).Index())
                .OrderByDescending(ranked => ranked.Item.Row.Verdict)
                .ThenBy(ranked => ranked.Index)
                .Select(ranked => ranked.Item),
        ];

    /// <summary>"At 4.5 V, 70 °C, B-07 is too slow: 322 ± 6 ns, limit 300 ns".</summary>
    public static string Sentence(ChipRow found)
    {
        var sentence = RowText.Sentence(found.Row, subject: found.Name);
        return found.Condition == Condition.Unstated ? sentence : $"At {found.Condition}, {sentence}";
    }

    /// <summary>Enough of the digest to tie a loose sheet to its report.</summary>
    public static string ShortDigest(StudyResults results) => $"digest {results.Digest[..16]}";

    /// <summary>The checks that no run measured.</summary>
    public static string NotMeasured(StudyResults results) =>
        string.Join(", ", results.Checks.Where(check => !check.WasMeasured).Select(check => check.Check));

    /// <summary>What a reader must see before the verdict is relied on.</summary>
    public static IEnumerable<string> Warnings(StudyResults results)
    {
        var overdue = results.Counted.SelectMany(run => run.Record.OverdueCalibrations());
        foreach (var warning in overdue.Distinct())
        {
            yield return warning;
        }

        if (!results.IsComplete && results.Verdict == RunVerdict.Fail)
        {
            yield return $"Only {results.Counted.Count} of {results.Steps.Count} runs are done.";
        }

        if (Benches.Changes(results.Counted) is { Count: > 0 } changes)
        {
            yield return $"The bench changed during the study, in its {string.Join(" and ", changes)}.";
        }

        foreach (var warning in Unpromised(results))
        {
            yield return warning;
        }

        foreach (var role in Enum.GetValues<SignatureRole>().Where(role => !results.IsSigned(role)))
        {
            if (results.SignatureOf(role) is { } stale)
            {
                yield return $"The study has changed since {stale.Name} signed it, so that signature is void.";
            }
        }
    }

    /// <summary>The address of a run from the study's page: its report, or its record if that was not drawn.</summary>
    public static string LinkTo(StudyRun run) =>
        $"{run.Path}/{(run.HasPage ? RunFolder.ReportName : RunFolder.RecordName)}";

    public static string LinkTo(ChipRow found) =>
        found.Run.HasPage ? $"{LinkTo(found.Run)}#{Html.CheckSection.AnchorOf(found.Row.Check)}" : LinkTo(found.Run);

    /// <summary>"B-07 at 4.5 V, 70 °C: 322 ± 6 ns", for the tip over a point.</summary>
    public static string Tip(ChipRow found) => $"{found.Name} at {found.Condition}: {RowText.Value(found.Row)}";

    /// <summary>A difference in a check's unit, such as a standard deviation.</summary>
    public static string Amount(double value, string check, string? unit)
    {
        var rounded = Significant(value, digits: 3);
        if (unit is null)
        {
            return FormattableString.Invariant($"{rounded:G3}");
        }

        var text = Quantity.Format(rounded, unit);
        return CheckCatalog.WordsOf(check).InPoints ? text.Replace("%", "points") : text;
    }

    private static double Significant(double value, int digits)
    {
        var step = value == 0 ? 1 : Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) + 1 - digits);
        return Math.Round(value / step) * step;
    }

    private static string Where(IReadOnlyList<Condition> conditions) =>
        conditions switch
        {
            [var only] when only == Condition.Unstated => "",
            [var only] => $", at {only}",
            [_, _] => ", at both conditions",
            _ => $", at all {conditions.Count} conditions",
        };

    private static IEnumerable<string> Unpromised(StudyResults results)
    {
        var outside = results.Rows.Where(found => found.Row.WouldBe is not null).ToList();
        if (outside.Count > 0)
        {
            var conditions = string.Join("; ", outside.Select(found => found.Condition).Distinct());
            yield return $"The datasheet states no limits for {conditions}, so values there are only info.";
        }

        var beyond = outside.FindAll(found => found.Row.WouldBe == Verdict.Fail);
        if (beyond.Count > 0)
        {
            var first = beyond[0];
            yield return $"{RowText.Counted(beyond.Count, "row")} there would fail the limits, "
                + $"such as the {first.Row.Check} of {first.Name} at {first.Condition}.";
        }
    }
}
