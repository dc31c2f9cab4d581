using System.Collections;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Bench.Core.Parts;
using Bench.Core.Patterns;
using Bench.Core.Setups;
using Bench.Core.Signals;

namespace Bench.Core.Records;

/// <summary>
/// How every JSON document is spelled: camelCase keys, hyphenated enum values, times in seconds, no nulls.
/// </summary>
internal static class StoredJson
{
    private const string NullItem = "One of its items is null.";

    public static JsonTypeInfo<RunRecord> Record => field ??= TypeOf<RunRecord>(StoredJsonContext.Default);

    public static JsonTypeInfo<Journal> Journal => field ??= TypeOf<Journal>(StoredJsonContext.Default);

    /// <summary>
    /// How a document that is read back is spelled. Nothing that the code takes for granted may be missing.
    /// </summary>
    /// <param name="context">The Default of a source-generated context.</param>
    public static JsonTypeInfo<T> TypeOf<T>(IJsonTypeInfoResolver context, params JsonConverter[] converters)
    {
        var options = NewOptions();
        options.TypeInfoResolver = context
            .WithAddedModifier(RequireWhatCannotBeNull)
            .WithAddedModifier(RefuseNullItems);
        Array.ForEach(converters, options.Converters.Add);
        options.MakeReadOnly();
        return (JsonTypeInfo<T>)options.GetTypeInfo(typeof(T));
    }

    /// <summary>Options for a source-generated context. Each context needs its own.</summary>
    public static JsonSerializerOptions NewOptions() =>
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            RespectNullableAnnotations = true,
            WriteIndented = true,
            NewLine = "\n",
            Converters =
            {
                new SecondsConverter(),
                Words<Verdict>(),
                Words<RunVerdict>(),
                Words<LimitOrigin>(),
                Words<Wiring>(),
                Words<PayloadKind>(),
                Words<Observation>(),
                Words<WaiverState>(),
            },
        };

    public static JsonConverter Words<T>()
        where T : struct, Enum =>
        new JsonStringEnumConverter<T>(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false);

    /// <summary>An enum value as documents spell it: "not-measured".</summary>
    public static string Word<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>
    /// Reads a stored document, and refuses one from a later release by its format number rather than by what it trips
    /// over.
    /// </summary>
    public static T Read<T>(string path, JsonTypeInfo<T> type, int newestFormat = 1)
    {
        try
        {
            using var stream = File.OpenRead(path);
            using var document = JsonDocument.Parse(stream);
            var root = document.RootElement;
            if (
                root.ValueKind != JsonValueKind.Object
                || !root.TryGetProperty("format", out var format)
                || format.ValueKind != JsonValueKind.Number
            )
            {
                throw InputException.In(path, null, "it has no format number, so LED Bench did not write it.");
            }

            return format.GetDouble() <= newestFormat
                ? root.Deserialize(type)!
                : throw InputException.In(
                    path,
                    null,
                    $"it is format {format}, and this release reads up to {newestFormat}. Install a later LED Bench."
                );
        }
        catch (JsonException e)
        {
            throw Damaged(path, e);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw InputException.In(
                path,
                null,
                e is FileNotFoundException or DirectoryNotFoundException ? "there is no such file." : e.Message,
                e
            );
        }
    }

    private static InputException Damaged(string path, JsonException e)
    {
        var place = e.Path is null ? $"line {e.LineNumber + 1}" : $"at {e.Path}";
        var cause = e.Message.Split(" LineNumber:")[0].Split(" Path:")[0];
        if (cause.Contains("doesn't allow", StringComparison.Ordinal))
        {
            // The reader's own words are advice to a programmer.
            cause = "It must not be null.";
        }
        else if (cause.StartsWith(NullItem, StringComparison.Ordinal) && place.EndsWith(']'))
        {
            // The reader is at the list's end by then.
            place = place[..place.LastIndexOf('[')];
        }

        return InputException.In(path, place, $"the file is damaged. {cause}", e);
    }

    // The generated reader would leave a missing list or text null, whatever its default. So a field added later must
    // be nullable.
    private static void RequireWhatCannotBeNull(JsonTypeInfo type)
    {
        foreach (
            var property in type.Properties.Where(p =>
                p is { IsGetNullable: false, PropertyType.IsValueType: false, Set: not null }
            )
        )
        {
            property.IsRequired = true;
        }
    }

    // The reader minds whether a property may be null, but not whether the items of a list may.
    private static void RefuseNullItems(JsonTypeInfo type)
    {
        if (type.ElementType is not { IsValueType: false })
        {
            return;
        }

        type.OnDeserialized = collection =>
        {
            var items = collection is IDictionary named ? named.Values : (IEnumerable)collection;
            if (items.Cast<object?>().Contains(null))
            {
                throw new JsonException(NullItem);
            }
        };
    }

    private sealed class SecondsConverter : JsonConverter<Time>
    {
        public override Time Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            Time.FromSeconds(reader.GetDouble());

        public override void Write(Utf8JsonWriter writer, Time value, JsonSerializerOptions options) =>
            writer.WriteNumberValue(value.Seconds);
    }
}

[JsonSerializable(typeof(RunRecord))]
[JsonSerializable(typeof(Journal))]
internal sealed partial class StoredJsonContext : JsonSerializerContext;
