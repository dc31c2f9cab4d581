using Bench.Core;
using Bench.Core.Lines;
using Bench.Core.Records;
using Bench.Core.Setups;
using Bench.Core.Signals;

namespace Bench.Workflows.Waveforms;

/// <summary>One channel of a capture, named by its pin where the record says which that is.</summary>
/// <param name="Unit">Null for a logic channel.</param>
internal sealed record Lane(string Name, string Channel, string? Unit);

/// <summary>Where a pulse may fall, from its rise. In seconds; null where there is no limit.</summary>
internal sealed record LimitWindow(string Check, double? Min, double? Max);

/// <summary>What one lane shows of a stretch of time. Times are seconds.</summary>
/// <param name="X">With <paramref name="Y"/>, the corners of a line. A level with no data is null.</param>
internal sealed record LaneView(List<double> X, List<double?> Y)
{
    public IReadOnlyList<SeenBit> Bits { get; init; } = [];

    public IReadOnlyList<SeenPixel> Pixels { get; init; } = [];
}

/// <summary>
/// A capture made ready for looking at. However long it is, a view holds only as much as a screen can show.
/// </summary>
internal sealed class Waveform
{
    // A simulator's dump may have thousands of signals.
    private const int MostLanes = 24;

    private readonly List<(Channel Channel, Lazy<PixelLine?> Data)> channels = [];
    private readonly List<Lane> lanes = [];

    public Waveform(Capture capture, RunRecord record)
    {
        Range = capture.Range;
        foreach (var (channel, pin) in Probed(capture, record).Take(MostLanes))
        {
            var isData = pin is { IsOutput: false };
            channels.Add((channel, new(() => isData ? PixelLine.Of(channel, capture, record) : null)));
            lanes.Add(new Lane(pin?.ToString() ?? channel.Name, channel.Name, (channel as AnalogChannel)?.Unit));
        }

        string[] limited = [CheckId.T0H, CheckId.T1H];
        var limits = record.Datasheet.Limits;
        Windows =
        [
            .. limited
                .Where(limits.ContainsKey)
                .Select(check => new LimitWindow(check, limits[check].Min?.Value, limits[check].Max?.Value)),
        ];
    }

    public TimeRange Range { get; }

    /// <summary>It is only the piece that the record keeps.</summary>
    public bool IsExcerpt { get; init; }

    public IReadOnlyList<Lane> Lanes => lanes;

    public IReadOnlyList<LimitWindow> Windows { get; }

    public Time? FirstEdge =>
        channels
            .Select(each => each.Channel)
            .OfType<LogicChannel>()
            .Where(line => line.Edges.Count > 0)
            .Min(line => (Time?)line.Edges[0]);

    /// <param name="columns">Of the screen that will show it.</param>
    public IReadOnlyList<LaneView> View(TimeRange range, int columns) =>
        channels.ConvertAll(each =>
        {
            var view = each.Channel is LogicChannel logic
                ? Outline.Of(logic, range, columns)
                : Outline.Of((AnalogChannel)each.Channel, range, columns);
            return each.Data.Value is { } data
                ? view with
                {
                    Bits = data.Bits(range, columns),
                    Pixels = data.Pixels(range, columns),
                }
                : view;
        });

    /// <summary>Data pins from the sender on, then OUT pins. Where no channel is known, all of them.</summary>
    private static IEnumerable<(Channel Channel, Pin? Pin)> Probed(Capture capture, RunRecord record)
    {
        var pins = new Dictionary<string, Pin?>();
        foreach (var probe in record.Bench.Probes.Select(text => text.Split('=', 2)).Where(parts => parts.Length == 2))
        {
            if (Pin.Parse(probe[0]) is { } pin && ProbeBinding.FindChannel(capture, probe[1]) is { } channel)
            {
                // A probe that moves between hookups has several pins, and the wrong one would mislead more than none.
                pins[channel.Name] = pins.ContainsKey(channel.Name) ? null : pin;
            }
        }

        var all = capture.Channels.Select(channel =>
            (Channel: channel, Pin: pins.TryGetValue(channel.Name, out var pin) ? pin : Pin.Parse(channel.Name))
        );
        var known = all.Where(each => each.Pin is not null)
            .OrderBy(each => (each.Pin!.Value.IsOutput, each.Pin.Value.Chip, each.Pin.Value.Kind))
            .ToList();
        var moved = all.Where(each => each.Pin is null && pins.ContainsKey(each.Channel.Name));
        return pins.Count + known.Count > 0 ? known.Concat(moved) : all;
    }
}
