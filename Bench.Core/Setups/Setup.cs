using Bench.Core.Parts;

namespace Bench.Core.Setups;

/// <summary>Everything that is stated rather than measured.</summary>
internal sealed record Setup(Part Part, Fixture Fixture, Plan Plan)
{
    /// <summary>The frames that the sender should send, in turn and over again, each as its bytes in wire order.</summary>
    public IReadOnlyList<byte[]>? ExpectedData { get; init; }

    /// <summary>The part's limit for a check, under the plan's house limits.</summary>
    public Limit LimitFor(string check, string unit) => LimitFor(check, Part.Limits.GetValueOrDefault(check) ?? new Limit(unit));

    /// <summary>A limit that a check derived itself, under the plan's house limits.</summary>
    public Limit LimitFor(string check, Limit derived) => derived.OverriddenBy(Plan.Limits.GetValueOrDefault(check));
}
