using System.Globalization;
using Bench.Core;
using Bench.Core.Setups;
using Bench.Instruments.Roles;
using Bench.Instruments.Scpi;

namespace Bench.Instruments.Supplies;

/// <summary>
/// One channel of a bench supply. It ignores a command that it does not know, so whatever is set is read back.
/// </summary>
/// <param name="channel">Of the instrument.</param>
/// <param name="commands">Its model's, with the fixture's own.</param>
/// <param name="setup">Says which voltages are safe.</param>
internal sealed class ScpiSupply(ScpiChannel channel, SupplyCommands commands, Setup setup) : ISupply
{
    // A level shifter draws a few milliamperes.
    private const double LevelShifterAmperes = 0.1;

    private double? askedVolts;

    public string Identity => channel.Identity;

    public double? Voltage { get; private set; }

    public static Driver<ISupply> DriverOf(InstrumentTable table)
    {
        var settings = ChannelSettings.Read(table);
        var limits = LimitsOf(table);

        // The model may not be known yet, but the fixture's own commands can be checked now.
        _ = new SupplyCommands().With(table.Settings);
        table.Settings.RefuseUnknownKeys();
        return new(settings.Address.ToString(), async (bench, cancel) =>
        {
            var channel = await settings.OpenAsync(bench, cancel);
            var commands = (channel.Model.Supply ?? throw channel.Unfit()).With(table.Settings);
            var supply = new ScpiSupply(channel, commands, table.Setup);
            await supply.SetUpAsync(limits, cancel);
            return supply;
        });
    }

    public Task SetOutputAsync(bool on, CancellationToken cancel) =>
        channel.ExchangeAsync(
            on ? "switching on" : "switching off",
            async (talk, token) =>
            {
                if (on)
                {
                    await MakeSureOfVoltageAsync(talk, token);
                }

                await talk.SendAsync(channel.Fill(on ? commands.On : commands.Off), token);
                await ConfirmOutputAsync(talk, on, token);
                return on;
            },
            cancel
        );

    public Task<double> SetVoltageAsync(double volts, CancellationToken cancel) =>
        channel.ExchangeAsync("setting the voltage", (talk, token) => SetVoltageAsync(talk, volts, token), cancel);

    /// <summary>The volts and amperes to set. Null leaves the front panel's.</summary>
    private static (double Volts, double Amperes)? LimitsOf(InstrumentTable table)
    {
        if (table.Settings.Flag("set-limits") == false)
        {
            return null;
        }

        var volts = table.Setup.Fixture.SupplyVoltage
            ?? throw table.Settings.Error(
                "kind",
                "state supply-voltage at the top of the fixture, "
                    + "or set-limits = false to keep what the supply is set to."
            );
        return table.Role == RoleName.LevelSupply
            ? (SafeVoltage.HighestDataLevel(table.Setup.Part.Supply, volts), LevelShifterAmperes)
            : (volts, table.Setup.Fixture.CurrentLimit);
    }

    private static BenchException NotTaken(ScpiTalk talk, double reported, double asked, string unit) =>
        new(
            $"The supply at {talk.Name} stays at {Quantity.Format(reported, unit)} when set to "
                + $"{Quantity.Format(asked, unit)}. Check \"model\" and \"channel\" in the fixture, "
                + "or set it by hand and put set-limits = false there."
        );

    /// <summary>Leaves the output off.</summary>
    private async Task SetUpAsync((double Volts, double Amperes)? limits, CancellationToken cancel)
    {
        await channel.SendAsync("setting up", commands.Setup.Select(command => channel.Fill(command)), cancel);
        await SetOutputAsync(false, cancel);
        if (limits is (double volts, double amperes))
        {
            await SetVoltageAsync(volts, cancel);
            await channel.ExchangeAsync(
                "setting the current",
                (talk, token) => SetCurrentAsync(talk, amperes, token),
                cancel
            );
        }
    }

    private async Task<double> SetVoltageAsync(ScpiTalk talk, double volts, CancellationToken cancel)
    {
        await talk.SendAsync(channel.Fill(commands.SetVoltage, volts), cancel);
        var reported = await channel.AskNumberAsync(talk, commands.ReadVoltage, cancel);
        if (!ReadBack.IsNear(reported, volts))
        {
            throw NotTaken(talk, reported, volts, Units.Volts);
        }

        askedVolts = volts;
        Voltage = reported;
        return reported;
    }

    private async Task<double> SetCurrentAsync(ScpiTalk talk, double amperes, CancellationToken cancel)
    {
        await talk.SendAsync(channel.Fill(commands.SetCurrent, amperes), cancel);
        var reported = await channel.AskNumberAsync(talk, commands.ReadCurrent, cancel);
        return ReadBack.IsNear(reported, amperes) ? reported : throw NotTaken(talk, reported, amperes, Units.Amperes);
    }

    /// <summary>Someone may have turned the knob since it was set, as between two units of a lot.</summary>
    private async Task MakeSureOfVoltageAsync(ScpiTalk talk, CancellationToken cancel)
    {
        var reported = await channel.AskNumberAsync(talk, commands.ReadVoltage, cancel);
        if (askedVolts is { } asked && reported != Voltage)
        {
            reported = await SetVoltageAsync(talk, asked, cancel);
        }

        if (RefusalOf(reported) is { } refusal)
        {
            throw new BenchException($"The supply at {talk.Name} was not switched on: {refusal}");
        }
    }

    private string? RefusalOf(double volts)
    {
        if (channel.Role != RoleName.LevelSupply)
        {
            return SafeVoltage.RefusalOf(setup, volts);
        }

        return volts > setup.Part.Supply?.Max
            ? $"{Quantity.Volts(volts)} is more than the data of a {setup.Part.FullName} may have."
            : null;
    }

    private async Task ConfirmOutputAsync(ScpiTalk talk, bool on, CancellationToken cancel)
    {
        if (commands.IsOn is "")
        {
            return;
        }

        var query = channel.Fill(commands.IsOn);
        var answer = await AskStatusAsync(talk, query, cancel);
        if (MeansOn(answer) != on)
        {
            var word = on ? "on" : "off";
            throw new BenchException(
                $"The supply at {talk.Name} did not switch {word}: it answers {query} with {ScpiTalk.Quoted(answer)}. "
                    + $"Clear its protection if that has tripped, and check \"{word}\" in the fixture."
            );
        }
    }

    /// <summary>A status word comes in hexadecimal, but as one bare byte from a supply that ends no answer.</summary>
    private async Task<string> AskStatusAsync(ScpiTalk talk, string query, CancellationToken cancel) =>
        commands.OnBits.Count > 0 && talk.Dialect.Terminator is ""
            ? $"0x{Convert.ToHexString(await talk.AskAsync(query, length: 1, cancel))}"
            : await talk.AskAsync(query, cancel);

    /// <summary>Null for an answer that says neither.</summary>
    private bool? MeansOn(string answer)
    {
        if (commands.OnBits.Count == 0)
        {
            return answer.ToUpperInvariant() switch
            {
                "1" or "ON" => true,
                "0" or "OFF" => false,
                _ => null,
            };
        }

        var digits = answer.StartsWith("0x", StringComparison.OrdinalIgnoreCase) ? answer[2..] : answer;
        var isWord = uint.TryParse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture, out var status);
        var bit = commands.OnBits[Math.Min(channel.Number, commands.OnBits.Count) - 1];
        return isWord ? (status & (1u << bit)) != 0 : null;
    }
}
