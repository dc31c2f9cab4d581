using Bench.Core.Checking;
using Bench.Core.Outputs;
using Bench.Core.Patterns;
using Bench.Core.Records;

namespace Bench.Core.Checks;

/// <summary>Each byte of a pixel drives the pin that the datasheet names.</summary>
internal sealed class ColorOrderCheck : ICheck
{
    public const string Id = "color-order";

    public CheckDefinition Definition { get; } =
        new(Id, Units.Count)
        {
            Reads = ProbeKind.OutPin,
            RestsOnThePixel = true,
            Words = new("Colour order", "Each byte drives the pin that the datasheet names.")
            {
                Above = "has the wrong colour order",
            },
            Plot = new() { Moment = _ => "The reading starts" },
        };

    public IEnumerable<Round> Rounds(RoundPlanner planner) => DutyCheck.Sweep(planner);

    public IEnumerable<Measurement> Measure(Evidence evidence) =>
        ChipPins.Of(evidence).Select(chip => Measure(evidence, chip));

    private static Measurement Measure(Evidence evidence, ChipPins chip)
    {
        var order = evidence.Part.Order;
        var row = chip.Row(Id) with { Required = chip.Pins.Count(pin => pin.CanShow) == order.Length };
        if (chip.Pins.FirstOrDefault(FollowsAnotherByte) is { } wrong)
        {
            return OutOfOrder(row, chip, wrong, order);
        }

        if (chip.Pins.Count < order.Length)
        {
            return row.NotMeasured(chip.Unseen ?? $"Probe all {order.Length} of its OUT pins.");
        }

        if (chip.Pins.FirstOrDefault(pin => pin.FollowedByte is null) is { } lost)
        {
            return row.NotMeasured(
                lost.Ordinary.Count == 0
                    ? "No pixel was held long enough to read its pins. Pause after each frame."
                    : $"{lost.Pin.Name} follows no byte: see its duty."
            );
        }

        if (chip.Pins.Any(pin => CouldFollowAnotherByte(pin, order.Length)))
        {
            return row.NotMeasured(
                "The bytes of its pixels never differed enough to tell them apart. Light one colour at a time."
            );
        }

        var first = chip.Pins[0];
        var mostVaried = first.Ordinary.MaxBy(reading => LeastDifference(reading.Latched.Pixel))!.Latched;
        return Showing(row with { Verdict = Verdict.Pass }, chip, first, mostVaried, order);
    }

    private static Measurement OutOfOrder(Measurement row, ChipPins chip, OutPin wrong, string order)
    {
        var followed = wrong.FollowedByte!.Value;
        var pixels = wrong.Ordinary.Select(reading => reading.Latched);
        var telling = pixels.MaxBy(latched => Math.Abs(latched.Pixel[wrong.OwnByte] - latched.Pixel[followed]))!;
        var found = OrderFound(chip, order.Length);
        var reason = $"It takes its bytes as {found}, not {order}: byte {followed + 1} drives {wrong.Pin.Name}.";
        row = Showing(row, chip, wrong, telling, order);
        if (telling.Inferred)
        {
            return row.Inconclusive($"{reason} {ChipPins.InputUnprobed}");
        }

        row = row.Failed($"{reason} Probes swapped among its own OUT pins would look the same.");
        return wrong.SawOnePixel ? row.Noting("With one colour, a wrong duty might too. Send several.") : row;
    }

    private static Measurement Showing(
        Measurement row,
        ChipPins chip,
        OutPin pin,
        LatchedPixel latched,
        string order
    ) =>
        row with
        {
            Facts =
            [
                new Fact("order", Text: OrderFound(chip, order.Length)),
                new Fact("codes in the waveform", Text: string.Join(", ", latched.Pixel)),
            ],
            Excerpt = pin.ExcerptOf(latched, chip.Pins.Select(other => other.Pin)),
        };

    private static bool FollowsAnotherByte(OutPin pin) => pin.FollowedByte is { } followed && followed != pin.OwnByte;

    private static bool CouldFollowAnotherByte(OutPin pin, int bytes)
    {
        var others = Enumerable.Range(0, bytes).Where(other => other != pin.OwnByte);
        return others.Any(other => pin.Follows(reading => reading.Latched.Pixel[other]));
    }

    /// <summary>The colour of the pin that each byte drives, or "?" unless it drives exactly one.</summary>
    private static string OrderFound(ChipPins chip, int bytes)
    {
        return string.Concat(Enumerable.Range(0, bytes).Select(ColorOf));

        char ColorOf(int index)
        {
            var driven = chip.Pins.Where(pin => pin.FollowedByte == index).ToList();
            return driven.Count == 1 ? driven[0].Pin.Color : '?';
        }
    }

    private static int LeastDifference(byte[] pixel)
    {
        var ascending = pixel.Order().ToList();
        return ascending.Zip(ascending.Skip(1), (lower, higher) => higher - lower).Min();
    }
}
