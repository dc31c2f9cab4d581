using Bench.Core;

namespace Bench.Workflows.Verifying;

/// <summary>What was found of one stored run, lot, study or baseline.</summary>
/// <param name="Kind">"run", "lot", "study" or "baseline".</param>
/// <param name="Folder">For a baseline, its file.</param>
/// <param name="Digest">The one that its report carries. Null if it cannot be read far enough.</param>
/// <param name="Faults">Whatever is not as it was stored, each a sentence.</param>
/// <param name="Notes">What could not be checked, each a sentence.</param>
internal sealed record Verified(
    string Kind,
    string Folder,
    string? Digest,
    IReadOnlyList<string> Faults,
    IReadOnlyList<string> Notes
)
{
    public bool IsIntact => Faults.Count == 0;

    public bool Simulated { get; init; }

    /// <summary>Has <paramref name="check"/> fill in a blank result. Whatever it refuses to open is a fault.</summary>
    public static Verified Trying(string kind, string folder, Func<Verified, Verified> check)
    {
        var blank = new Verified(kind, folder, Digest: null, Faults: [], Notes: []);
        try
        {
            return check(blank);
        }
        catch (Exception e) when (e is InputException || DiskFailure.Is(e))
        {
            return blank with { Faults = [e.Message] };
        }
    }
}
