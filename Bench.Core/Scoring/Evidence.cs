using Bench.Core.Parts;
using Bench.Core.Patterns;
using Bench.Core.Records;
using Bench.Core.Setups;

namespace Bench.Core.Scoring;

/// <summary>All that the checks may look at: what was stated, what was captured and, for a run, what was done.</summary>
internal sealed class Evidence(Setup setup, IReadOnlyList<Take> takes, Journal? journal = null)
{
    public Setup Setup => setup;

    public Part Part => setup.Part;

    public IReadOnlyList<Take> Takes => takes;

    public Journal? Journal => journal;

    /// <summary>The fixture's probes and those that channel names gave.</summary>
    public IReadOnlyList<Probe> Probes { get; } = [.. setup.Fixture.Probes.Concat(takes.SelectMany(t => t.Taps).Select(t => t.Probe)).Distinct()];

    /// <summary>The chain's length: as stated, or else the highest chip probed.</summary>
    public int Chips => (setup.Fixture with { Probes = Probes }).Length;

    /// <summary>What is wrong with the bench.</summary>
    public IReadOnlyList<BenchProblem> Problems =>
        [.. takes.Where(t => t.Capture.Truncated).Select(t => new BenchProblem(BenchProblem.Truncated, $"{t.Name} stops short. Export it again."))];

    /// <summary>Every OUT pin that is probed, in order.</summary>
    public IEnumerable<Pin> Outputs => Probes.Select(p => p.Pin).Where(p => p.IsOutput).Distinct().OrderBy(p => (p.Chip, p.Kind));

    /// <summary>One data line alone is probed, so the sender is what is judged.</summary>
    public bool SenderOnly => journal is null && Probes.Select(p => p.Pin).Distinct().ToList() is [{ IsOutput: false }];
}
