using Bench.Core.Records;
using Bench.Core.Setups;

namespace Bench.Core.Probing;

/// <summary>
/// The second step of scoring: the probes that cannot be trusted. Nothing is judged on them, so a bench fault never
/// fails a chip.
/// </summary>
/// <param name="Doubts">By pin, why its probe is in doubt.</param>
/// <param name="Problems">The same for the record, once for each cause.</param>
internal sealed record ProbeTrust(IReadOnlyDictionary<Pin, string> Doubts, IReadOnlyList<BenchProblem> Problems)
{
    /// <summary>The pins in doubt whose lines may as well show what a faulty chip did.</summary>
    public IReadOnlySet<Pin> Unsettled { get; init; } = new HashSet<Pin>();

    /// <summary>Why a pin's probe is in doubt, or null.</summary>
    public string? DoubtAbout(Pin pin) => Doubts.GetValueOrDefault(pin);

    public bool Trusts(Pin pin) => !Doubts.ContainsKey(pin);
}

/// <summary>Gathers doubts while the probes are examined.</summary>
/// <param name="inRun">In a run a bad probe is a bench error. In an export it only leaves rows in doubt.</param>
internal sealed class DoubtList(bool inRun)
{
    private readonly Dictionary<Pin, string> doubts = [];
    private readonly List<BenchProblem> problems = [];
    private readonly HashSet<Pin> unsettled = [];

    public bool Has(Pin pin) => doubts.ContainsKey(pin);

    /// <summary>A problem whose pins are all in doubt already is only a consequence, and is left out.</summary>
    public void Add(string kind, string message, params IEnumerable<Pin> pins) =>
        Add(new BenchProblem(kind, message) { Fatal = inRun }, pins);

    /// <summary>The cause may as well be a chip, so a run goes on. A later round may settle it.</summary>
    public void AddUnsettled(string kind, string message, Pin pin)
    {
        if (!Has(pin))
        {
            unsettled.Add(pin);
            Add(new BenchProblem(kind, message), [pin]);
        }
    }

    public ProbeTrust ToTrust() =>
        new(new Dictionary<Pin, string>(doubts), [.. problems]) { Unsettled = unsettled.ToHashSet() };

    private void Add(BenchProblem problem, IEnumerable<Pin> pins)
    {
        var fresh = pins.Distinct().Where(pin => !Has(pin)).ToList();
        if (fresh.Count == 0)
        {
            return;
        }

        fresh.ForEach(pin => doubts.Add(pin, problem.Message));
        problems.Add(problem);
    }
}
