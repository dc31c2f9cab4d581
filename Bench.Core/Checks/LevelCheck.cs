using Bench.Core.Analog;
using Bench.Core.Checking;
using Bench.Core.Measuring;
using Bench.Core.Parts;
using Bench.Core.Patterns;
using Bench.Core.Records;

namespace Bench.Core.Checks;

/// <summary>
/// The volts at which the highs or the lows of an analog data line settle. A trace is decoded at half its own swing,
/// so a DO that reaches only 1.2 V passes every other check, and no chip after it would see a bit.
/// </summary>
internal sealed class LevelCheck(bool ofHighs) : ICheck
{
    public const string HighId = "high-level";
    public const string LowId = "low-level";

    // VIH and VIL of the Worldsemi datasheets, as shares of VDD.
    private const double LeastHigh = 0.7;
    private const double MostLow = 0.3;

    private const string VddUnstated =
        "VDD is not stated, so the levels on the analog data lines are not judged. "
        + "State it with --vdd, or as vdd in the fixture.";

    private static readonly CheckDefinition OfHighs = new(HighId, Units.Volts)
    {
        Reads = ProbeKind.Analog,
        Words = new("High level", "The volts at which a data line's highs settle.")
        {
            Above = "drives its highs too high",
            Below = "does not drive its highs high enough",
        },
        Limits = new(Ceiling: 30),
    };

    private static readonly CheckDefinition OfLows = new(LowId, Units.Volts)
    {
        Reads = ProbeKind.Analog,
        Words = new("Low level", "The volts at which a data line's lows settle.")
        {
            Above = "does not pull its lows low enough",
            Below = "pulls its lows too low",
        },
        Limits = new(Ceiling: 30),
    };

    public CheckDefinition Definition => ofHighs ? OfHighs : OfLows;

    private string Id => Definition.Id;

    public IEnumerable<Round> Rounds(RoundPlanner planner) => DataTrace.Rounds(planner);

    public IEnumerable<Measurement> Measure(Evidence evidence)
    {
        var traces = evidence.DataTraces.ToLookup(trace => trace.Driver);
        var withDoProbed = evidence.Stages.Where(stage => stage.Outputs.Count > 0);
        var drivers = withDoProbed.Select(stage => Subject.Chip(stage.Last)).Union(traces.Select(each => each.Key));
        return drivers.Select(driver => Measure(evidence, driver, [.. traces[driver]]));
    }

    public IEnumerable<string> Warnings(Evidence evidence, IEnumerable<Measurement> rows)
    {
        var limit = LimitFor(Subject.Sender, evidence);
        if (limit is { Min: null, Max: null })
        {
            return rows.Any(row => row.Verdict == Verdict.Info) ? [VddUnstated] : [];
        }

        return SenderWarnings.OfRow(rows, limit, Definition.Words);
    }

    private Measurement Measure(Evidence evidence, Subject driver, List<DataTrace> traces)
    {
        var isOnlyInfo = driver.IsSender && !evidence.SenderOnly;
        var limit = isOnlyInfo ? new Limit(Units.Volts) : LimitFor(driver, evidence);

        // A run of a release that lacked this check cannot be asked for it.
        var canShow = !isOnlyInfo && traces.Count > 0 && evidence.Played(DataTrace.RoundName);
        var row = new Measurement(driver, Id) { Required = canShow }.Against(limit);
        if (traces.Count == 0)
        {
            return row.NotMeasured("No channel shows the volts on its DO. Put an analog channel there.");
        }

        if (evidence.DataTrust.DoubtAbout(traces[0].Pin) is { } doubt)
        {
            return row.NotMeasured(doubt);
        }

        var readable = traces.FindAll(trace => trace.Levels is { High: not null, Low: not null });
        var worst = ofHighs
            ? readable.MinBy(trace => LevelOf(trace).Volts)
            : readable.MaxBy(trace => LevelOf(trace).Volts);
        if (worst is null)
        {
            return row.NotMeasured(
                $"{traces[0].Pin} shows no pulse of four samples or more. Send data through it, or sample faster."
            );
        }

        row = Judged(row, worst, limit, evidence.Setup.Fixture.Accuracy.GainError);
        return row.Verdict == Verdict.Fail && !driver.IsSender && AnswersToNoLevel(driver, evidence)
            ? row.Inconclusive(
                "Its input reads as low throughout, and yet it answers. Check the probes' attenuation and VDD."
            )
            : row;
    }

    /// <summary>A probe of 10:1 that the scope takes for 1:1 shrinks a chip's input along with its output.</summary>
    private static bool AnswersToNoLevel(Subject chip, Evidence evidence)
    {
        var before = evidence.Seen.IsDrivenDirectly(chip.First) ? Subject.Sender : Subject.Chip(chip.First - 1);
        var surelyLow = evidence.Setup.Fixture.Vdd * MostLow;
        return evidence.DataTraces.Any(trace => trace.Driver == before && trace.Levels.High?.Volts < surelyLow);
    }

    private Measurement Judged(Measurement row, DataTrace trace, Limit limit, double gainError)
    {
        var levels = trace.Levels;
        var level = LevelOf(trace);
        var count = ofHighs ? levels.Samples.Highs : levels.Samples.Lows;

        // A scope's offset, like its gain, errs by a share of the range that it is set to.
        var ofScope = gainError * Math.Max(Math.Abs(levels.High!.Volts), levels.High.Volts - levels.Low!.Volts);
        var ofNoise = TraceSteps.Coverage * levels.Noise / Math.Sqrt(count);
        const string toSettle = "Calibrate the channel and state its gain-error in the fixture.";
        return row.Judge(Estimate.Around(level.Volts, ofScope + ofNoise), limit, toSettle) with
        {
            Samples = count,
            Trace = trace.Around(level, ofHighs ? "high" : "low"),
        };
    }

    private LevelSpan LevelOf(DataTrace trace) => (ofHighs ? trace.Levels.High : trace.Levels.Low)!;

    private Limit LimitFor(Subject driver, Evidence evidence)
    {
        if (evidence.Setup.Fixture.Vdd is not { } vdd)
        {
            return evidence.Setup.LimitFor(Id, Units.Volts);
        }

        var rule = ofHighs ? "An input's high is at least 0.7 of VDD" : "An input's low is at most 0.3 of VDD";
        var volts = vdd * (ofHighs ? LeastHigh : MostLow);
        var bound = driver.IsSender
            ? new Bound(volts, LimitOrigin.Datasheet, rule)
            : new Bound(volts, LimitOrigin.Derived, $"DO is the next chip's input, which is limited by: {rule}");
        return evidence.Setup.LimitFor(Id, ofHighs ? new Limit(Units.Volts, Min: bound) : new(Units.Volts, Max: bound));
    }
}
