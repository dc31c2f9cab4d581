using Bench.Core;
using Bench.Core.Setups;
using Bench.Instruments.Roles;

namespace Bench.Instruments.Custom;

/// <summary>A user's supply in the bench's role, held to the part's ratings.</summary>
internal sealed class CustomSupply(ICustomSupply supply, CustomCalls calls, Setup setup, string identity) : ISupply
{
    private double askedVolts;

    public string Identity => identity;

    public double? Voltage { get; private set; }

    /// <summary>Throws an InputException unless the fixture states a voltage that is safe.</summary>
    public static Driver<ISupply> DriverOf(ICustomSupply supply, Setup setup)
    {
        var fixture = setup.Fixture.Source?.Path ?? "the fixture";
        var volts = setup.Fixture.SupplyVoltage
            ?? throw InputException.In(fixture, null, "state supply-voltage at its top, for your supply to be set to.");
        if (SafeVoltage.RefusalOf(setup, volts) is { } refusal)
        {
            throw InputException.In(fixture, "supply-voltage", refusal);
        }

        var calls = new CustomCalls(RoleName.Supply);
        return new(null, async (_, cancel) =>
        {
            // It may have been left on, and must not stay so if anything else fails.
            await SwitchOffAsync(supply, calls, CancellationToken.None);
            var identity = await calls.IdentityAsync(() => supply.Identity, cancel);
            var opened = new CustomSupply(supply, calls, setup, identity);
            await opened.SetVoltageAsync(volts, cancel);
            return opened;
        });
    }

    public async Task SetOutputAsync(bool on, CancellationToken cancel)
    {
        if (!on)
        {
            await SwitchOffAsync(supply, calls, cancel);
            return;
        }

        // Someone may have turned the knob since it was set, as between two units of a lot.
        await SetVoltageAsync(askedVolts, cancel);
        await calls.DoAsync("switching on", token => supply.SetOutputAsync(true, token), cancel);
    }

    public async Task<double> SetVoltageAsync(double volts, CancellationToken cancel)
    {
        var amperes = setup.Fixture.CurrentLimit;
        var reported = await calls.MakeAsync("being set", token => supply.SetAsync(volts, amperes, token), cancel);
        if (!ReadBack.IsNear(reported, volts))
        {
            var read = double.IsFinite(reported) ? Quantity.Volts(reported) : "no number";
            throw new BenchException($"Your supply reads back {read} when set to {Quantity.Volts(volts)}.");
        }

        if (SafeVoltage.RefusalOf(setup, reported) is { } refusal)
        {
            throw new BenchException($"Your supply reads back too high: {refusal}");
        }

        askedVolts = volts;
        Voltage = reported;
        return reported;
    }

    /// <summary>The bench may stop waiting, but the supply still gets the order.</summary>
    private static Task SwitchOffAsync(ICustomSupply supply, CustomCalls calls, CancellationToken cancel) =>
        calls.DoAsync("switching off", _ => supply.SetOutputAsync(false, CancellationToken.None), cancel);
}
