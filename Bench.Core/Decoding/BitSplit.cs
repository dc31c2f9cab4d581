using Bench.Core.Parts;
using Bench.Core.Signals;

namespace Bench.Core.Decoding;

/// <summary>
/// The high time above which a pulse is a one. Real senders stray from the table, so the split comes from the data
/// where it shows two groups, and from the table where it shows one.
/// </summary>
/// <param name="At">A longer high is a one.</param>
/// <param name="Doubtful">A reading that, sampled this coarsely, both a zero and a one can give.</param>
internal readonly record struct BitSplit(Time At, Time? Doubtful = null)
{
    // Even a sender at half the part's speed has no bit that is high for longer than this many of the longest one.
    private const int LongestHighInOnes = 3;

    // Jitter and ringing make no second group of pulses that is this common and this far from the first.
    private const double LeastShareOfAlternateBits = 0.3;
    private static readonly Time ClosestAlternateBits = Time.FromNanoseconds(60);

    /// <summary>Half way between the longest zero and the shortest one that the table allows.</summary>
    public static Time OfTable(Part part) => (part.T0H.Max + part.T1H.Min) / 2;

    public static Time Find(DataLine line, Part part) => Of(line, part).At;

    /// <summary>
    /// For a line that was sent as many ones as zeros. Two widths that are about as common are those, wherever a faulty
    /// chip has put them.
    /// </summary>
    public static Time FindAmongAlternateBits(DataLine line, Part part)
    {
        var all = HighTimesOf(line, part);
        if (all.Bins.Count == 0 || CutBetweenBits(all, part) is not null)
        {
            return Find(line, part);
        }

        var groups = all.Parted(OfTable(part), ClosestAlternateBits).ToList();
        var halves = groups.FindAll(group => group.Pulses >= LeastShareOfAlternateBits * all.Pulses);
        return halves is [var zeros, var ones] ? new Cut(zeros, ones).Middle : Find(line, part);
    }

    public static BitSplit Of(DataLine line, Part part)
    {
        var all = HighTimesOf(line, part);
        if (all.Bins.Count == 0)
        {
            return new BitSplit(OfTable(part));
        }

        return CutBetweenBits(all, part) is { } cut
            ? Between(cut, all, part)
            : OfOneGroup(all.Near(all.Commonest), line, part);
    }

    /// <summary>The line's split, moved as far as is needed for legal zeros and ones to read as such.</summary>
    public static BitSplit OfAChip(DataLine line, Part part)
    {
        var meant = Of(line, part);
        var surelyZero = part.T0H.Max - line.Grid.Resolution;
        var surelyOne = part.T1H.Min + line.Grid.Resolution;
        return meant with { At = Time.Min(Time.Max(meant.At, surelyZero), surelyOne - new Time(1)) };
    }

    private static HighTimeGroup HighTimesOf(DataLine line, Part part) =>
        HighTimeGroup.Of(line, part.T1H.Max * LongestHighInOnes);

    /// <summary>Spikes and stretched pulses make groups of their own, so there may be several cuts.</summary>
    private static Cut? CutBetweenBits(HighTimeGroup all, Part part)
    {
        var table = OfTable(part);
        var groups = all.Parted(table, HighTimeGroup.LeastSeparation).ToList();
        var cuts = groups.Zip(groups.Skip(1), (lower, upper) => new Cut(lower, upper)).ToList();
        var acrossTable = cuts.Find(cut => cut.Straddles(table));
        if (acrossTable is not null && acrossTable.AreBits(part))
        {
            return acrossTable;
        }

        var atAnotherSpeed = cuts.Where(cut => !cut.Straddles(table) && cut.CouldBeAnotherSpeed);
        return atAnotherSpeed.MinBy(cut => (cut.Middle - table).Abs()) ?? acrossTable;
    }

    private static BitSplit Between(Cut cut, HighTimeGroup all, Part part)
    {
        var table = OfTable(part);
        var tableIsClear = cut.Lower.Longest + all.Step <= table && table <= cut.Upper.Shortest - all.Step;
        var at = tableIsClear ? table : cut.Middle;

        // Zeros and ones each give two readings. Where there are only three in a row, they may share the middle one.
        var near = all.Near(at);
        if (near.Bins.Count != 3 || near.StepsAcross != 2)
        {
            return new BitSplit(at);
        }

        var middle = near.Bins[1].High;
        var couldBeZero = (middle - part.T0H.Nominal).Abs() < all.Step;
        var couldBeOne = (middle - part.T1H.Nominal).Abs() < all.Step;
        var isOnTheTableSplit = (middle - table).Abs() < all.Step / 4;
        return new BitSplit(at, (couldBeZero && couldBeOne) || isOnTheTableSplit ? middle : null);
    }

    /// <summary>One group is all zeros or all ones, even where sampling spreads it over the table's split.</summary>
    private static BitSplit OfOneGroup(HighTimeGroup group, DataLine line, Part part)
    {
        var table = OfTable(part);
        var step = group.Step;
        var areZeros = group.Mean <= table;
        var at = areZeros ? Time.Max(table, group.Longest + (step / 2)) : Time.Min(table, group.Shortest - (step / 2));
        if (step < HighTimeGroup.LeastSeparation)
        {
            return new BitSplit(at);
        }

        // Sampled this coarsely, a few bits of the other kind could hide in the group.
        var fitsBothWindows = group.Bins.Find(bin => bin.High - step < part.T0H.Max && bin.High + step > part.T1H.Min);
        var asOneKind = new BitSplit(at, fitsBothWindows?.High);
        return group.Bins.Count == 2 ? OfTwoReadings(group, line, part, asOneKind) : asOneKind;
    }

    /// <summary>Two neighbouring readings are zeros and ones if they change more often than the clocks slip.</summary>
    private static BitSplit OfTwoReadings(HighTimeGroup group, DataLine line, Part part, BitSplit asOneKind)
    {
        var table = OfTable(part);
        var straddles = group.Shortest <= table && table < group.Longest;
        var between = (group.Shortest + group.Longest) / 2;
        var changes = ReadingChanges.Of(line, part.RatedCell, group.Step);
        if (changes.AreAllData)
        {
            return new BitSplit(between, straddles ? null : group.Longest);
        }

        return straddles && changes.AreMostlyData ? asOneKind with { At = between } : asOneKind;
    }

    /// <summary>Two neighbouring groups of readings.</summary>
    private sealed record Cut(HighTimeGroup Lower, HighTimeGroup Upper)
    {
        // In the tables a one is high for 1.7 to 4 times as long as a zero. This leaves room for sampling.
        private const double LeastOneToZero = 1.4;
        private const double MostOneToZero = 5;

        // A rarer group may be spikes or stretched pulses. A picture with one bit set in each pixel has 3 or 4 %.
        private const int FewestOfABit = 4;
        private const double LeastShareOfABit = 0.02;

        public Time Middle => (Lower.Longest + Upper.Shortest) / 2;

        public bool CouldBeAnotherSpeed =>
            Upper.Mean / Lower.Mean is >= LeastOneToZero and <= MostOneToZero && BothAreCommon;

        private bool BothAreCommon =>
            Math.Min(Lower.Pulses, Upper.Pulses)
            >= Math.Max(FewestOfABit, LeastShareOfABit * (Lower.Pulses + Upper.Pulses));

        public bool Straddles(Time table) => Lower.Mean <= table && table < Upper.Mean;

        public bool AreBits(Part part)
        {
            var lowerAreSpikes = Lower.Mean < part.T0H.Min / 2;
            var upperAreStretched = !BothAreCommon && Upper.Mean > part.T1H.Max + Upper.Step;
            return !lowerAreSpikes && !upperAreStretched;
        }
    }
}
