using System.Collections.Concurrent;
using Bench.Core.Decoding;
using Bench.Core.Parts;
using Bench.Core.Patterns;
using Bench.Core.Records;
using Bench.Core.Setups;
using Bench.Core.Signals;

namespace Bench.Core.Lines;

/// <summary>One capture with its channels tied to pins and, in a run, the round that was played during it.</summary>
internal sealed class Take(Capture capture, IReadOnlyList<ProbedChannel> probedChannels, JournalEntry? entry = null)
{
    /// <summary>The round of alternate bits, which has as many ones as zeros.</summary>
    public const string TimingRound = "timing";

    private readonly ILookup<Pin, ProbedChannel> channelsByPin = probedChannels.ToLookup(probed => probed.Probe.Pin);
    private readonly ConcurrentDictionary<Pin, DataLine?> lines = new();
    private readonly ConcurrentDictionary<LineReading, Lazy<ProbedLine>> readings = new();

    public Capture Capture => capture;

    public IReadOnlyList<ProbedChannel> ProbedChannels => probedChannels;

    public IEnumerable<Pin> Pins => probedChannels.Select(probed => probed.Probe.Pin);

    public JournalEntry? Entry => entry;

    public string Name => Path.GetFileName(capture.Path);

    /// <summary>The check for which this take's round broke the rules on purpose. Null for ordinary traffic.</summary>
    public string? Stresses => entry?.Round.Stresses;

    public bool IsOrdinary => Stresses is null;

    public bool IsTimingRound => entry?.Round.Name == TimingRound;

    /// <summary>For a take whose edges were let go to save memory, what each stage had done in it.</summary>
    public IReadOnlyDictionary<Subject, BitTally>? Tallies { get; private init; }

    public Take SetAside(IReadOnlyDictionary<Subject, BitTally> tallies) =>
        new(capture with { Channels = [] }, [], entry) { Tallies = tallies };

    /// <summary>The channel that best shows a pin's logic level: a plain logic one for choice.</summary>
    public ProbedChannel? LevelChannel(Pin pin)
    {
        // A shunt shows current, not a level.
        var levels = channelsByPin[pin].Where(probed => probed.Probe.Shunt is null);
        return levels.MinBy(probed => (probed.Channel is AnalogChannel, probed.Probe.Threshold is not null));
    }

    /// <summary>A pin's pulses, or null if it is not probed here.</summary>
    public DataLine? Line(Pin pin) => lines.GetOrAdd(pin, Decode);

    /// <summary>A run is scored again and again as it grows, and each line is read only once in all that.</summary>
    public ProbedLine Remembering(LineReading reading, Func<ProbedLine> read) =>
        readings.GetOrAdd(reading, _ => new Lazy<ProbedLine>(read)).Value;

    private DataLine? Decode(Pin pin) => LevelChannel(pin) is { } probed ? DataLine.Of(probed.Channel, capture) : null;
}

/// <summary>All that reading a pin's line depends on, beside its take.</summary>
internal sealed record LineReading(Pin Pin, Part Part, Accuracy Accuracy, Time? Split, Time? IdleUntil);

/// <summary>A probe and what it recorded, the right way up.</summary>
internal sealed record ProbedChannel(Probe Probe, Channel Channel);
