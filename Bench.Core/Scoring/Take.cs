using Bench.Core.Patterns;
using Bench.Core.Setups;
using Bench.Core.Signals;

namespace Bench.Core.Scoring;

/// <summary>One capture with its channels tied to pins and, in a run, the round that was played during it.</summary>
internal sealed record Take(Capture Capture, IReadOnlyList<Tap> Taps, JournalEntry? Entry = null)
{
    public string Name => Path.GetFileName(Capture.Path);
}

/// <summary>A probe and what it recorded, the right way up.</summary>
internal sealed record Tap(Probe Probe, Channel Channel);
