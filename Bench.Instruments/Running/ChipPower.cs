using Bench.Core;
using Bench.Core.Setups;
using Bench.Instruments.Roles;

namespace Bench.Instruments.Running;

/// <summary>
/// The chips' supply, its switch and the supply of the level shifter. Nothing is set beyond the part's ratings.
/// </summary>
internal sealed class ChipPower(InstrumentSet instruments, SwitchLines lines, Setup setup, Action<string> log)
{
    // For the rail to rise and the chips to come out of their power-on reset. A bench supply ramps for up to a quarter
    // of a second, and a load switch for a few milliseconds.
    private static readonly TimeSpan StartOnSupply = TimeSpan.FromMilliseconds(300);
    private static readonly TimeSpan StartOnSwitch = TimeSpan.FromMilliseconds(100);

    // The level of the data on a bench that states no supply.
    private const double UsualVolts = 5;

    private double? supplyVolts;
    private double? levelVolts;

    /// <summary>The bit of the switch line that powers the chips, or 0.</summary>
    public int Line { get; } = setup.Fixture.PowerSwitch is { } line ? 1 << line : 0;

    public bool CanCycle => instruments.Supply is not null || Line != 0;

    private double StatedVolts => setup.Fixture.SupplyVoltage ?? UsualVolts;

    private double HighestLevel => SafeVoltage.HighestDataLevel(setup.Part.Supply, supplyVolts ?? StatedVolts);

    /// <summary>Leaves the chips without power for the off time, less what of it has passed, and powers them.</summary>
    public async Task CycleAsync(CancellationToken cancel)
    {
        if (CanCycle)
        {
            log("power off");
            await SwitchAsync(on: false, cancel);
            await instruments.SettleAsync(setup.Fixture.OffTime - instruments.NotePowerOff(), cancel);
        }

        await RestoreVoltagesAsync(cancel);
        if (CanCycle)
        {
            log("power on");
            instruments.NotePowerOn();
        }

        await SwitchAsync(on: true, cancel);
        if (CanCycle || instruments.LevelSupply is not null)
        {
            var onSupply = instruments.Supply is { IsSwitch: false } || instruments.LevelSupply is not null;
            await instruments.SettleAsync(onSupply ? StartOnSupply : StartOnSwitch, cancel);
        }
    }

    /// <summary>Goes back to the fixture's voltage, with the data as high as VDD.</summary>
    public async Task RestoreVoltagesAsync(CancellationToken cancel)
    {
        if (instruments.Supply?.Voltage is not null && setup.Fixture.SupplyVoltage is { } stated)
        {
            await SetSupplyVoltageAsync(stated, cancel);
        }

        if (instruments.LevelSupply?.Voltage is not null)
        {
            await SetDataLevelAsync(HighestLevel, cancel);
        }
    }

    /// <summary>
    /// Data that is higher than the new VDD is lowered first, or it would feed the chips through DIN.
    /// </summary>
    public async Task SetSupplyVoltageAsync(double volts, CancellationToken cancel)
    {
        if (SafeVoltage.RefusalOf(setup, volts) is { } refusal)
        {
            throw new BenchException($"The supply was not set: {refusal}");
        }

        if (levelVolts > volts)
        {
            await SetDataLevelAsync(volts, cancel);
        }

        if (supplyVolts != volts)
        {
            await SetAsync(RoleName.Supply, instruments.Supply, volts, cancel);
            supplyVolts = volts;
        }
    }

    public async Task SetDataLevelAsync(double volts, CancellationToken cancel)
    {
        if (volts > HighestLevel)
        {
            throw new BenchException(
                $"The data's level was not set: {Quantity.Volts(volts)} is above the chips' "
                    + $"VDD of {Quantity.Volts(HighestLevel)}."
            );
        }

        if (levelVolts != volts)
        {
            await SetAsync(RoleName.LevelSupply, instruments.LevelSupply, volts, cancel);
            levelVolts = volts;
        }
    }

    private async Task SetAsync(string role, ISupply? supply, double volts, CancellationToken cancel)
    {
        if (supply is null)
        {
            throw new BenchException($"The fixture has no [{role}] table, so its voltage cannot be set.");
        }

        var reported = supply.Voltage == volts ? volts : await supply.SetVoltageAsync(volts, cancel);
        log($"{role} set to {Quantity.Volts(volts)}, read back as {Quantity.Volts(reported)}");
    }

    /// <summary>The data is never driven while the chips have no power.</summary>
    private async Task SwitchAsync(bool on, CancellationToken cancel)
    {
        if (!on && instruments.LevelSupply is { } levelGoingOff)
        {
            await levelGoingOff.SetOutputAsync(false, cancel);
        }

        if (instruments.Supply is { } supply)
        {
            await supply.SetOutputAsync(on, cancel);
        }

        if (Line != 0)
        {
            await lines.SetAsync(on ? lines.On | Line : lines.On & ~Line, cancel);
        }

        if (on && instruments.LevelSupply is { } levelGoingOn)
        {
            await levelGoingOn.SetOutputAsync(true, cancel);
        }
    }
}
