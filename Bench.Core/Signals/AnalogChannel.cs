namespace Bench.Core.Signals;

/// <summary>Evenly spaced samples in volts or amperes, <paramref name="Interval"/> seconds apart. NaN marks a sample with no data.</summary>
internal sealed record AnalogChannel(string Name, Time Start, double Interval, float[] Samples) : Channel(Name)
{
    public string Unit { get; init; } = Units.Volts;

    public override TimeRange Range => new(Start, TimeAt(Math.Max(0, Samples.Length - 1)));

    /// <summary>The time of a sample, or of a point between two.</summary>
    public Time TimeAt(double index) => Start + Time.FromSeconds(index * Interval);
}
