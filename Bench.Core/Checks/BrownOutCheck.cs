using Bench.Core.Chains;
using Bench.Core.Checking;
using Bench.Core.Outputs;
using Bench.Core.Parts;
using Bench.Core.Patterns;
using Bench.Core.Records;
using Bench.Core.Setups;
using Bench.Core.Signals;

namespace Bench.Core.Checks;

/// <summary>
/// The lowest supply at which a chip still forwards, and that it comes back dark and working after a dip.
/// </summary>
internal sealed class BrownOutCheck : ICheck
{
    public const string Id = "brown-out";

    private const string LitRound = "brown-out-lit";
    private const string DipRound = "brown-out-dip";
    private const string RecoveryRound = "brown-out-recovery";

    // No datasheet says where the reset sets in. No 5 V logic runs at this, and it is not the zero of a power cycle.
    private const double DipVolts = 1;

    // Bright enough for every chip to light, and dim enough for any fixture's current limit.
    private const byte LitCode = 32;

    // Code 32 is on for 8 % of the time or more. Under this share, what was seen is noise on the probe.
    private const double LeastLit = 0.01;

    // Four periods of the slowest PWM known.
    private static readonly Time Watched = Time.FromMilliseconds(10);

    private static readonly VoltageSweep Sweep = new(
        Id,
        round => round.Supply,
        (round, volts) => round with { Supply = volts }
    );

    public CheckDefinition Definition { get; } =
        new(Id, Units.Volts)
        {
            Words = new(
                "Brown-out",
                "The lowest supply at which a chip forwards. It must also come back dark and working after a dip."
            )
            {
                Above = "stops working at too high a supply",
                Below = "works at a lower supply than it should",
            },
            Limits = new(Ceiling: 30, Floor: 0.5),
            IsBracket = true,
            Plot = new() { Sweep = new("Supply", "Frames in error (%)", "Errors as the supply is lowered.") },
        };

    public IEnumerable<Round> Rounds(RoundPlanner planner)
    {
        if (!CanSweep(planner.Abilities, planner.Setup) || planner.Stretches.Count == 0)
        {
            yield break;
        }

        // Ordinary traffic first shows which chips work at all.
        var sweep = Sweep.Rounds(planner, planner.Setup.Vdd!.Value, _ => true);
        foreach (var round in DelayCheck.EvenPhases(planner).Concat(sweep))
        {
            yield return round;
        }

        // The chips whose pins can be seen are lit first, so that being dark afterwards shows a reset.
        var pixels = planner
            .Fixture.Probes.Where(probe => probe.Pin.IsOutput)
            .Select(probe => Math.Min(probe.Pin.Chip, planner.Pixels) - 1);
        var bytes = pixels
            .Distinct()
            .Order()
            .SelectMany(pixel => Enumerable.Range(pixel * planner.Part.PixelBytes, planner.Part.PixelBytes));
        var lit = planner.Frame(planner.Lighting([.. bytes], _ => LitCode)) with { Gap = Watched };
        yield return new Round(LitRound, [lit]) { Stresses = Id, PowerCycle = true };
        yield return new Round(DipRound, [planner.Frame() with { Gap = Watched }]) { Stresses = Id, Dip = DipVolts };
        yield return Sweep.Traffic(planner, RecoveryRound);
        yield return Sweep.Control(planner);
    }

    /// <summary>It takes instruments that few benches have, so only a plan that asks for it has its rows.</summary>
    public IEnumerable<Measurement> Measure(Evidence evidence) =>
        evidence.Asks(Id) ? evidence.Stages.Select(stage => Measure(evidence, stage)) : [];

    // The data's level must come down with the supply, or DIN would be driven beyond its rating and feed the chip.
    private static bool CanSweep(Abilities abilities, Setup setup) =>
        abilities is { SetsSupply: true, SetsDataLevel: true, Feedback: true } && setup.SupplyIsVdd;

    private static Measurement Measure(Evidence evidence, Stage stage)
    {
        var setup = evidence.Setup;
        var limit = setup.LimitFor(Id, new Limit(Units.Volts, Max: LowestRated(setup.Part)));
        var row = stage.Row(Id).Against(limit);
        if (!CanSweep(evidence.Journal!.Abilities, setup))
        {
            return row.NotMeasured(
                "It needs a [supply] that feeds VDD directly, and a [level-supply] that brings the data down with it."
            );
        }

        var judged = Sweep.Judge(row with { Required = stage.Probed }, stage, setup.Vdd!.Value, limit);
        return judged.Value is null || judged.Verdict == Verdict.Fail ? judged : AfterDip(judged, evidence, stage);
    }

    private static Bound? LowestRated(Part part) =>
        (part.Supply?.Min ?? part.Conditions.Supply?.Min) is { } volts
            ? new Bound(volts, LimitOrigin.Derived, "The lowest supply at which the datasheet says that it works")
            : null;

    private static Measurement AfterDip(Measurement row, Evidence evidence, Stage stage)
    {
        var dip = $"a dip to {Quantity.Volts(DipVolts)}";
        switch (Sweep.ForwardsIn(stage, RecoveryRound))
        {
            case null:
                return row.NotMeasured($"No data reached it after {dip}.");
            case false:
                return Sweep.Confirmed(
                    row.Failed($"After {dip} it does not forward until its power is cycled."),
                    stage
                );
        }

        // A pin that never lit shows nothing by being dark, and one that is always on fails its duty.
        var pins = evidence.Pins.Where(pin => pin.Pin.Chip >= stage.First && pin.Pin.Chip <= stage.Last);
        var telling = pins.Where(pin => OnShareIn(evidence, pin, LitRound) is > LeastLit and < 1 - LeastLit).ToList();
        if (telling.Find(pin => OnShareIn(evidence, pin, DipRound) > LeastLit) is { } stillLit)
        {
            return row.Failed($"After {dip}, {stillLit.Pin} is lit with no data sent.");
        }

        var isSeenDark = telling.Exists(pin => OnShareIn(evidence, pin, DipRound) is not null);
        return row.Noting(
            isSeenDark
                ? $"After {dip} it is dark, and works."
                : $"After {dip} it works. No OUT pin shows whether it is dark."
        );
    }

    private static double? OnShareIn(Evidence evidence, OutPin pin, string round)
    {
        var takes = evidence.Takes.Where(take => take.Entry?.Round.Name == round);
        return takes.Max(take => pin.In(take) is { } channel ? pin.OnShare(take, channel.Range) : null);
    }
}
