using Bench.Core.Records;
using Bench.Core.Signals;
using Bench.Reports.Wording;

namespace Bench.Reports.Folders;

/// <summary>A failing row's excerpt as a VCD of its own, small enough to send to a supplier.</summary>
internal static class ExcerptFile
{
    /// <summary>The path inside the run's folder, with forward slashes so that it is also a link. Null for a row that gets no file.</summary>
    public static string? NameOf(Measurement row) =>
        row is { Verdict: Verdict.Fail, Excerpt.Lines.Count: > 0 } ? $"evidence/{RowText.Slug(row)}.vcd" : null;

    /// <summary>The file starts at zero, since a viewer would otherwise fill in every sample since the capture began.</summary>
    public static void Write(Excerpt excerpt, RunRecord record, Stream stream)
    {
        // Whole nanoseconds: PulseView makes a sample of each time step.
        Time At(double seconds) => Time.FromNanoseconds(Math.Round((seconds - excerpt.Start) * 1e9));

        var range = new TimeRange(Time.Zero, At(excerpt.End));
        var channels = excerpt.Lines.Select(line =>
        {
            var edges = new EdgeList();
            foreach (var edge in line.Edges)
            {
                edges.Add(At(edge));
            }

            return new LogicChannel(line.Pin, line.StartsHigh, edges, range);
        });

        // The file must not seem finer than the analyzer that took it.
        var grid = new SampleGrid(1e-9, record.Bench.SampleRate is > 0 and var rate ? Time.FromSeconds(1 / rate) : Time.Zero);
        VcdWriter.Write(new Capture(excerpt.Capture, [.. channels], range) { Grid = grid, Simulated = record.Simulated }, stream);
    }
}
