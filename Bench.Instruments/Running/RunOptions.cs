namespace Bench.Instruments.Running;

/// <summary>What a run needs beyond its part, fixture and plan.</summary>
internal sealed record RunOptions
{
    /// <summary>Null when nobody is at the bench.</summary>
    public IOperator? Operator { get; init; }

    /// <summary>Told of each step as it begins.</summary>
    public IProgress<string>? Progress { get; init; }

    /// <summary>Injected into a simulated bench, on top of its fixture's own.</summary>
    public IReadOnlyList<string> Faults { get; init; } = [];

    /// <summary>The measured chip that a simulated bench copies, in place of its fixture's.</summary>
    public string? Preset { get; init; }

    /// <summary>Puts other units on a simulated bench.</summary>
    public int? Seed { get; init; }

    /// <summary>Gives a simulated bench other noise and wander, on the same units.</summary>
    public int? RunSeed { get; init; }
}
