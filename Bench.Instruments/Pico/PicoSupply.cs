using Bench.Core;
using Bench.Core.Settings;
using Bench.Core.Setups;
using Bench.Core.Signals;
using Bench.Instruments.Roles;

namespace Bench.Instruments.Pico;

/// <summary>A fixture's [supply] table of kind "pico".</summary>
/// <param name="Volts">What the supply that is plugged in should give.</param>
/// <param name="TripCurrent">The amperes at which the board cuts the power.</param>
/// <param name="Shunt">The meter's, in ohms.</param>
internal sealed record PicoSupplySettings(double Volts, double TripCurrent, double Shunt)
{
    // current-limit bounds the mean over a PWM period, and the trip looks at less than one.
    private const double UsualTripShare = 1.5;

    public static PicoSupplySettings Read(SettingsTable table, Fixture fixture, PicoMeterSettings meter)
    {
        var volts = fixture.SupplyVoltage
            ?? throw table.Error("kind", "the fixture must state supply-voltage, so that a wrong supply is refused.");
        var trip = table.Quantity("trip-current", Units.Amperes, min: fixture.CurrentLimit)
            ?? UsualTripShare * fixture.CurrentLimit;
        table.RefuseUnknownKeys();

        var fullScale = PicoMeterSettings.FullScaleVolts / meter.Shunt;
        if (trip >= fullScale)
        {
            throw table.Error(
                "kind",
                $"the power is to be cut at {Quantity.Format(trip, Units.Amperes)}, but with this shunt the meter "
                    + $"reads only up to {Quantity.Format(fullScale, Units.Amperes)}. "
                    + "Fit a smaller shunt, or lower current-limit or trip-current."
            );
        }

        if (fixture.InputSwitches.Values.Contains(0) || fixture.PowerSwitch is not (null or 0))
        {
            throw table.Error("kind", "a Pico switches the power with line 0. Correct [switches].");
        }

        return new PicoSupplySettings(volts, trip, meter.Shunt);
    }
}

/// <summary>A fixed supply behind a Pico's switch. The INA226 reads its voltage ahead of the switch.</summary>
internal sealed class PicoSupply(PicoBoard board, PicoSupplySettings settings) : ISupply
{
    // Plug-in supplies are good to 5 %, and 6 % keeps a 5 V one within the 5.3 V that the 5 V parts are rated for.
    // Too low a voltage does no harm, but chips then fail through no fault of their own.
    private const double MostShareOver = 0.06;
    private const double MostShareUnder = 0.10;

    // With no supply plugged in, the meter's input floats below this.
    private const double NoSupplyVolts = 1;

    private static readonly Time Glance = Time.FromMicroseconds(1);

    public string Identity =>
        $"{Quantity.Volts(settings.Volts)} switched by {board.Device.Name}, "
        + $"cut at {Quantity.Format(settings.TripCurrent, Units.Amperes)}";

    public bool IsSwitch => true;

    public async Task SetOutputAsync(bool on, CancellationToken cancel)
    {
        if (on)
        {
            await board.Link.GuardAsync(settings.TripCurrent * settings.Shunt, cancel);
            var reading = await board.Link.MeasureAsync(wait: Time.Zero, Glance, cancel);
            RefuseWrongSupply(reading.SupplyVolts);
        }

        await board.SetPowerAsync(on, cancel);
    }

    private void RefuseWrongSupply(double found)
    {
        if (found < NoSupplyVolts)
        {
            throw new BenchException(
                $"The station has no supply. Plug in a {Quantity.Volts(settings.Volts)} one and switch it on."
            );
        }

        if (found > settings.Volts * (1 + MostShareOver) || found < settings.Volts * (1 - MostShareUnder))
        {
            throw new BenchException(
                $"The station's supply gives {Quantity.Volts(found)} and the fixture's supply-voltage is "
                    + $"{Quantity.Volts(settings.Volts)}, so the power stays off. "
                    + "Plug in the right supply, or correct the fixture."
            );
        }
    }
}
