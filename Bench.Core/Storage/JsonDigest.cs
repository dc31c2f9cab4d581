using System.Text.Json;

namespace Bench.Core.Storage;

/// <summary>The SHA-256 of a JSON value with its keys in order, so that its layout makes no difference.</summary>
internal static class JsonDigest
{
    public static string Of(JsonElement value)
    {
        using var content = new MemoryStream();
        using (var writer = new Utf8JsonWriter(content))
        {
            WriteInOrder(value, writer);
        }

        return Checksums.Sha256(content.ToArray());
    }

    private static void WriteInOrder(JsonElement value, Utf8JsonWriter writer)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                writer.WriteStartObject();
                foreach (var member in value.EnumerateObject().OrderBy(member => member.Name, StringComparer.Ordinal))
                {
                    writer.WritePropertyName(member.Name);
                    WriteInOrder(member.Value, writer);
                }

                writer.WriteEndObject();
                break;
            case JsonValueKind.Array:
                writer.WriteStartArray();
                foreach (var item in value.EnumerateArray())
                {
                    WriteInOrder(item, writer);
                }

                writer.WriteEndArray();
                break;
            case JsonValueKind.Number when !value.TryGetInt64(out _) && double.IsFinite(value.GetDouble()):
                // Other programs spell 2E-09 as 2e-09.
                writer.WriteNumberValue(value.GetDouble());
                break;
            default:
                value.WriteTo(writer);
                break;
        }
    }
}
