using System.Globalization;
using System.Text.Json;
using Bench.Core.Decoding;

namespace Bench.Cli.Output;

/// <summary>
/// The frames of decode --json, one to a line. They hold only numbers and hex digits, which need no escapes, so they
/// are spelled here in a third of the writer's time. A long capture's text is never held whole.
/// </summary>
internal ref struct FramesJson(Span<byte> text)
{
    private const int BytesAtATime = 1 << 15;

    // All of a frame but its data.
    private const int RoomForTheRest = 160;

    private readonly Span<byte> text = text;
    private int length;

    public static void Write(Utf8JsonWriter writer, IReadOnlyList<Frame> frames)
    {
        var room = Array.Empty<byte>();
        writer.WriteStartArray("frames");
        foreach (var frame in frames)
        {
            var needed = (2 * frame.Data.Length) + RoomForTheRest;
            if (room.Length < needed)
            {
                room = new byte[needed];
            }

            writer.WriteRawValue(new FramesJson(room).Spell(frame), skipInputValidation: true);
            if (writer.BytesPending >= BytesAtATime)
            {
                writer.Flush();
            }
        }

        writer.WriteEndArray();
    }

    private ReadOnlySpan<byte> Spell(Frame frame)
    {
        Add("\n        {\"start\": "u8);
        Add(frame.Start.Seconds);
        Add(", \"bits\": "u8);
        Add(frame.Bits);
        Add(", \"data\": \""u8);
        AddHex(frame.Data);
        Add("\", \"cut\": "u8);
        Add(frame.Cut);
        Add(", \"latched\": "u8);
        Add(frame.Latched);
        Add("}"u8);
        return text[..length];
    }

    private void Add(ReadOnlySpan<byte> piece)
    {
        piece.CopyTo(text[length..]);
        length += piece.Length;
    }

    private void Add(bool flag) => Add(flag ? "true"u8 : "false"u8);

    private void Add(double number)
    {
        number.TryFormat(text[length..], out var written, provider: CultureInfo.InvariantCulture);
        length += written;
    }

    private void Add(int number)
    {
        number.TryFormat(text[length..], out var written, provider: CultureInfo.InvariantCulture);
        length += written;
    }

    /// <summary>The library's own is not compiled ahead of time, and would run unoptimised.</summary>
    private void AddHex(byte[] bytes)
    {
        var digits = "0123456789abcdef"u8;
        var hex = text.Slice(length, 2 * bytes.Length);
        for (var i = 0; i < bytes.Length; i++)
        {
            hex[2 * i] = digits[bytes[i] >> 4];
            hex[(2 * i) + 1] = digits[bytes[i] & 0xF];
        }

        length += hex.Length;
    }
}
