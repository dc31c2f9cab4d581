using Bench.Core.Parts;
using Bench.Core.Records;
using Bench.Core.Setups;

namespace Bench.Core.Checking;

/// <summary>
/// A datasheet promises its tables within one range of conditions, and that the chip works at all within a wider one.
/// Outside them a row is only info. A plan's house limits are the user's own, and hold everywhere.
/// </summary>
internal static class Promises
{
    /// <summary>The row with its condition, and with no verdict that the datasheet does not back there.</summary>
    /// <param name="isExploring">A study goes beyond the datasheet on purpose. No other run may pass by it.</param>
    public static Measurement AtItsCondition(this Measurement row, Setup setup, CheckDefinition check, bool isExploring)
    {
        var condition = new Condition(setup.Fixture.SupplyVoltage ?? setup.Fixture.Vdd, setup.Fixture.Temperature);
        if (condition == Condition.Unstated)
        {
            return row;
        }

        var placed = row with { Condition = condition };
        var isJudged = row.Verdict is Verdict.Pass or Verdict.Fail or Verdict.Inconclusive;
        if (!isJudged || row.Chip.IsSender || setup.Plan.Limits.ContainsKey(row.Check))
        {
            return placed;
        }

        var restsOnTables = check.Limits is not null || check.RestsOnTimingTable;
        var stated = setup.Part.Conditions;
        var vdd = setup.Vdd;
        var promise = restsOnTables
            ? BrokenTables(stated, vdd, condition.Temperature)
            : BrokenRatings(setup.Part, vdd, condition.Temperature);
        return promise is null ? placed : AsInfo(placed, promise, isExploring);
    }

    private static string? BrokenTables(PartConditions stated, double? vdd, double? celsius)
    {
        if (vdd is { } volts && stated.Supply is { } supply && !supply.Holds(volts))
        {
            return $"its limits from {Quantity.Volts(supply.Min)} to {Quantity.Volts(supply.Max)}";
        }

        if (celsius is not { } degrees || stated.Temperature is not { } range)
        {
            return null;
        }

        if (range.Min == range.Max && Extent.Room.Holds(range.Min))
        {
            return Extent.Room.Holds(degrees) ? null : $"its limits at {Condition.Degrees(range.Min)}";
        }

        return range.Holds(degrees) ? null : $"its limits {Between(range)}";
    }

    private static string? BrokenRatings(Part part, double? vdd, double? celsius)
    {
        if (part.Supply?.Min is { } least && vdd < least)
        {
            return $"that the chip works from {Quantity.Volts(least)} up";
        }

        return celsius is { } degrees && part.Conditions.OperatingTemperature is { } range && !range.Holds(degrees)
            ? $"that the chip works {Between(range)}"
            : null;
    }

    private static Measurement AsInfo(Measurement row, string promise, bool isExploring)
    {
        var outcome = row.Verdict switch
        {
            Verdict.Pass => "pass",
            Verdict.Fail => "fail",
            _ => "be inconclusive",
        };
        var limit = row.Limit is null ? "" : $" against {row.Limit.Range()}";
        var reason = $"The datasheet states only {promise}. There, this would {outcome}{limit}. {row.Reason}";

        // A doubt about a probe is no less a doubt here.
        var isDoubtedProbe = row is { Verdict: Verdict.Inconclusive } && !Straddles(row);
        return isDoubtedProbe
            ? row
            : row with
            {
                Verdict = Verdict.Info,
                WouldBe = row.Verdict,
                Required = row.Verdict == Verdict.Pass ? row.Required : !isExploring,
                Min = null,
                Max = null,
                Limit = null,
                PassesAs = null,
                Reason = reason.TrimEnd(),
            };
    }

    private static bool Straddles(Measurement row)
    {
        bool IsInside(double? limit) => limit > (row.Low ?? double.MinValue) && limit < (row.High ?? double.MaxValue);
        return row.Value is not null && (IsInside(row.Min) || IsInside(row.Max));
    }

    private static string Between(Extent range) =>
        $"from {Condition.Degrees(range.Min)} to {Condition.Degrees(range.Max)}";
}
