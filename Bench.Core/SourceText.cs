namespace Bench.Core;

/// <summary>A part, fixture or plan file as it was read, so that a run can hash it and keep a copy.</summary>
internal sealed record SourceText(string Path, byte[] Bytes);
