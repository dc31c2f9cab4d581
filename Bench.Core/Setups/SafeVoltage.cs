using Bench.Core.Parts;

namespace Bench.Core.Setups;

/// <summary>The rule that keeps a supply from harming the chips.</summary>
internal static class SafeVoltage
{
    // The datasheets' 12 V circuits put about 2.5 mA through the chip's regulator, and none gives a limit. Four times
    // that admits any resistor chosen for the purpose, but not the 100 Ω that the same sheets ask for at 5 V.
    private const double MostRegulatorAmperes = 0.010;

    // A voltage that is stepped up to its rating may come out a last digit over it.
    private const double Rounding = 1e-9;

    /// <summary>The most volts that the fixture's supply may have. Null where the part states no rating.</summary>
    public static double? Highest(Setup setup)
    {
        if (setup.Part.Supply is not { } rating)
        {
            return null;
        }

        // A strip carries its own resistors.
        if (setup.Fixture.Wiring == Wiring.Strip)
        {
            return rating.HighestApplication;
        }

        var acrossResistor = (setup.Fixture.SeriesResistor ?? 0) * MostRegulatorAmperes;
        return Math.Min(rating.HighestApplication, rating.Max + acrossResistor);
    }

    /// <summary>
    /// Why the supply must not have these volts, as sentences that start in lower case. Null if it may.
    /// </summary>
    public static string? RefusalOf(Setup setup, double volts)
    {
        if (setup.Part.Supply is not { } rating || volts <= Highest(setup) + Rounding)
        {
            return null;
        }

        var harm = $"a supply of {Quantity.Volts(volts)} would harm a {setup.Part.FullName}";
        if (volts > rating.HighestApplication + Rounding)
        {
            var here = Highest(setup) ?? rating.HighestApplication;
            var less =
                here < rating.HighestApplication ? $" As this fixture is wired, it takes {Quantity.Volts(here)}." : "";
            return $"{harm}, which is rated for {Quantity.Volts(rating.HighestApplication)} at most.{less}";
        }

        var leastOhms = Quantity.Format((volts - rating.Max) / MostRegulatorAmperes, Units.Ohms);
        return $"{harm}, whose VDD takes {Quantity.Volts(rating.Max)} at most. "
            + $"If each VDD has a resistor of {leastOhms} "
            + "or more, state it as series-resistor; for a finished strip, state wiring = \"strip\".";
    }

    /// <summary>The most volts for the high level of the data, when the chips' supply has these.</summary>
    public static double HighestDataLevel(SupplyRating? rating, double supply) =>
        Math.Min(supply, rating?.Max ?? supply);
}
