using Bench.Core;
using Bench.Core.Parts;
using Bench.Core.Records;

namespace Bench.Reports.Html;

/// <summary>A limit with where it comes from. Two ends that share a source are one entry.</summary>
internal sealed record LimitSource(string Limit, string Origin, string Source)
{
    public static IEnumerable<LimitSource> Of(Measurement row) => row.Limit is null ? [] : Of(row.Limit);

    public static IEnumerable<LimitSource> Of(Limit limit) => new (string End, Bound? Bound)[] { ("min", limit.Min), ("max", limit.Max) }
        .Where(end => end.Bound is not null)
        .GroupBy(end => (end.Bound!.Origin, end.Bound.Source))
        .Select(ends => new LimitSource(
            string.Join(", ", ends.Select(end => $"{end.End} {Quantity.Format(end.Bound!.Value, limit.Unit)}")),
            StoredJson.Word(ends.Key.Origin),
            ends.Key.Source));
}
