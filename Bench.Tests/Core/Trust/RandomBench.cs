using System.Globalization;
using System.Text;
using Bench.Core.Parts;
using Bench.Core.SetupFiles;
using Bench.Instruments.Simulation;
using Bench.Instruments.Simulation.Faults;

namespace Bench.Tests.Core.Trust;

/// <summary>
/// Draws a fixture from a seed: its part, wiring, length, sample rate, clocks, imperfections and at most one fault.
/// </summary>
internal sealed class RandomBench
{
    private const int BenchesPerStrip = 8;

    // A fault's usual value is 40 ns past its limit, so this reaches as far to the good side.
    private const double NearLimitSeconds = 80e-9;

    private static readonly int[] Megasamples = [12, 16, 20, 24, 24, 24, 25, 48, 50, 100];
    private static readonly string[] NearLimit = ["slow-chip", "wide-zero", "narrow-zero", "narrow-one"];

    private readonly int seed;
    private readonly string[] faults;
    private readonly Random dice;
    private readonly StringBuilder fixture = new();

    private RandomBench(int seed, string[] faults)
    {
        this.seed = seed;
        this.faults = faults;
        dice = new Random(seed);
    }

    /// <param name="faults">If any are named, every bench that can show one of these kinds has one.</param>
    public static KnownBench Draw(int seed, Imperfect imperfect, params string[] faults) =>
        new RandomBench(seed, faults).Draw(imperfect);

    private KnownBench Draw(Imperfect imperfect)
    {
        var part = OneOf(PartCatalog.BuiltIn);
        var clockError = ClockError();
        State($"format = 1");
        State($"part = \"{part.FullName}\"");
        State($"generator.kind = \"simulated\"");
        State($"analyzer.kind = \"simulated\"");
        State($"analyzer.sample-rate = \"{OneOf(Megasamples)} MS/s\"");
        State($"simulation.seed = {seed}");
        State($"simulation.clock-error = {clockError:0.0###########}");
        var isStrip = imperfect != Imperfect.Not && dice.Next(BenchesPerStrip) == 0;
        if (isStrip)
        {
            WireStrip(part);
        }
        else
        {
            WireChips(part);
        }

        foreach (var line in RandomImperfections.Draw(imperfect, isStrip, new Random(~seed)))
        {
            State(line);
        }

        var isPlain = AddFault();
        return new KnownBench($"seed {seed}", fixture.ToString()) { IsPlain = isPlain };
    }

    private double ClockError()
    {
        var clocks = OneOf([Clocks.Free, Clocks.Free, Clocks.NearlyLocked, Clocks.Locked]);
        var sign = OneOf([-1, 1]);
        var ppm = clocks switch
        {
            Clocks.Free => Between(10, 100),
            Clocks.NearlyLocked => Math.Exp(Between(-3, 2.3)),
            _ => 0,
        };
        return sign * ppm * 1e-6;
    }

    private void WireChips(Part part)
    {
        var chips = dice.Next(1, 7);
        var parallel = dice.Next(4) == 0;
        var lit = dice.Next(1, chips + 1);
        State($"chips = {chips}");
        State($"wiring = \"{(parallel ? "parallel" : "chain")}\"");
        State($"drives-backup = {(part.HasBackup ? "true" : "false")}");
        State($"switches.power = 0");
        if (part.HasBackup && !parallel && chips > 1)
        {
            State($"switches.U{dice.Next(2, chips + 1)}.DIN = 1");
        }

        Probe(
            part,
            [
                .. Enumerable.Range(1, chips).Select(chip => $"U{chip}.DO"),
                .. part.Order.Select(color => $"U{lit}.OUT{color}"),
            ]
        );
    }

    private void WireStrip(Part part)
    {
        var chips = OneOf([8, 12, 16, 30, 60]);
        State($"chips = {chips}");
        State($"wiring = \"strip\"");
        State($"drives-backup = {(part.HasBackup ? "true" : "false")}");
        State($"current-limit = \"{OneOf([0.5, 1, 2])} A\"");
        State($"supply.kind = \"simulated\"");
        State($"meter.kind = \"simulated\"");
        Probe(part, [$"U{chips}.DO"]);
    }

    /// <summary>Probes the first chip's inputs and these pins.</summary>
    private void Probe(Part part, string[] pins)
    {
        string[] inputs = part.HasBackup ? ["U1.DIN", "U1.BIN"] : ["U1.DIN"];
        foreach (var (channel, pin) in inputs.Concat(pins).Index())
        {
            State($"probes.{pin} = \"D{channel}\"");
        }
    }

    /// <summary>Gives seven benches in ten a fault. Returns false if it is so near a limit that it may pass.</summary>
    private bool AddFault()
    {
        if (dice.Next(10) < 3 && faults.Length == 0)
        {
            return true;
        }

        using var good = new KnownBench("", fixture.ToString());
        var kinds = FaultCatalog
            .ShownBy(good.Setup, SimulationSettings.Read(good.Setup.Fixture))
            .Where(shown => shown.Kind.Name != "unplugged-generator")
            .GroupBy(shown => shown.Kind)
            .ToList();
        var wanted = kinds.FindAll(kind => faults.Contains(kind.Key.Name));
        var fault = OneOf([.. OneOf(wanted.Count > 0 ? wanted : kinds)]);

        // Half the faults of a time are moved to within a sample of their limit, on either side.
        var isPlain = !NearLimit.Contains(fault.Kind.Name) || dice.Next(2) == 0;
        if (!isPlain)
        {
            var towardsLimit = fault.Kind.Name.StartsWith("narrow", StringComparison.Ordinal) ? 1 : -1;
            fault = fault with { Value = fault.Value + (towardsLimit * Between(0, NearLimitSeconds)) };
        }

        State($"simulation.faults = [\"{fault.WithValue()}\"]");
        return isPlain;
    }

    private void State(FormattableString line) =>
        fixture.Append(line.ToString(CultureInfo.InvariantCulture)).Append('\n');

    private T OneOf<T>(IReadOnlyList<T> choices) => choices[dice.Next(choices.Count)];

    private double Between(double least, double most) => least + (dice.NextDouble() * (most - least));
}
