namespace Bench.Core.Setups;

/// <summary>What the chips were held at. Either is null where nobody set or stated it.</summary>
/// <param name="Supply">Volts.</param>
/// <param name="Temperature">Degrees Celsius.</param>
internal sealed record Condition(double? Supply = null, double? Temperature = null)
{
    /// <summary>The volts and the degrees at which these chips are used when nobody says otherwise.</summary>
    public const double UsualSupply = 5;

    public const double UsualTemperature = 25;

    public static Condition Unstated { get; } = new();

    /// <summary>"-20 °C".</summary>
    public static string Degrees(double celsius) => FormattableString.Invariant($"{celsius + 0.0:0.#} °C");

    /// <summary>"4.5 V, 70 °C".</summary>
    public override string ToString() =>
        (Supply, Temperature) switch
        {
            ({ } volts, { } celsius) => $"{Quantity.Volts(volts)}, {Degrees(celsius)}",
            ({ } volts, null) => Quantity.Volts(volts),
            (null, { } celsius) => Degrees(celsius),
            _ => "unstated conditions",
        };
}
