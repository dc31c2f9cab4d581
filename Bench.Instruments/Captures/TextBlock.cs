namespace Bench.Instruments.Captures;

/// <summary>Whole lines of a text file, from line <paramref name="FirstLine"/> on.</summary>
internal readonly record struct TextBlock(ReadOnlyMemory<byte> Bytes, long FirstLine, bool IsLast)
{
    /// <summary>The file ends here, with no line break after its last line.</summary>
    public bool EndsMidLine => IsLast && Bytes.Span is [.., not ((byte)'\n' or (byte)'\r')];

    public long LineAt(long offset)
    {
        var before = Bytes.Span[..(int)Math.Min(offset, Bytes.Length)];
        return FirstLine + (before.Count((byte)'\n') is > 0 and var breaks ? breaks : before.Count((byte)'\r'));
    }

    public string PlaceOf(long offset) => $"line {LineAt(offset)}";

    public TextBlock From(int offset) => new(Bytes[offset..], LineAt(offset), IsLast);
}
