using Bench.Core.Parts;
using Bench.Core.Signals;

namespace Bench.Core.Decoding;

/// <summary>Puts what is odd about a decoded line into words, once for each kind.</summary>
internal static class LineFindings
{
    // A zero and a one differ by about a third of a cell, so a coarser capture may read them alike.
    private const double CoarsestShareOfCell = 0.34;

    // With this many samples to a cell, every table's zeros and ones read at least two samples apart.
    private const int AdvisedSamplesPerCell = 10;

    public static IReadOnlyList<Finding> Of(DataLine line, Part part, BitSplit split, FrameReader read, Rhythm rhythm)
    {
        var wrongSpeed = WrongSpeed(line, part, rhythm);
        return InOrder(
            TooCoarse(line, part, split),
            Noise(line, rhythm),
            wrongSpeed,
            UpsideDown(line, part),
            IdleHigh(line, part, read.Timing.Idles),
            Glitches(line),
            Unknown(line),
            OutOfWindow(part, read.Timing),
            // In a slow stream every low is long, and none is a pause.
            wrongSpeed is null
                ? LongLow(part, read.Timing.Pauses)
                : null,
            CutFrames(read.Frames),
            PartialPixels(read.Frames, part),
            Unlatched(read.Frames, part)
        );
    }

    public static IReadOnlyList<Finding> WithoutData(DataLine line, Part part)
    {
        var rhythm = new Rhythm(line, part);
        return InOrder(
            OfWholeLine(Finding.NoData, line, WhyNoData(line)),
            Noise(line, rhythm),
            rhythm.HasTwoWidths ? WrongSpeed(line, part, rhythm) : null,
            line.Channel.Edges.Count == 0 ? IdleHigh(line, part, new PulseTally()) : null,
            Glitches(line),
            Unknown(line)
        );
    }

    public static Finding? WrongSpeed(DataLine line, Part part, Rhythm rhythm)
    {
        if (rhythm.WrongCell is not { } cell)
        {
            return null;
        }

        var message =
            $"The bits come at {Speed(cell)}, and {part.Name} takes {Speed(part.RatedCell)}. "
            + "Check the sender's clock and speed setting, the part, and the capture's sample rate or time scale.";
        return new Finding(Finding.WrongSpeed, line.Captured.Edges[0], 1, message);

        static string Speed(Time cell) => Quantity.Format(1 / cell.Seconds, Units.BitsPerSecond);
    }

    /// <summary>The sentences for a frame of so many bits, with its likely cause.</summary>
    public static string PartialPixel(int bits, Part part)
    {
        var otherSize = part.PixelBits == 24 ? 32 : 24;
        var cause =
            bits % otherSize == 0
                ? $"It would be {bits / otherSize} pixels of {otherSize} bits: is the part right?"
                : "A pulse may be lost or added.";
        return $"A frame of {bits} bits is no whole number of {part.PixelBits}-bit pixels. {cause}";
    }

    /// <summary>For a line that was turned over without the user's asking.</summary>
    public static IReadOnlyList<Finding> OfTurnedLine(DataLine line)
    {
        const string turned =
            "The line is upside down and was read with its levels swapped. A chip on it would see other data. "
            + "If the probe inverts, pass --invert.";
        const string restsHigh = "As captured, the line does not rest low, and only a low resets a chip.";
        return [OfWholeLine(Finding.Inverted, line, turned), OfWholeLine(Finding.IdleHigh, line, restsHigh)];
    }

    private static List<Finding> InOrder(params Finding?[] findings) =>
        [.. findings.OfType<Finding>().OrderBy(finding => finding.Time)];

    private static Finding OfWholeLine(string kind, DataLine line, string message) =>
        new(kind, line.Channel.Range.Start, 1, message);

    private static string WhyNoData(DataLine line)
    {
        if (line.Channel.Edges.Count > 0)
        {
            return "The line's pulses are not those of LED data. If it is an output, try \"ledbench pwm\".";
        }

        if (line.Glitches.Count > 0)
        {
            return "The line's pulses are all too short to be bits.";
        }

        return line.Analog?.Swings() == true ? "The line moves, but not between two levels." : "The line never moves.";
    }

    private static Finding? Noise(DataLine line, Rhythm rhythm)
    {
        const string message =
            "The pulses keep no time, and many are too short for bits. The probe may be loose, or lack its ground.";
        return rhythm.IsNoise ? new Finding(Finding.Noise, line.Captured.Edges[0], 1, message) : null;
    }

    private static Finding? TooCoarse(DataLine line, Part part, BitSplit split)
    {
        string effect;
        if (line.Grid.Resolution > part.RatedCell * CoarsestShareOfCell)
        {
            effect = "too coarse to tell zeros from ones";
        }
        else if (split.Doubtful is { } high)
        {
            effect = $"so a high of {high}, read as a {(high > split.At ? "one" : "zero")}, could be either bit";
        }
        else
        {
            return null;
        }

        var rate = Quantity.Format(AdvisedSamplesPerCell / part.RatedCell.Seconds, "S/s");
        var message = $"Edges are known only to {line.Grid.Resolution}, {effect}. Sample at {rate} or more.";
        return OfWholeLine(Finding.SampleRate, line, message);
    }

    private static Finding? UpsideDown(DataLine line, Part part)
    {
        const string message = "As read, the line looks upside down, so its bytes are not what was sent.";
        return Polarity.LooksInverted(line, part) ? new(Finding.Inverted, line.Rise(0), 1, message) : null;
    }

    private static Finding? IdleHigh(DataLine line, Part part, PulseTally between)
    {
        var rests = new PulseTally();
        rests.Add(between);
        foreach (var rest in Polarity.RestsHighAtEnds(line, part))
        {
            rests.Add(rest.Length, rest.Start);
        }

        if (rests.Count == 0)
        {
            return null;
        }

        var message =
            $"The line rests high for up to {rests.Longest}. "
            + "Only a low resets a chip, and it takes the rise for one more bit.";
        return new(Finding.IdleHigh, rests.FirstOutside, rests.Count, message);
    }

    private static Finding? Glitches(DataLine line)
    {
        if (line.Glitches.Count == 0)
        {
            return null;
        }

        var message =
            $"A pulse under {DataLine.ShortestPulse} was left out. Look for ringing, crosstalk or a long ground lead.";
        return new(Finding.Glitch, line.Glitches[0], line.Glitches.Count, message);
    }

    private static Finding? Unknown(DataLine line)
    {
        var gaps = line.Channel.Unknown;
        if (gaps.Count == 0)
        {
            return null;
        }

        var message = $"The capture has no level for {gaps[0].Length}. That is read neither as bits nor as a reset.";
        return new(Finding.UnknownStretch, gaps[0].Start, gaps.Count, message);
    }

    private static Finding? OutOfWindow(Part part, LineTiming timing)
    {
        var strays = timing.Rows.Where(row => row.Outside > 0).ToList();
        if (strays.Count == 0)
        {
            return null;
        }

        var sentences = strays.Select(row =>
            $"{row.Name.ToUpperInvariant()} is outside its limit ({part.Limits[row.Name].Range()}) "
            + $"in {row.Outside} of {row.Count} bits, and reads {row.Shortest} to {row.Longest}."
        );
        return new(
            Finding.OutOfWindow,
            timing.FirstOutside,
            strays.Sum(row => row.Outside),
            string.Join(' ', sentences)
        );
    }

    private static Finding? LongLow(Part part, PulseTally pauses)
    {
        if (pauses.Count == 0)
        {
            return null;
        }

        var message =
            $"The sender pauses inside a frame for up to {pauses.Longest}. "
            + $"That is short of the {part.Reset} reset, but chips may latch well before that.";
        return new(Finding.LongLow, pauses.FirstOutside, pauses.Count, message);
    }

    private static Finding? CutFrames(List<Frame> frames)
    {
        var cut = frames.FindAll(frame => frame.CutAtStart);
        if (cut.Count == 0)
        {
            return null;
        }

        var message =
            $"The data begins right at a frame of {cut[0].Bits} bits. "
            + "If earlier bits are missing, its bytes are out of step.";
        return new(Finding.CutFrame, cut[0].Start, cut.Count, message);
    }

    private static Finding? PartialPixels(List<Frame> frames, Part part)
    {
        var partial = frames.FindAll(frame => !frame.Cut && frame.Bits % part.PixelBits != 0);
        if (partial.Count == 0)
        {
            return null;
        }

        return new(Finding.PartialPixel, partial[0].Start, partial.Count, PartialPixel(partial[0].Bits, part));
    }

    private static Finding? Unlatched(List<Frame> frames, Part part)
    {
        var unlatched = frames.FindAll(frame => !frame.Latched);
        if (unlatched.Count == 0)
        {
            return null;
        }

        var first = unlatched[0];
        var message =
            $"No low of {part.Reset} is seen after a frame of {first.Bits} bits, so the chips may never show it.";
        return new(Finding.NoLatch, first.End, unlatched.Count, message);
    }
}
