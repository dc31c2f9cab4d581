using Bench.Core.Records;

namespace Bench.Core.Lots;

/// <summary>How outcomes and standings read in a sentence.</summary>
internal static class LotWords
{
    public static string InWords(this Standing standing) => StoredJson.Word(standing);

    public static string InWords(this Outcome outcome) => outcome == Outcome.Error ? "bench error" : StoredJson.Word(outcome).Replace('-', ' ');
}
