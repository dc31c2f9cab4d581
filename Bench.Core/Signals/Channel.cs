namespace Bench.Core.Signals;

/// <summary>One recorded signal: a <see cref="LogicChannel"/> or an <see cref="AnalogChannel"/>.</summary>
internal abstract record Channel(string Name)
{
    /// <summary>When the channel was recorded. It may start before zero, and its end is not its last edge.</summary>
    public abstract TimeRange Range { get; }
}
