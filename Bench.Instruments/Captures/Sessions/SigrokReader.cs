using System.Globalization;
using System.Runtime.InteropServices;
using Bench.Core;
using Bench.Core.Signals;

namespace Bench.Instruments.Captures.Sessions;

/// <summary>Reads a sigrok session (.sr), version 1 or 2, as libsigrok's session_file.c lays it out.</summary>
internal static class SigrokReader
{
    public static Capture Read(SessionArchive archive, double? sampleRate)
    {
        if (archive.Has("version") && archive.ReadText("version").Trim() is not ("1" or "2"))
        {
            throw InputException.In(
                archive.Path,
                "entry version",
                "only versions 1 and 2 of the sigrok session format are known."
            );
        }

        var device = new SessionHeader(archive, "metadata", "device 1");
        var ours = new SessionHeader(archive, "metadata", SigrokWriter.OwnSection);
        if (device.Numbered("probe").Count + device.Numbered("analog").Count == 0)
        {
            throw device.Damaged("it names no channels.");
        }

        var warnings = new List<string>();
        var rate = SampleRates.Choose(
            archive.Path,
            SampleRates.Parse(ours["samplerate"] ?? device["samplerate"]),
            sampleRate,
            warnings
        );
        var channels = new List<Channel>();
        var lengths = new List<long>();
        if (device.Numbered("probe").Count > 0)
        {
            lengths.Add(ReadLogic(archive, device, ours, rate, channels, warnings));
        }

        long analogSamples = 0;
        foreach (var (number, name) in device.Numbered("analog"))
        {
            var chunks = ChunksOf(archive, $"analog-1-{number}");
            var count = archive.LengthOf(chunks) / sizeof(float);
            CaptureLimits.CheckAnalogSamples(archive.Path, analogSamples += count);
            CaptureLimits.CheckSeconds(archive.Path, null, count / rate);
            var samples = new float[count];
            archive.Open(chunks).Fill(MemoryMarshal.AsBytes(samples.AsSpan()));
            channels.Add(
                new AnalogChannel(name, Time.Zero, 1 / rate, samples) { Unit = ours[$"unit{number}"] ?? Units.Volts }
            );
            lengths.Add(count);
        }

        lengths.Sort();
        var shortest = lengths[0];
        var longest = lengths[^1];
        if (shortest < longest)
        {
            warnings.Add($"Some channels stop after {shortest} of the {longest} samples.");
        }

        return new Capture(archive.Path, channels, new TimeRange(Time.Zero, Time.FromSeconds(longest / rate)))
        {
            Format = "sigrok session",
            SampleRate = rate,
            Grid = new SampleGrid(1 / rate, new Time(Math.Min(ours.Count("rounding") ?? 0, CaptureLimits.Picoseconds))),
            Simulated = ours["simulated"] == "true",
            Warnings = warnings,
        };
    }

    private static long ReadLogic(
        SessionArchive archive,
        SessionHeader device,
        SessionHeader ours,
        double rate,
        List<Channel> channels,
        List<string> warnings
    )
    {
        // The count of probes says nothing about the width: files have 32 probes in one byte.
        var width = device.Count("unitsize") is { } size and >= 1 and <= CaptureLimits.Channels / 8
            ? (int)size
            : throw device.Damaged("\"unitsize\", the bytes in a sample, is missing or out of range.");
        var chunks = ChunksOf(archive, device["capturefile"] ?? "logic-1");
        var (count, spare) = Math.DivRem(archive.LengthOf(chunks), width);
        if (count == 0)
        {
            throw InputException.In(archive.Path, null, "it holds no samples.");
        }

        if (spare > 0)
        {
            warnings.Add("The last sample is incomplete and was left out.");
        }

        CaptureLimits.CheckSeconds(archive.Path, null, count / rate);
        var probes = device.Numbered("probe");
        if (probes.RemoveAll(probe => probe.Number < 1 || probe.Number > 8 * width) is > 0 and var dropped)
        {
            warnings.Add($"{dropped} named channels lie beyond the {8 * width} bits of a sample and were left out.");
        }

        var logic = PackedLogic.Read(archive, chunks, width, rate, probes.Select(probe => probe.Number - 1));
        var range = new TimeRange(Time.Zero, Time.FromSeconds(count / rate));
        foreach (var (number, name) in probes)
        {
            var channel = logic.Channel(number - 1, name, range);
            channels.Add(
                ours[$"unknown{number}"] is { } stretches
                    ? channel with
                    {
                        Unknown = Stretches(stretches, ours, count, rate),
                    }
                    : channel
            );
        }

        return count;
    }

    /// <summary>Either version may keep its data in one entry or in chunks.</summary>
    private static List<string> ChunksOf(SessionArchive archive, string name)
    {
        List<string> entries = archive.Has(name) ? [name] : archive.Chunks($"{name}-", 1);
        return entries.Count > 0 ? entries : throw archive.Missing($"{name}-1");
    }

    private static List<TimeRange> Stretches(string text, SessionHeader header, long count, double rate)
    {
        return [.. text.Split(' ').Chunk(2).Select(pair => new TimeRange(At(pair[0]), At(pair[^1])))];

        Time At(string sample) =>
            long.TryParse(sample, NumberStyles.None, CultureInfo.InvariantCulture, out var index) && index <= count
                ? Time.FromSeconds(index / rate)
                : throw header.Damaged("a list of unknown stretches is damaged.");
    }
}
