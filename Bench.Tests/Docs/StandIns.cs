using Bench.Instruments;
using Bench.Instruments.Custom;

namespace Bench.Tests.Docs;

/// <summary>A user's supply that keeps a list of how it was switched.</summary>
internal sealed class StandInSupply : ICustomSupply
{
    public string Identity => "stand-in supply";

    public List<bool> Switched { get; } = [];

    public Func<double, double> ReadsBack { get; set; } = volts => volts;

    public Func<Task> SwitchingOn { get; init; } = () => Task.CompletedTask;

    public Task<double> SetAsync(double volts, double amperes, CancellationToken cancel) =>
        Task.FromResult(ReadsBack(volts));

    public async Task SetOutputAsync(bool enabled, CancellationToken cancel)
    {
        await (enabled ? SwitchingOn() : Task.CompletedTask);
        Switched.Add(enabled);
    }
}

internal sealed class StandInMeter(Func<double> read) : ICustomMeter
{
    public string Identity => "stand-in meter";

    public double Resolution => 1e-3;

    public Task<double> ReadCurrentAsync(CancellationToken cancel) => Task.FromResult(read());
}

internal sealed class StandInAnalyzer(Action<string> save) : ICustomAnalyzer
{
    public string Identity => "stand-in analyzer";

    public double SampleRate => 24e6;

    public string Extension => "sr";

    public IReadOnlyList<string> Channels { get; private set; } = [];

    public bool Aborted { get; private set; }

    public Task StartAsync(IReadOnlyList<string> channels, TimeSpan duration, CancellationToken cancel)
    {
        Channels = channels;
        return Task.CompletedTask;
    }

    public Task SaveAsync(string path, CancellationToken cancel)
    {
        save(path);
        return Task.CompletedTask;
    }

    public Task AbortAsync(CancellationToken cancel)
    {
        Aborted = true;
        throw new InvalidOperationException("nothing to abort");
    }
}

/// <summary>A user's window that gives one answer to everything, and whose progress bar has been disposed.</summary>
internal sealed class StandInWindow(string answer) : IBenchPrompt, IProgress<BenchProgress>
{
    public List<string> Instructions { get; } = [];

    public bool IsClosed { get; init; }

    public Task ConfirmAsync(string instruction, CancellationToken cancel)
    {
        ObjectDisposedException.ThrowIf(IsClosed, this);
        Instructions.Add(instruction);
        return Task.CompletedTask;
    }

    public Task<string> ChooseAsync(string question, IReadOnlyList<string> choices, CancellationToken cancel) =>
        Task.FromResult(answer);

    public Task<string?> TextAsync(string question, CancellationToken cancel) => Task.FromResult<string?>(answer);

    public void Report(BenchProgress value) => throw new ObjectDisposedException("progress bar");
}
