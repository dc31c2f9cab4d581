using Bench.Core.Chains;
using Bench.Core.Lines;
using Bench.Core.Probing;
using Bench.Core.Setups;

namespace Bench.Core.Outputs;

/// <summary>The fourth step of scoring: what each probed OUT pin did with the pixels that its chip was given.</summary>
internal static class OutPins
{
    /// <summary>In order of chip and pin.</summary>
    public static List<OutPin> Of(SeenLines seen, ProbeTrust trust, IReadOnlyList<Stage> stages)
    {
        var byChip = seen.OutputPins.GroupBy(pin => pin.Chip);
        return [.. byChip.MapOnAllCores(pins => OfChip(pins, seen, trust, stages)).SelectMany(pins => pins)];
    }

    private static List<OutPin> OfChip(
        IGrouping<int, Pin> pins,
        SeenLines seen,
        ProbeTrust trust,
        IReadOnlyList<Stage> stages
    )
    {
        var stage = stages.FirstOrDefault(stage => !stage.IsSpan && stage.First == pins.Key);
        var latched = CounterRestarts.Minding(Latching.Of(pins.Key, stage, seen, trust), pins, seen.Setup);

        // A chip's pins share one oscillator, so one that never moves takes its period from another.
        var periods = pins.Select(pin => UsualPeriod.Of(pin, latched, seen)).ToList();
        var shared = periods.Find(period => period is not null) ?? UsualPeriod.SlowestAllowed(seen.Setup);
        return [.. pins.Zip(periods, (pin, period) => new OutPin(pin, latched, period, shared, seen))];
    }
}
