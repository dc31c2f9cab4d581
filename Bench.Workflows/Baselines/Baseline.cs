using System.Text.Json.Serialization;
using Bench.Core.Records;

namespace Bench.Workflows.Baselines;

/// <summary>
/// A named baseline's file. It holds its run's whole record, so it works wherever it is copied or committed.
/// </summary>
internal sealed record Baseline
{
    public int Format { get; init; } = 1;

    public required string Name { get; init; }

    /// <summary>Every run that has held the name, oldest first.</summary>
    public required IReadOnlyList<Promotion> Promotions { get; init; }

    /// <summary>Of <see cref="Record"/> as this file has it. Release 1.0 wrote none.</summary>
    public string? Digest { get; init; }

    public required RunRecord Record { get; init; }

    [JsonIgnore]
    public Promotion? Latest => Promotions.Count > 0 ? Promotions[^1] : null;
}

/// <summary>When a run became a baseline, its id, and its folder at that time.</summary>
internal sealed record Promotion(DateTimeOffset Time, string Run, string Folder, string? Note = null);

[JsonSerializable(typeof(Baseline))]
internal sealed partial class BaselineJsonContext : JsonSerializerContext;
