using Bench.Core.Lots;
using Bench.Core.Parts;
using Bench.Core.Setups;

namespace Bench.Core.Studies;

/// <summary>What a study's design must be. Each refusal is a sentence that starts in lower case.</summary>
internal static class DesignRules
{
    /// <summary>More runs than this are a slip of the keyboard: at ten seconds each they take over a day.</summary>
    public const int MostRuns = 9999;

    // The datasheets allow DIN this many volts above VDD.
    private const double InputHeadroom = 0.5;

    /// <summary>Null for a design that can be carried out and analysed.</summary>
    public static string? WhyNot(StudyDesign design)
    {
        if (design.Units.Count == 0)
        {
            return "a study needs at least one unit.";
        }

        var repeated = Repeated(design.Units.Select(unit => unit.Serial))
            ?? Repeated(design.Operators)
            ?? Repeated(design.Supplies.Select(volts => $"{new Condition(Supply: volts)}"))
            ?? Repeated(design.Temperatures.Select(Condition.Degrees));
        if (repeated is not null)
        {
            return $"{repeated} is given twice.";
        }

        var conditions = (double)Math.Max(1, design.Supplies.Count) * Math.Max(1, design.Temperatures.Count);
        var rounds = (double)Math.Max(1, design.Operators.Count) * design.Trials;
        if (design.Units.Count * conditions * rounds > MostRuns)
        {
            return $"a study has at most {MostRuns} runs. Split it.";
        }

        return design switch
        {
            { IsGauge: false, Trials: not 1 } => "trials go with the operators of a gauge study.",
            { IsGauge: true, Trials: < 2 } or { IsGauge: true, Units.Count: < 2 } =>
                "a gauge study needs at least two units and two trials.",
            { IsGauge: true } when conditions > 1 => "a gauge study is made at one supply and one temperature.",
            _ => null,
        };
    }

    /// <summary>
    /// Null for a condition at which the part is rated to work. The supply's upper bound is the bench's to guard.
    /// </summary>
    public static string? WhyNot(Condition condition, Setup setup)
    {
        var part = setup.Part;
        if (
            condition.Temperature is { } celsius
            && part.Conditions.OperatingTemperature is { } range
            && !range.Holds(celsius)
        )
        {
            return $"{part.FullName} is rated from {Condition.Degrees(range.Min)} to {Condition.Degrees(range.Max)}, "
                + $"so it cannot be studied at {Condition.Degrees(celsius)}.";
        }

        if (condition.Supply is { } volts && part.Supply?.Min is { } least && volts < least)
        {
            return $"{part.FullName} is rated from {Quantity.Volts(least)} up, "
                + "so it cannot be studied at "
                + $"{Quantity.Volts(volts)}. The brown-out check finds how low it still works.";
        }

        return null;
    }

    /// <summary>
    /// The ends and the middle of the supply range in which the limits hold, as far as the rating allows.
    /// </summary>
    public static IReadOnlyList<double>? SupplyCorners(Part part) =>
        part.Conditions.Supply is { } range
            ? Corners(range with { Max = Math.Min(range.Max, part.Supply?.Max ?? range.Max) }, Condition.UsualSupply)
            : null;

    /// <summary>From cold to hot, which leaves the units dry at the end.</summary>
    public static IReadOnlyList<double>? TemperatureCorners(Part part) =>
        part.Conditions.Temperature is { } range ? Corners(range, Condition.UsualTemperature) : null;

    /// <summary>
    /// What cannot be refused, since the bench may be built for it, but could harm the chips if it is not.
    /// </summary>
    public static IEnumerable<string> Cautions(StudyDesign design, Setup setup)
    {
        if (design.Temperatures.Count > 0 && setup.Part.Conditions.OperatingTemperature is null)
        {
            yield return $"{setup.Part.FullName} states no operating temperature, so none is refused.";
        }

        var dataLevel = setup.Vdd ?? Condition.UsualSupply;
        if (
            setup.Fixture.Instruments.LevelSupply is null
            && design.Supplies.Any(volts => volts + InputHeadroom < dataLevel)
        )
        {
            yield return "The fixture has no [level-supply]. Unless the buffer before DIN runs from "
                + "the chips' own supply, "
                + $"DIN is driven beyond its rating at {new Condition(design.Supplies.Min())}.";
        }
    }

    private static double[] Corners(Extent range, double usual) =>
        [.. new[] { range.Min, Math.Clamp(usual, range.Min, range.Max), range.Max }.Distinct()];

    private static string? Repeated(IEnumerable<string> names) =>
        names.CountBy(name => name, Serials.Comparer).FirstOrDefault(name => name.Value > 1).Key;
}
