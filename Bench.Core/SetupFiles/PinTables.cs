using Bench.Core.Parts;
using Bench.Core.Settings;
using Bench.Core.Setups;

namespace Bench.Core.SetupFiles;

/// <summary>
/// Reads the two tables of a fixture whose keys are pins, [probes] and [switches], and refuses wiring that cannot be.
/// </summary>
internal static class PinTables
{
    private const string Power = "power";
    private const int LastSwitchLine = 31;

    public static Fixture WithProbes(Fixture fixture, SettingsTable? table, Part? part)
    {
        var probes = new List<Probe>();
        foreach (var (key, setting) in Flattened(table))
        {
            var pin = PinOf(key, setting, fixture);
            if (pin.IsOutput && part?.Order.Contains(pin.Color) == false)
            {
                throw setting.Error($"{part.Name} has no {pin.Name}.");
            }

            foreach (var item in setting.Items)
            {
                var probe = ReadProbe(pin, item);
                if (WhyImpossible(probe, probes, fixture) is { } cause)
                {
                    throw item.Error(cause);
                }

                probes.Add(probe);
            }
        }

        return fixture with
        {
            Probes = probes,
        };
    }

    public static Fixture WithSwitches(Fixture fixture, SettingsTable? table)
    {
        int? power = null;
        var inputs = new Dictionary<int, int>();
        foreach (var (key, setting) in Flattened(table))
        {
            var line = setting.Integer(max: LastSwitchLine);
            if (line == power || inputs.ContainsValue(line))
            {
                throw setting.Error($"switch line {line} is already in use.");
            }

            if (key == Power)
            {
                power = line;
            }
            else if (PinOf(key, setting, fixture, Power) is not { Kind: PinKind.Din } pin)
            {
                throw setting.Error("only the power and a chip's DIN can be switched.");
            }
            else if (!inputs.TryAdd(pin.Chip, line))
            {
                throw setting.Error($"{pin} already has a switch.");
            }
        }

        return fixture with
        {
            PowerSwitch = power,
            InputSwitches = inputs,
        };
    }

    private static string? WhyImpossible(Probe probe, List<Probe> earlier, Fixture fixture)
    {
        if (string.IsNullOrWhiteSpace(probe.Channel))
        {
            return "the channel has no name.";
        }

        if (probe.Threshold >= fixture.PullUp)
        {
            var pullUp = Quantity.Volts(fixture.PullUp);
            return $"the pin never reaches this threshold, as pull-up is {pullUp}.";
        }

        bool IsSameWire(Probe other) =>
            other.Pin != probe.Pin && NetOf(other.Pin, fixture) == NetOf(probe.Pin, fixture);
        return earlier.Find(other => ShareChannel(probe, other) && !IsSameWire(other)) is { } clash
            ? $"channel {probe.Channel} is already on {clash.Pin}. "
                + "If the probe moves between captures, give each place a hookup number."
            : null;
    }

    /// <summary>To TOML, an unquoted U1.DIN is the key DIN in a table U1. This joins the two again.</summary>
    private static IEnumerable<(string Key, Setting Setting)> Flattened(SettingsTable? table) =>
        (table?.Entries ?? []).SelectMany(entry =>
            entry.IsTable && Pin.Parse(entry.Key) is null
                ? entry.Table().Entries.Select(inner => ($"{entry.Key}.{inner.Key}", inner))
                : [(entry.Key, entry)]
        );

    private static Pin PinOf(string key, Setting setting, Fixture fixture, params string[] otherKeys)
    {
        if (Pin.Parse(key) is { } pin)
        {
            return pin.Chip > fixture.Chips
                ? throw setting.Error($"there is no U{pin.Chip}, as chips = {fixture.Chips}.")
                : pin;
        }

        var chip = Pin.Parse($"{key.Split('.', '_', '-', ' ')[0]}.DIN")?.Chip ?? 1;
        var pins = Enum.GetValues<PinKind>().Select(kind => new Pin(chip, kind).ToString());
        throw setting.Error($"this is not a pin. {setting.Parent.Hint(key, [.. otherKeys, .. pins])}");
    }

    private static Probe ReadProbe(Pin pin, Setting setting)
    {
        if (!setting.IsTable)
        {
            return new Probe(pin, setting.Text());
        }

        var table = setting.Table();
        var probe = new Probe(pin, table.Required("channel").Text())
        {
            OnScope = table.Flag("scope") ?? false,
            Hookup = table.Integer("hookup", 1, 999),
            Inverted = table.Flag("inverted") ?? false,
            Delay = table.Duration("delay", -1e-5, 1e-5) ?? default,
            Threshold = table.Quantity("threshold", Units.Volts, 0.01, 60),
            Shunt = table.Quantity("shunt", Units.Ohms, 1e-3, 1e5),
        };
        table.RefuseUnknownKeys();
        if (probe is { Threshold: not null, Shunt: not null })
        {
            throw setting.Error("a channel is behind a comparator or across a shunt, not both.");
        }

        var isAnalog = probe.Threshold is not null || probe.Shunt is not null;
        return isAnalog && !pin.IsOutput ? throw setting.Error("threshold and shunt are for OUT pins.") : probe;
    }

    private static bool ShareChannel(Probe a, Probe b) =>
        a.OnScope == b.OnScope
        && a.Channel.Equals(b.Channel, StringComparison.OrdinalIgnoreCase)
        && (a.Hookup is null || b.Hookup is null || a.Hookup == b.Hookup);

    /// <summary>
    /// One name for all the pins that a wire joins, since one channel may rightly be said to be on each of them.
    /// </summary>
    public static Pin NetOf(Pin pin, Fixture fixture) =>
        (pin.Kind, fixture.Wiring) switch
        {
            (PinKind.Din, _) when fixture.InputSwitches.ContainsKey(pin.Chip) => pin,
            (PinKind.Din or PinKind.Bin, Wiring.Parallel) => pin with { Chip = 1 },
            (PinKind.Din, _) => Pin.Do(pin.Chip - 1),
            (PinKind.Bin, _) => Pin.Do(pin.Chip - 2),
            _ => pin,
        };
}
