using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Bench.Core;
using Bench.Core.Lots;
using Bench.Core.Records;
using Bench.Core.Sampling;
using Bench.Core.Storage;

namespace Bench.Workflows.Lots.Storage;

/// <summary>How lot.json is spelled, sealed and read.</summary>
internal static class LotJson
{
    private static readonly JsonTypeInfo<Lot> Type = new LotJsonContext(Options()).Lot;

    /// <summary>The file as it stands, whether or not its digest holds.</summary>
    public static Lot Read(string path)
    {
        var lot = StoredJson.Read(path, Type, Lot.NewestFormat);
        if (DamagedPlace(lot) is { } place)
        {
            throw InputException.In(path, $"at {place}", "the file is damaged.");
        }

        return lot;
    }

    public static void Write(string path, Lot lot) =>
        AtomicFile.Write(path, stream => JsonSerializer.Serialize(stream, Sealed(lot), Type));

    /// <summary>The lot in the newest format, with the digest of its content.</summary>
    public static Lot Sealed(Lot lot)
    {
        var newest = lot with { Format = Lot.NewestFormat };
        return newest with { Digest = DigestOf(newest) };
    }

    public static string DigestOf(Lot lot) =>
        JsonDigest.Of(JsonSerializer.SerializeToElement(lot with { Digest = null }, Type));

    private static string? DamagedPlace(Lot lot)
    {
        var numbers = (lot.Approved?.Features ?? []).SelectMany(f => new[] { f?.Value, f?.Low, f?.High, f?.Allowance });
        (string Place, bool IsSound)[] parts =
        [
            ("$.sampling", lot.Sampling.Accept >= 0 && lot.Sampling.Accept < lot.Sampling.Sample),
            ("$.entries", lot.Entries.All(IsSound)),
            ("$.approved", (lot.Approved?.Features ?? []).All(feature => feature is { Allowance: > 0 })),
            ("$.approved", numbers.All(number => double.IsFinite(number ?? 0))),
            ("$.defects", lot.Defects.All(defect => defect is not null && defect.Photos.All(p => p is not null))),
            ("$.log", lot.Log.All(act => act is not null)),
        ];
        return Array.Find(parts, part => !part.IsSound).Place;
    }

    // A run's name is joined to the lot's path, and must not lead out of it.
    private static bool IsSound(LotEntry? entry) =>
        entry is not null && (entry.Run ?? "").All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_');

    private static JsonSerializerOptions Options()
    {
        var options = StoredJson.NewOptions();
        options.IgnoreReadOnlyProperties = true;
        options.RespectRequiredConstructorParameters = true;
        options.Converters.Add(StoredJson.Words<Outcome>());
        options.Converters.Add(StoredJson.Words<Severity>());
        options.Converters.Add(StoredJson.Words<DefectClass>());
        options.Converters.Add(StoredJson.Words<ActKind>());
        return options;
    }
}

[JsonSerializable(typeof(Lot))]
internal sealed partial class LotJsonContext : JsonSerializerContext;
