using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.Unicode;
using Bench.Core.Settings;
using Bench.Core.Signals;
using Bench.Core.Storage;
using Bench.Instruments.Captures;

namespace Bench.Benchmarks;

/// <summary>Makes each input on first use, and gives its path.</summary>
/// <param name="ownCapture">A capture of one data line to use in place of <see cref="Traffic.Strip"/>, or null.</param>
internal sealed class Inputs(string folder, string? ownCapture)
{
    private const long CsvBytes = 1_000_000_000;

    private readonly Capture strip = ownCapture is null ? Traffic.Strip() : CaptureFile.Read(ownCapture);
    private readonly string stem = Path.GetFileNameWithoutExtension(ownCapture) ?? "strip";

    public string LineName => strip.Channels[0].Name;

    private LogicChannel Line => (LogicChannel)Traffic.Repeated(strip, 1, 1).Channels[0];

    public string PathOf(string name) => Path.Combine(folder, name);

    /// <summary>The path of a folder that does not exist, or no longer does.</summary>
    public string Fresh(string name)
    {
        if (Directory.Exists(PathOf(name)))
        {
            Directory.Delete(PathOf(name), recursive: true);
        }

        return PathOf(name);
    }

    public string Session(int repeats, int oversampling = 1) =>
        repeats * oversampling == 1 && ownCapture is not null
            ? ownCapture
            : Made($"{stem}-{repeats}-{oversampling}.sr", file =>
                SigrokWriter.Write(Traffic.Repeated(strip, repeats, oversampling), file)
            );

    /// <summary>The built-in plan "quick", with this many random bits.</summary>
    public string QuickPlan(int randomBits) => Made($"quick-{randomBits}.toml", file =>
        {
            var quick = SettingsSource.Decode(SettingsSource.BuiltIn("plans", "quick")!.Bytes);
            var stated = quick.Split('\n').Single(line => line.StartsWith("random-bits", StringComparison.Ordinal));
            var deeper = quick.Replace(stated, FormattableString.Invariant($"random-bits = {randomBits}"));
            file.Write(Encoding.UTF8.GetBytes(deeper));
        });

    public string Dump() => Made($"{stem}.vcd", file => VcdWriter.Write(strip, file));

    public string Chain(int seconds, int chips, int withOutputs) =>
        Made($"chain-{seconds}-{chips}-{withOutputs}.sr", file =>
            SigrokWriter.Write(Traffic.Chain(seconds, chips, withOutputs), file)
        );

    /// <summary>As Logic 2 exports it. No layout has more edges to a byte.</summary>
    public string CsvOfChanges() => Made($"{stem}-changes.csv", file =>
        {
            var line = Line;
            file.Write("Time [s],DIN\n"u8);
            WriteRow(file, Time.Zero, line.StartsHigh, []);
            for (var start = Time.Zero; file.Position < CsvBytes; start += line.Range.Length)
            {
                for (var edge = 0; edge < line.Edges.Count; edge++)
                {
                    WriteRow(file, start + line.Edges[edge], line.IsRising(edge), []);
                }
            }
        });

    public string CsvOfSamples() => Made($"{stem}-samples.csv", file =>
        {
            var line = Line;
            file.Write("Time [s],DIN,D1,D2,D3,D4,D5,D6,D7\n"u8);
            for (var (sample, edge) = (0L, 0); file.Position < CsvBytes; sample++)
            {
                var time = Time.FromSeconds(sample * strip.Grid.Period);
                edge += edge < line.Edges.Count && line.Edges[edge] <= time + new Time(2) ? 1 : 0;
                WriteRow(file, time, !line.IsRising(edge), ",0,0,1,0,0,0,1"u8);
            }
        });

    /// <summary>Twenty samples of a counter's bits, over and over to this width.</summary>
    public string CsvOfColumns(int count) => Made($"columns-{count}.csv", file =>
        {
            var columns = Enumerable.Range(0, count).ToList();
            using var text = new StreamWriter(file, leaveOpen: true);
            text.Write($"Time [ns],{string.Join(',', columns.Select(column => $"D{column}"))}\n");
            for (var row = 0; row < 20; row++)
            {
                text.Write($"{40 * row},{string.Join(',', columns.Select(column => (row >> (column % 4)) & 1))}\n");
            }
        });

    /// <summary>Run folders that hold one record under as many ids, an hour apart.</summary>
    public string Results(int count, string recordPath)
    {
        var record = JsonNode.Parse(File.ReadAllText(recordPath))!;
        for (var run = 0; run < count; run++)
        {
            var id = string.Create(CultureInfo.InvariantCulture, $"run-{run:D5}");
            if (!Directory.Exists(Path.Combine(folder, "results", id)))
            {
                (record["id"], record["serial"], record["started"]) = (
                    id,
                    id,
                    DateTimeOffset.UnixEpoch.AddYears(54).AddHours(run)
                );
                var made = Directory.CreateDirectory(Path.Combine(folder, "results", id)).FullName;
                File.WriteAllText(Path.Combine(made, "result.json"), record.ToJsonString());
                Checksums.Start(made, "result.json");
            }
        }

        return PathOf("results");
    }

    private static void WriteRow(Stream file, Time time, bool high, ReadOnlySpan<byte> moreCells)
    {
        Span<byte> row = stackalloc byte[64];
        var (seconds, nanoseconds) = Math.DivRem((time.Picoseconds + 500) / 1000, 1_000_000_000);
        Utf8.TryWrite(
            row,
            CultureInfo.InvariantCulture,
            $"{seconds}.{nanoseconds:D9},{(high ? 1 : 0)}{moreCells}\n",
            out var length
        );
        file.Write(row[..length]);
    }

    private string Made(string name, Action<Stream> write)
    {
        if (!File.Exists(PathOf(name)))
        {
            Console.Error.WriteLine($"making {name}");
            using (var file = File.Create(PathOf("draft"), 1 << 20))
            {
                write(file);
            }

            File.Move(PathOf("draft"), PathOf(name));
        }

        return PathOf(name);
    }
}
