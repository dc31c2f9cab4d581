using Bench.Core.Parts;
using Bench.Core.Signals;

namespace Bench.Core.Decoding;

/// <summary>
/// Decodes what a sender put on a line. Whatever strays from the table is still read, and becomes a finding.
/// </summary>
internal static class LineDecoder
{
    /// <summary>Reads the bits that the sender meant, wherever its zeros and ones lie.</summary>
    public static DecodedLine Decode(DataLine line, Part part) =>
        WithoutOtherTraffic(line, part, data => Read(data, part, BitSplit.Of));

    /// <summary>Reads the bits that a good chip would take, whatever the sender meant.</summary>
    public static DecodedLine DecodeAsAChip(DataLine line, Part part) =>
        WithoutOtherTraffic(line, part, data => Read(data, part, BitSplit.OfAChip));

    /// <summary>Reads a channel for a person: upside down if they ask, or with a finding if it plainly is.</summary>
    public static DecodedLine Decode(Channel channel, Capture capture, Part part, bool invert)
    {
        var line = DataLine.Of(channel, capture);
        return invert
            ? Decode(line.Inverted(), part) with
            {
                Inverted = true,
            }
            : WithoutOtherTraffic(line, part, data => ReadUpright(data, part));
    }

    private static DecodedLine WithoutOtherTraffic(DataLine line, Part part, Func<DataLine, DecodedLine> read)
    {
        // Other traffic is rare, so the line is read as it is while another core looks for some.
        var search = Task.Run(() => OtherTraffic.On(line, part));
        var whole = read(line);
        if (search.GetAwaiter().GetResult() is not { } other)
        {
            return whole;
        }

        var decoded = read(other.Rest);
        return decoded with { Findings = [.. decoded.Findings.Append(other.AsFinding()).OrderBy(found => found.Time)] };
    }

    private static DecodedLine ReadUpright(DataLine line, Part part)
    {
        if (!Polarity.CarriesData(line, part) || !Polarity.LooksInverted(line, part))
        {
            return Read(line, part, BitSplit.Of);
        }

        var upright = Read(line.Inverted(), part, BitSplit.Of);
        var others = upright.Findings.Where(f => f.Kind is not (Finding.Inverted or Finding.IdleHigh));
        return upright with { Inverted = true, Findings = [.. LineFindings.OfTurnedLine(line), .. others] };
    }

    private static DecodedLine Read(DataLine line, Part part, Func<DataLine, Part, BitSplit> splitOf)
    {
        var name = line.Channel.Name;
        if (!Polarity.CarriesData(line, part))
        {
            return new DecodedLine(name, [], [], LineFindings.WithoutData(line, part))
            {
                Split = BitSplit.OfTable(part),
                Resolution = line.Grid.Resolution,
            };
        }

        var runs = Task.Run(() => FrameReader.RunsBetweenResets(line, part));
        var rhythm = new Rhythm(line, part);
        var split = splitOf(line, part);
        var read = FrameReader.Read(line, part, split.At, runs.GetAwaiter().GetResult());
        return new DecodedLine(name, read.Frames, read.Timing.Rows, LineFindings.Of(line, part, split, read, rhythm))
        {
            Split = split.At,
            Resolution = line.Grid.Resolution,
        };
    }
}
