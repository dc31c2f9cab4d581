using Bench.Core.Checking;
using Bench.Core.Decoding;
using Bench.Core.Lines;
using Bench.Core.Measuring;
using Bench.Core.Parts;
using Bench.Core.Patterns;
using Bench.Core.Records;
using Bench.Core.Signals;

namespace Bench.Core.Checks;

/// <summary>
/// One row of the timing table, held against the sender. With chips probed it is only info, since sweeps break the
/// table on purpose.
/// </summary>
/// <param name="definition">That of t0h, t1h, t0l, t1l, cell or reset.</param>
internal sealed class SenderCheck(CheckDefinition definition) : ICheck
{
    // A plot shows a few bits on either side of the worst, and starts inside a low so that its first edge shows.
    private const double CellsBefore = 3.5;
    private const int CellsAfter = 4;

    // A plot of a gap shows this share of its length on either side.
    private const double ShareBesideGap = 0.1;

    private readonly string id = definition.Id;

    public static CheckDefinition LowAfterZero { get; } =
        new(CheckId.T0L, Units.Seconds)
        {
            Words = new("T0L", "Mean low time after a zero.")
            {
                Above = "stays low too long after a zero",
                Below = "stays low too briefly after a zero",
            },
            Limits = new(Ceiling: 1e-2),
            Plot = new() { Cursors = CursorKind.LowTime },
        };

    public static CheckDefinition LowAfterOne { get; } =
        new(CheckId.T1L, Units.Seconds)
        {
            Words = new("T1L", "Mean low time after a one.")
            {
                Above = "stays low too long after a one",
                Below = "stays low too briefly after a one",
            },
            Limits = new(Ceiling: 1e-2),
            Plot = new() { Cursors = CursorKind.LowTime },
        };

    public static CheckDefinition BitTime { get; } =
        new(CheckId.Cell, Units.Seconds)
        {
            Words = new("Bit time", "Mean time from one bit's rising edge to the next.")
            {
                Above = "sends bits too slowly",
                Below = "sends bits too quickly",
            },
            Limits = new(Ceiling: 1e-2),
            Plot = new() { Cursors = CursorKind.BitTime },
        };

    public CheckDefinition Definition => definition;

    public IEnumerable<Round> Rounds(RoundPlanner planner) => [];

    private bool IsHigh => id is CheckId.T0H or CheckId.T1H;

    private bool IsOfOnes => id is CheckId.T1H or CheckId.T1L;

    public IEnumerable<Measurement> Measure(Evidence evidence)
    {
        var lines = evidence.SenderLines.ToList();
        if (lines.Count == 0 || !evidence.Part.Limits.TryGetValue(id, out var table))
        {
            return [];
        }

        var limit = LimitFor(evidence, table);
        var row = new Measurement(Subject.Sender, id).Against(limit);
        if (evidence.DataTrust.DoubtAbout(lines[0].Pin) is { } doubt)
        {
            return [evidence.SenderOnly ? row.Inconclusive(doubt) : row.NotMeasured(doubt)];
        }

        return
        [
            id == CheckId.Reset ? ShortestGap(row, limit, lines, evidence.Part) : Mean(row, limit, lines, evidence),
        ];
    }

    /// <summary>
    /// A chip goes by the high times alone. Its test may hold short gaps on purpose, and lows do no harm.
    /// </summary>
    public IEnumerable<string> Warnings(Evidence evidence, IEnumerable<Measurement> rows) =>
        IsHigh ? SenderWarnings.OfRow(rows, evidence.Part.Limits[id], definition.Words) : [];

    private Limit LimitFor(Evidence evidence, Limit table)
    {
        if (!evidence.SenderOnly)
        {
            return new Limit(Units.Seconds);
        }

        // A plan's limit on reset is meant for the chips.
        return id == CheckId.Reset ? table : evidence.Setup.LimitFor(id, table);
    }

    private Measurement Mean(Measurement row, Limit limit, List<ProbedLine> lines, Evidence evidence)
    {
        var readings = lines.SelectMany(line => Readings(line, evidence.Part));
        if (MeanTime.Of([.. readings]) is not { } time)
        {
            var bit = IsOfOnes ? "one" : "zero";
            return row.NotMeasured($"The sender sent no {(id == CheckId.Cell ? "bit" : bit)}.");
        }

        // A cell runs from one rise to the next, and the analyzer's threshold moves both alike.
        var bias = id == CheckId.Cell ? Time.Zero : lines[0].Accuracy.ThresholdBias;
        row = row.JudgeMean(time, bias, lines[0], limit);
        var outlier = time.Outlier(bias, lines[0], limit);
        if (row.Verdict == Verdict.Fail || outlier is not null)
        {
            return FailedAt(row, outlier ?? time.Worst(row), lines, evidence.Timing.RatedCell);
        }

        // The rated cell is also the shortest allowed, so a sender at the rated speed sits on this limit.
        if (id == CheckId.Cell && row.Verdict == Verdict.Inconclusive)
        {
            return row with { Verdict = Verdict.Info, Reason = "It is on the limit, as far as the capture shows." };
        }

        return row;
    }

    private Measurement FailedAt(Measurement row, Reading worst, List<ProbedLine> lines, Time cell)
    {
        var moment = worst.Line.Rise(worst.Pulse);
        if (row.Verdict != Verdict.Fail)
        {
            var does = id switch
            {
                CheckId.T0H or CheckId.T1H => "is high for",
                CheckId.Cell => "lasts",
                _ => "stays low for",
            };
            row = row.Failed($"The bit at {moment} {does} {worst.Value}.");
        }

        var around = new TimeRange(moment - (cell * CellsBefore), moment + worst.Value + (cell * CellsAfter));
        return row with { Excerpt = Excerpts.Of(moment, around, [lines.First(line => line.Line == worst.Line)]) };
    }

    private IEnumerable<Series> Readings(ProbedLine probed, Part part)
    {
        if (IsHigh)
        {
            return probed.Highs(IsOfOnes);
        }

        var line = probed.Line;
        var ofOnes = IsOfOnes;
        var lastOfFrames = FrameGaps.In(probed, part).Select(gap => gap.NextPulse - 1).ToHashSet();
        lastOfFrames.UnionWith(probed.Frames.Select(frame => frame.Last));
        Func<PulseRange, int, Time?> read = id == CheckId.Cell ? CellOf : LowOf;
        return probed.Bursts.Select(burst => probed.SeriesOf(burst, pulse => read(burst, pulse)));

        Time? CellOf(PulseRange burst, int pulse) =>
            pulse == burst.Last ? null : line.Rise(pulse + 1) - line.Rise(pulse);

        // A pause inside a frame is a low like any other. The low after a frame is the reset.
        Time? LowOf(PulseRange burst, int pulse)
        {
            var endsAFrame = pulse == burst.Last && lastOfFrames.Contains(pulse);
            return !endsAFrame && probed.Bit(pulse) == ofOnes ? line.LowAfter(pulse) : null;
        }
    }

    private static Measurement ShortestGap(Measurement row, Limit limit, List<ProbedLine> lines, Part part)
    {
        var gaps = lines.SelectMany(line => FrameGaps.In(line, part)).ToList();
        if (gaps.MinBy(gap => gap.Length) is not { } shortest)
        {
            // The idle time at a capture's end says nothing of the gap that the sender leaves before its next frame.
            return row.NotMeasured("No gap between two frames was captured. Capture at least two frames.");
        }

        var length = shortest.Line.Once(shortest.Length);
        row = row.Judge(length, limit, "Leave a gap that is a little longer than RES.") with { Samples = gaps.Count };
        if (row.Verdict != Verdict.Fail)
        {
            return row;
        }

        var from = shortest.End - (shortest.Length * (1 + ShareBesideGap));
        var to = shortest.End + (shortest.Length * ShareBesideGap);
        return row with { Excerpt = Excerpts.Of(shortest.End, new TimeRange(from, to), [shortest.Line]) };
    }
}
