namespace Bench.Core.Signals;

/// <summary>From <paramref name="Start"/>, inclusive, to <paramref name="End"/>, exclusive.</summary>
internal readonly record struct TimeRange(Time Start, Time End)
{
    public Time Length => End - Start;

    public bool Contains(Time time) => Start <= time && time < End;

    public bool Overlaps(TimeRange other) => Start < other.End && other.Start < End;
}
