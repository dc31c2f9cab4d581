using Bench.Core.Lots;
using Bench.Core.Records;
using Bench.Instruments.Running;

namespace Bench.Workflows.Lots;

/// <summary>The inspector is about to be asked for the first serial.</summary>
internal sealed record ScanningStarted(Lot Lot) : BenchEvent($"scanning lot {Lot.Name}");

internal sealed record UnitStarted(string Serial) : StepStarted($"testing {Serial}");

/// <summary>A unit's result is safely in the lot.</summary>
/// <param name="Record">The unit's.</param>
/// <param name="Lot">With the unit entered.</param>
/// <param name="Before">How the lot stood without this test.</param>
internal sealed record UnitTested(RunRecord Record, Lot Lot, Disposition Before) : BenchEvent($"tested {Record.Serial}")
{
    public Tally Tally { get; } = new(Lot);

    public bool RejectsTheLot => Tally.Disposition == Disposition.Rejected && Before != Disposition.Rejected;
}

internal sealed record DefectRecorded(Defect Defect, Lot Lot)
    : BenchEvent(
        $"Defect {Lot.Defects.Count} is recorded on {Defect.Serial}: {Defect.What} ({Defect.Class.InWords()})."
    );

/// <summary>An act was recorded, units were left out, or the work was interrupted. Nothing is wrong.</summary>
internal sealed record LotRemark(string Text) : BenchEvent(Text);

/// <summary>A unit was refused or the work stopped early, and the inspector should know why.</summary>
internal sealed record LotWarning(string Text) : BenchEvent(Text);

internal sealed record DrawingLotReport() : StepStarted("drawing the report");
