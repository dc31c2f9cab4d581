using Bench.Core.Lots;
using Bench.Core.Records;
using Bench.Reports.Lots;

namespace Bench.Cli.Commands.Lots;

/// <summary>Where the records of a lot's units come from.</summary>
internal interface IUnitBench
{
    /// <summary>It has instruments, so that several bench errors in a row mean that it is broken.</summary>
    bool IsLive { get; }

    /// <summary>
    /// Does all that may still refuse the unit, before the lot enters it. Returns the test itself, which is given the
    /// path of the unit's run folder.
    /// </summary>
    Task<Func<string, Task<RunRecord>>> PrepareAsync(Lot lot, ListedUnit unit, CancellationToken cancel);
}
