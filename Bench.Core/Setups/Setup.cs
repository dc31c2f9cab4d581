using Bench.Core.Parts;

namespace Bench.Core.Setups;

/// <summary>Everything that is stated rather than measured.</summary>
internal sealed record Setup(Part Part, Fixture Fixture, Plan Plan)
{
    /// <summary>The bytes, in wire order, that each of the sender's frames should hold.</summary>
    public byte[]? ExpectedData { get; init; }

    /// <summary>The part's limit for a check, under the plan's house limits.</summary>
    public Limit LimitFor(string check, string unit) => LimitFor(check, Part.Limits.GetValueOrDefault(check) ?? new Limit(unit));

    /// <summary>A limit that a check derived itself, under the plan's house limits.</summary>
    public Limit LimitFor(string check, Limit derived) => derived.OverriddenBy(Plan.Limits.GetValueOrDefault(check));
}
