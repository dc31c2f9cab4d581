using Bench.Core.Lines;
using Bench.Core.Signals;

namespace Bench.Core.Chains;

/// <summary>
/// One take's traffic through a chip or a span, sorted by the input that it may have come from. Once its DIN has failed
/// it, a chip may stay on BIN until the power is cycled, and is not judged against DIN unless it shows that it is back.
/// </summary>
internal sealed class StageTake
{
    /// <summary>Two rough delays of one chip by one input differ by less, even with locked clocks at 24 MS/s.</summary>
    public static readonly Time SameDelay = Time.FromNanoseconds(25);

    // For a chip whose own delay is not known. BIN leads DIN by one chip's delay. So measured from DIN, a chip on DIN
    // shows about half of the delay measured from BIN, and a chip on BIN shows next to none. This lies between.
    private const double BackupDelayShare = 0.3;

    // Above this share the two inputs are about level in time, so that timing cannot tell them apart.
    private const double LevelInputsShare = 0.75;

    private readonly StageHistory history;
    private readonly Lazy<DataPath?> viaBackup;
    private readonly InputSilence silence;
    private readonly Time? mayBeOnBackupFrom;

    /// <param name="input">DIN.</param>
    /// <param name="backup">BIN, where the part has one and it is probed.</param>
    /// <param name="output">DO, where it is probed.</param>
    /// <param name="chips">How many chips are said to lie between input and output.</param>
    public StageTake(
        ProbedLine input,
        ProbedLine? backup,
        ProbedLine? output,
        int chips,
        PartTiming timing,
        StageHistory history = default
    )
    {
        Input = input;
        Backup = backup;
        Output = output;
        this.history = history;

        // Bursts that come too fast lose their last pulses, so their ends would give a lag that is a cell short.
        var isSpan = chips > 1;
        var knownLag = Take.Stresses == CheckId.DataRate ? history.Lag : null;
        var pairing = new Pairing(input, output, Math.Max(chips, history.Counted ?? 0), knownLag);

        Counts = isSpan ? SpanLength.Counts(input, output, pairing, timing.PixelBits) : [];
        var countedHere = Take.IsOrdinary ? SpanLength.Commonest(Counts) : null;
        var pixels = countedHere ?? history.Counted ?? chips;
        ViaInput = new DataPath(input, output, pairing, pixels, isSpan, timing);
        viaBackup = new(() => PathFromBackup(chips, pixels, timing));

        silence = new InputSilence(input, backup, timing);
        mayBeOnBackupFrom = history.MayBeOnBackup ? Take.Capture.Range.Start : silence.First;
        OnInput = [.. ViaInput.Bursts.Where(burst => !MayBeOnBackupAt(burst) || CameFromInput(burst))];
    }

    private enum Source
    {
        Unknown,
        Input,
        Backup,
    }

    public Take Take => Input.Take;

    public ProbedLine Input { get; }

    public ProbedLine? Backup { get; }

    public ProbedLine? Output { get; }

    public DataPath ViaInput { get; }

    /// <summary>For a span, how many pixels went missing from each frame that came through.</summary>
    public IReadOnlyList<int> Counts { get; }

    /// <summary>The bursts on DIN that the chip answers for.</summary>
    public IReadOnlyList<BurstOutcome> OnInput { get; }

    /// <summary>The bursts on BIN in frames during which DIN was low.</summary>
    public IEnumerable<BurstOutcome> OnBackup =>
        silence.HasSilentFrame
            ? viaBackup.Value!.Bursts.Where(burst => silence.IsInSilentFrame(burst.Range.Start))
            : [];

    /// <summary>
    /// The bursts on BIN that explain the output as well as those on a DIN that has not failed the chip.
    /// </summary>
    public IEnumerable<BurstOutcome> BesideLiveInput =>
        OnInput
            .Where(burst => burst.Clean && !MayBeOnBackupAt(burst))
            .Select(SameMomentOnBackup)
            .OfType<BurstOutcome>()
            .Where(burst => burst.Clean);

    public bool MayEndOnBackup => mayBeOnBackupFrom is not null;

    /// <summary>The output's pulses that neither input explains.</summary>
    public IEnumerable<int> Strays => ViaInput.Strays.Where(IsUnexplained);

    public bool MayBeOnBackupAt(BurstOutcome burst) => burst.Range.Start >= mayBeOnBackupFrom;

    /// <summary>
    /// Whether the gap before a burst on DIN is surely the one that the chip timed. Behind a faulty chip the two inputs
    /// have different gaps, and can still carry the same bits with like delays.
    /// </summary>
    public bool TimedTheGapBefore(BurstOutcome onInput) =>
        !MayBeOnBackupAt(onInput) || (Backup is not null && SameMomentOnBackup(onInput) is null);

    /// <summary>Whether the output is seen to have followed BIN during a burst on a live DIN.</summary>
    public bool CameFromBackup(BurstOutcome onInput) => SourceOf(onInput) == Source.Backup;

    /// <summary>Whether the output is seen to have followed DIN, and not merely a BIN with the same bits.</summary>
    public bool CameFromInput(BurstOutcome onInput) => SourceOf(onInput) == Source.Input;

    /// <summary>Whether the data alone shows that, with no appeal to timing.</summary>
    public bool DataCameFromInput(BurstOutcome onInput) =>
        onInput.Clean && SameMomentOnBackup(onInput) is not { Clean: true };

    private Source SourceOf(BurstOutcome onInput)
    {
        var onBackup = SameMomentOnBackup(onInput);
        if (!onInput.Clean)
        {
            return onBackup is { Clean: true } ? Source.Backup : Source.Unknown;
        }

        if (onBackup is null || BurstOutcome.RoughDelayOf([onBackup]) is not { } fromBackup)
        {
            return Source.Input;
        }

        if (BurstOutcome.RoughDelayOf([onInput]) is not { } fromInput)
        {
            return Source.Unknown;
        }

        if (!onBackup.Clean)
        {
            // Two chips that an overrun makes drop the same bits agree with each other, but with no delay between them.
            return ByShareOfDelay(fromInput, fromBackup) == Source.Backup ? Source.Unknown : Source.Input;
        }

        // Both inputs carry these bits, so only the timing tells them apart.
        return ByItsOwnDelays(fromInput, fromBackup) ?? ByShareOfDelay(fromInput, fromBackup);
    }

    /// <summary>
    /// A chip's two inputs need not be equally quick, so each is held against what it showed by itself.
    /// </summary>
    private Source? ByItsOwnDelays(Time fromInput, Time fromBackup)
    {
        if (history is not { DelayFromInput: { } usualFromInput, DelayFromBackup: { } usualFromBackup })
        {
            return null;
        }

        var offInput = (fromInput - usualFromInput).Abs();
        var offBackup = (fromBackup - usualFromBackup).Abs();
        if ((offInput - offBackup).Abs() < SameDelay)
        {
            return Source.Unknown;
        }

        return offInput < offBackup ? Source.Input : Source.Backup;
    }

    private static Source ByShareOfDelay(Time fromInput, Time fromBackup)
    {
        if (fromInput < fromBackup * BackupDelayShare)
        {
            return Source.Backup;
        }

        return fromInput > fromBackup * LevelInputsShare ? Source.Unknown : Source.Input;
    }

    /// <summary>On BIN a chip skips one pixel more: the one that the chip before it would have kept.</summary>
    private DataPath? PathFromBackup(int chips, int pixels, PartTiming timing)
    {
        if (Backup is null)
        {
            return null;
        }

        var pairing = new Pairing(Backup, Output, Math.Max(chips, pixels));
        return new DataPath(Backup, Output, pairing, pixels + 1, isSpan: chips > 1, timing);
    }

    private BurstOutcome? SameMomentOnBackup(BurstOutcome onInput)
    {
        var bursts = viaBackup.Value?.Bursts ?? [];
        var range = onInput.Range;

        // A binary search for the first burst that is not over by then.
        var low = 0;
        var high = bursts.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (bursts[middle].Range.End < range.Start)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low < bursts.Count && bursts[low].Range.Overlaps(range) ? bursts[low] : null;
    }

    private bool IsUnexplained(int outputPulse)
    {
        var atInput = Output!.Line.Rise(outputPulse) - ViaInput.Pairing.Lag;
        var mayComeFromBackup = atInput >= mayBeOnBackupFrom;
        var around = new TimeRange(atInput - ProbedLine.BurstGap, atInput + ProbedLine.BurstGap);
        return !mayComeFromBackup && Input.Line.Channel.IsKnown(around);
    }
}
