using System.Diagnostics;
using Bench.Core;
using Bench.Core.Setups;
using Bench.Core.Signals;
using Bench.Instruments.Captures;
using Bench.Instruments.Roles;
using Bench.Instruments.Scpi;

namespace Bench.Instruments.Scopes;

/// <summary>
/// A scope on the network. For each round it is set up, armed for one sweep, and read from its memory.
/// </summary>
internal sealed class ScpiScope(
    ScpiLink link,
    IScopeCommands commands,
    ScopeSettings settings,
    Fixture fixture,
    RetryLog retries
) : IAnalyzer
{
    // A ring may touch the end of the range for a moment. A level that lies beyond it would be measured wrongly.
    private const double MostShareClipped = 0.01;

    // A faster poll slows these scopes down.
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    // A scope may report its last state for this long after a command or a trigger.
    private static readonly TimeSpan StaleState = TimeSpan.FromSeconds(1);

    public string Identity => link.Identity;

    /// <summary>It follows from each round's length.</summary>
    public double? SampleRate => null;

    public static Driver<IAnalyzer> DriverOf(InstrumentTable table)
    {
        var settings = ScopeSettings.Read(table);
        var name = settings.Address.ToString();
        var stated = settings.Model is null ? null : ScopeFamilies.Named(settings.Model).Dialect;
        return new(name, async (bench, cancel) =>
        {
            var link = await bench.SharedAsync(name, () =>
                Task.FromResult(
                    new ScpiLink(settings.Address, stated, answer => ScopeFamilies.Recognise(answer)?.Dialect)
                )
            );
            var identity = await link.IdentifyAsync(RoleName.Scope, bench.Retries, cancel);
            return new ScpiScope(link, CommandsFor(identity, settings), settings, table.Setup.Fixture, bench.Retries);
        });
    }

    public async Task<IAcquisition> ArmAsync(CaptureRequest request, CancellationToken cancel)
    {
        var sweep = Sweep.For(request, settings, fixture, commands);
        await link.ExchangeAsync("scope, arming", (talk, token) => ArmAsync(talk, sweep, token), retries, cancel);
        return new Acquisition(this, request);
    }

    private static IScopeCommands CommandsFor(string identity, ScopeSettings settings)
    {
        if (settings.Model is { } stated)
        {
            return ScopeFamilies.Named(stated);
        }

        return ScopeFamilies.Recognise(identity)
            ?? throw new BenchException(
                $"The scope {identity} is of no known model. If it takes the commands of one of "
                    + $"{string.Join(", ", ScopeFamilies.Names)}, give that as \"model\" in the fixture."
            );
    }

    /// <summary>
    /// A pattern that is played before the scope waits for its trigger is lost, so that state must be seen.
    /// </summary>
    private async Task<bool> ArmAsync(ScpiTalk talk, Sweep sweep, CancellationToken cancel)
    {
        foreach (var command in commands.SetUp(sweep).Append(commands.Arm))
        {
            await talk.SendAsync(command, cancel);
        }

        var state = await AwaitAsync(talk, TriggerState.Armed, giveUpOn: TriggerState.Stopped, cancel);
        return state == TriggerState.Armed
            ? true
            : throw new BenchException(
                $"{talk.Name} did not wait for a trigger on channel {sweep.Trigger.Channel}. "
                    + "Check that probe and its ground: the pin must be quiet between rounds."
            );
    }

    /// <summary>
    /// Polls until a state comes, the timeout has passed, or another state has lasted too long to be stale.
    /// </summary>
    private async Task<TriggerState> AwaitAsync(
        ScpiTalk talk,
        TriggerState wanted,
        TriggerState giveUpOn,
        CancellationToken cancel
    )
    {
        // The first answer waits for every command before it.
        var state = await commands.AskStateAsync(talk, cancel);
        var waited = Stopwatch.StartNew();
        while (state != wanted && waited.Elapsed < (state == giveUpOn ? StaleState : settings.Address.Timeout))
        {
            await Task.Delay(PollInterval, cancel);
            state = await commands.AskStateAsync(talk, cancel);
        }

        return state;
    }

    private async Task<string> SaveAsync(CaptureRequest request, CancellationToken cancel)
    {
        var names = request.Probes.Select(probe => probe.Channel).Distinct().ToList();
        var triggered = await link.ExchangeAsync("scope, waiting for its sweep", AwaitSweepAsync, retries, cancel);
        var channels = new List<AnalogChannel>();
        foreach (var name in names)
        {
            channels.Add(triggered ? await ReadAsync(name, cancel) : Unseen(name, request.Duration));
        }

        var range = new TimeRange(Time.Zero, channels.Max(channel => channel.Range.End));
        var capture = new Capture(request.PathStem + ".sr", channels, range)
        {
            Grid = new SampleGrid(channels[0].Interval),
        };
        SigrokWriter.Write(capture, capture.Path);
        return capture.Path;
    }

    /// <summary>False if nothing triggered it.</summary>
    private async Task<bool> AwaitSweepAsync(ScpiTalk talk, CancellationToken cancel)
    {
        var state = await AwaitAsync(talk, TriggerState.Stopped, giveUpOn: TriggerState.Armed, cancel);
        if (state == TriggerState.Busy)
        {
            throw new BenchException($"{talk.Name} did not finish its sweep. Raise \"timeout\" in the fixture.");
        }

        if (state == TriggerState.Armed)
        {
            await talk.SendAsync(commands.Stop, cancel);
        }

        return state == TriggerState.Stopped;
    }

    /// <summary>
    /// A pin that never moved may be the chip's fault, so it is no bench error. The scope's memory holds an older
    /// sweep, and the channel is saved with no data.
    /// </summary>
    private static AnalogChannel Unseen(string name, Time duration) =>
        new(name, Time.Zero, Math.Max(duration.Seconds, 1e-6), [float.NaN, float.NaN]);

    private async Task<AnalogChannel> ReadAsync(string name, CancellationToken cancel)
    {
        var number = settings.Channels[name];
        var trace = await link.ExchangeAsync(
            $"scope, reading {name}",
            (talk, token) => commands.ReadAsync(talk, number, token),
            retries,
            cancel
        );
        if (trace.ShareClipped > MostShareClipped)
        {
            throw new BenchException(
                $"The scope's {name} runs off the screen. "
                    + "Check the probe's attenuation, and \"pull-up\" in the fixture."
            );
        }

        return new AnalogChannel(name, Time.Zero, trace.Interval, trace.Volts);
    }

    private sealed class Acquisition(ScpiScope scope, CaptureRequest request) : IAcquisition
    {
        public Task<string> FinishAsync(CancellationToken cancel) => scope.SaveAsync(request, cancel);

        /// <summary>A scope that stays armed does no harm, and the next round sets it up afresh.</summary>
        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
