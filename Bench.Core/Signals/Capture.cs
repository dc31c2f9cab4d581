namespace Bench.Core.Signals;

/// <summary>What one file recorded, whatever its format. Channels are in file order.</summary>
internal sealed record Capture(string Path, IReadOnlyList<Channel> Channels, TimeRange Range)
{
    /// <summary>The format's name, for people.</summary>
    public string Format { get; init; } = "";

    /// <summary>The rate in hertz that the file or the user states, or null.</summary>
    public double? SampleRate { get; init; }

    /// <summary>How finely the logic channels' edges are known.</summary>
    public required SampleGrid Grid { get; init; }

    /// <summary>The file says that the simulated bench wrote it.</summary>
    public bool Simulated { get; init; }

    /// <summary>The file stops before its own header or last line says it should.</summary>
    public bool Truncated { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];
}
