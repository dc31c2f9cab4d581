namespace Bench.Core.Records;

/// <summary>What a whole run says, from best to worst.</summary>
public enum RunVerdict
{
    /// <summary>Something passed, nothing failed or is in doubt, and everything required was measured.</summary>
    Pass,

    /// <summary>A row is inconclusive, nothing passed, or a required check went unmeasured.</summary>
    Inconclusive,

    /// <summary>A row fails.</summary>
    Fail,

    /// <summary>The bench failed, so the run says nothing about the chips.</summary>
    Error,
}
