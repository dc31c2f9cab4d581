using System.CommandLine;
using Bench.Core;
using Bench.Core.Records;
using Bench.Core.Setups;

namespace Bench.Cli.Commands.Running;

/// <summary>--probe, --chips and --wiring: as much of a fixture as a capture usually needs.</summary>
internal sealed class WiringOptions
{
    private const int MostChips = 99_999;

    private readonly Option<string[]> probes = new("--probe")
    {
        Description = "Which channel is on a pin, as in U2.DO=D3. A channel that is named after its pin needs none. Repeat it as needed.",
        HelpName = "PIN=CHANNEL",
    };

    private readonly Option<int?> chips = new("--chips") { Description = "The chain's stated length. Without it, the highest chip probed.", HelpName = "N" };
    private readonly Option<string> wiring = new("--wiring") { Description = "chain, parallel or strip. Without it, chain.", HelpName = "WIRING" };

    public void AddTo(Command command)
    {
        command.Add(probes);
        command.Add(chips);
        command.Add(wiring);
    }

    public bool AnyGiven(ParseResult parsed) => new Option[] { probes, chips, wiring }.Any(option => parsed.GetResult(option) is not null);

    /// <summary>A probe that is given here replaces any that the fixture has on its pin or its channel.</summary>
    public Fixture Apply(ParseResult parsed, Fixture fixture)
    {
        var given = (parsed.GetValue(probes) ?? []).Select(ProbeOf).Distinct().ToList();
        var wired = fixture with
        {
            Probes = [.. fixture.Probes.Where(own => !given.Exists(probe => probe.Pin == own.Pin || probe.Channel == own.Channel)), .. given],
            Chips = parsed.GetValue(chips) is < 1 or > MostChips ? throw new InputException($"--chips needs 1 to {MostChips}.") : parsed.GetValue(chips) ?? fixture.Chips,
            Wiring = parsed.GetValue(wiring) is { } word ? WiringOf(word) : fixture.Wiring,
        };
        foreach (var probe in given)
        {
            if (given.Find(other => other.Channel == probe.Channel && PinTables.NetOf(other.Pin, wired) != PinTables.NetOf(probe.Pin, wired)) is { } clash)
            {
                throw new InputException($"--probe: channel {probe.Channel} cannot be on both {probe.Pin} and {clash.Pin}. If it moved between captures, use a fixture with hookups.");
            }
        }

        return wired;
    }

    private static Probe ProbeOf(string text) => text.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, { Length: > 0 } channel]
        ? new Probe(Pin.Parse(name) ?? throw new InputException($"--probe: \"{name}\" is not a pin. Pins are U1.DIN, U1.BIN, U1.DO, U1.OUTR, U1.OUTG, U1.OUTB, U1.OUTW, U2.DIN and so on."), channel)
        : throw new InputException($"--probe: \"{text}\" is not PIN=CHANNEL. Write it as U1.DIN=D0.");

    private static Wiring WiringOf(string word) =>
        Enum.GetValues<Wiring>().Where(value => StoredJson.Word(value).Equals(word, StringComparison.OrdinalIgnoreCase)).ToList() is [var known]
            ? known
            : throw new InputException($"--wiring: \"{word}\" is not chain, parallel or strip.");
}
