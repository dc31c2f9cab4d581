using Bench.Core.Records;

namespace Bench.Core.Studies;

/// <summary>The content of log.json: what has been done in a study. Nothing is ever taken out of it.</summary>
internal sealed record StudyLog
{
    public int Format { get; init; } = 1;

    /// <summary>Of study.json.</summary>
    public required string Sha256 { get; init; }

    /// <summary>In the order in which they began.</summary>
    public required IReadOnlyList<LoggedRun> Runs { get; init; }

    public required IReadOnlyList<Signature> Signatures { get; init; }

    /// <summary>
    /// The hash of the rest of this file. The study's digest cannot cover the signatures, since each of them holds it.
    /// </summary>
    public string? Seal { get; init; }
}

/// <summary>A run is entered before it starts. It has no verdict and no hash until its record is on the disk.</summary>
/// <param name="Folder">Its name among the study's runs.</param>
/// <param name="Step">What it is for.</param>
internal sealed record LoggedRun(string Folder, StudyStep Step)
{
    public RunVerdict? Verdict { get; init; }

    /// <summary>Of its result.json.</summary>
    public string? Sha256 { get; init; }
}

/// <summary>
/// A person's word for the study as it was when it had this digest. It is a record, not cryptography.
/// </summary>
internal sealed record Signature(SignatureRole Role, string Name, DateTimeOffset Time, string Digest)
{
    public string? Remark { get; init; }
}

internal enum SignatureRole
{
    Prepared,
    Approved,
}
