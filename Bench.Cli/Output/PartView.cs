using Bench.Core;
using Bench.Core.Checks;
using Bench.Core.Parts;
using Bench.Core.Records;
using Bench.Core.SetupFiles;
using Bench.Core.Setups;

namespace Bench.Cli.Output;

/// <summary>Parts and their tables for a person.</summary>
internal static class PartView
{
    public static void PrintList(Terminal terminal, IReadOnlyList<Part> parts)
    {
        TextTable.Print(
            terminal,
            ["part", "order", "speed", "reset", "BIN", ""],
            parts.Select(p =>
                new[] { p.FullName, p.Order, Speed(p), $"{p.Reset}", p.HasBackup ? "yes" : "no", Notes(p, parts) }
            )
        );
        terminal.Out.WriteLine();
        terminal.Out.WriteLine("\"ledbench parts NAME\" shows a part's limits and its datasheet's traps.");
    }

    public static void Print(Terminal terminal, Part part)
    {
        var maker = part.Maker.Length > 0 ? $" ({part.Maker})" : "";
        var pixel = $"{part.PixelBits} bits a pixel in {part.Order} order";
        var backup = part.HasBackup ? "with backup input" : "no backup input";
        terminal.Out.WriteLine(RecordView.Printable($"{part.FullName}{maker}: {pixel}, {Speed(part)}, {backup}"));
        if (part.Supply is { } supply)
        {
            terminal.Out.WriteLine(RecordView.Printable(Rating(supply)));
        }

        if (part.SecondHand)
        {
            terminal.Out.WriteLine(
                "This table is second-hand: it comes from a survey of datasheets. Check it against your supplier's."
            );
        }

        var limits = CheckCatalog
            .Ids.Where(part.Limits.ContainsKey)
            .Select(id => (Id: id, Limit: part.Limits[id]))
            .ToList();
        var sources = limits
            .SelectMany(l => new[] { l.Limit.Min, l.Limit.Max })
            .OfType<Bound>()
            .Select(b => b.Source)
            .Distinct()
            .ToList();
        Section(
            terminal,
            "Limits",
            [
                ["check", "min", "typical", "max", "origin"],
                .. limits.Select(l => Row(l.Id, l.Limit, sources)),
            ]
        );
        Section(terminal, "Conditions", [.. ConditionsOf(part)]);
        Section(terminal, "Sources", [.. sources.Select((source, i) => new[] { $"[{i + 1}]", source })]);
        Section(
            terminal,
            "Claims of the datasheet that an ordinary run does not test",
            [.. part.Unmeasurable.Select(row => new[] { row.Name, row.Limit, $"needs {row.Needs}" })]
        );
        Section(terminal, "Known traps", [.. part.Traps.Select(trap => new[] { $"- {trap}" })]);
        Section(
            terminal,
            "Other revisions",
            [.. PartCatalog.OtherRevisions(part).Select(other => new[] { other.FullName })]
        );
    }

    private static string Rating(SupplyRating supply)
    {
        var from = supply.Min is { } min ? $"from {Quantity.Volts(min)} " : "";
        var throughResistor =
            supply.HighestApplication > supply.Max
                ? $", or {Quantity.Volts(supply.HighestApplication)} through a resistor"
                : "";
        return $"Supply: {from}up to {Quantity.Volts(supply.Max)} on VDD{throughResistor} ({supply.Source})";
    }

    private static string Notes(Part part, IReadOnlyList<Part> all)
    {
        var builtIn = PartCatalog.BuiltIn.Contains(part);
        var revisions = all.Where(other => other.Name == part.Name).ToList();
        var notes = new List<string>();
        if (builtIn && revisions.Count > 1 && revisions[0] == part)
        {
            notes.Add("the bare name");
        }

        if (part.SecondHand)
        {
            notes.Add("second-hand");
        }

        if (!builtIn && part.Source is { } file)
        {
            notes.Add(file.Path);
        }

        if (!builtIn && PartCatalog.FindBuiltIn(part.FullName) is not null)
        {
            notes.Add("hidden by the built-in part: give it another name or revision");
        }

        return string.Join(", ", notes);
    }

    private static string[] Row(string check, Limit limit, List<string> sources)
    {
        string Number(double? value) => value is { } number ? Quantity.Format(number, limit.Unit) : "";
        var origins = new[] { limit.Min, limit.Max }
            .OfType<Bound>()
            .Select(b => $"{StoredJson.Word(b.Origin)} [{sources.IndexOf(b.Source) + 1}]")
            .Distinct()
            .ToList();
        var origin = origins switch
        {
            [var min, var max] => $"min {min}, max {max}",
            [var both] => both,
            _ => "no limit",
        };
        return
        [
            CheckCatalog.WordsOf(check).LimitSymbol is { } symbol ? $"{check} ({symbol})" : check,
            Number(limit.Min?.Value),
            Number(limit.Typical),
            Number(limit.Max?.Value),
            origin,
        ];
    }

    private static IEnumerable<string[]> ConditionsOf(Part part)
    {
        static string Degrees(Extent range) => $"{Condition.Degrees(range.Min)} to {Condition.Degrees(range.Max)}";
        if (part.Conditions.Supply is { } supply)
        {
            yield return ["limits hold from", $"{new Condition(supply.Min)} to {new Condition(supply.Max)}"];
        }

        if (part.Conditions.Temperature is { } temperature)
        {
            yield return ["limits hold from", Degrees(temperature)];
        }

        if (part.Conditions.OperatingTemperature is { } operating)
        {
            yield return ["it works from", Degrees(operating)];
        }
    }

    private static string Speed(Part part) => Quantity.Format(1 / part.RatedCell.Seconds, Units.BitsPerSecond);

    private static void Section(Terminal terminal, string title, IReadOnlyList<string[]> rows)
    {
        if (rows.Count > 0)
        {
            terminal.Out.WriteLine();
            terminal.Out.WriteLine(title);
            TextTable.Print(terminal, rows[0], rows.Skip(1), indent: "  ");
        }
    }
}
