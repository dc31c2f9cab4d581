using Bench.Core;
using Bench.Core.Checks;
using Bench.Core.Signals;
using Bench.Instruments.Simulation.Chips;

namespace Bench.Instruments.Simulation.Faults;

/// <summary>Faults in how a chip receives and forwards data.</summary>
internal static class DataFaults
{
    // Far enough past a limit for a 24 MS/s analyzer to be sure, and near enough for the next chip to read on.
    private const double Beyond = 40e-9;
    private const string Probed = "a chip whose input and DO are probed";
    private const string Direct = "a chip that the generator drives itself, with its DO probed";
    private const string Switched = "a part with BIN, a probe on DO, and a way to silence DIN while BIN is fed";

    // The least T1L of any Worldsemi table.
    private static readonly Time ShortestLegalLow = Time.FromNanoseconds(220);

    // Between windows that are nearer, the bit threshold is judged against the nominal times.
    private static readonly Time NarrowestJudgedGap = Time.FromNanoseconds(100);

    private static readonly string[] Integrity =
    [
        ForwardingCheck.Id,
        TimingCornersCheck.Id,
        CheckId.DataRate,
        CheckId.Failover,
    ];

    public static IReadOnlyList<FaultKind> All { get; } =
    [
        InChip("dead-chip", "The chip does nothing: no DO, no light, no current.", (chip, _) =>
            chip with
            {
                Dead = true,
            }
        ) with
        {
            Check = ForwardingCheck.Id,
            CheckOnStrip = LedCurrentCheck.Id,
            AlsoFails = _ => CheckCatalog.Ids,
            Needs = $"{Probed}, or a strip with a meter",
            Shows = site => site.OnStrip ? site.SeesCurrent && (site.Chip > 1 || site.Part.HasBackup) : site.SeesData,
        },
        InChip("bit-errors", "It flips this share of the bits that it forwards.", (chip, fault) =>
            chip with
            {
                BitErrorRate = fault.Value,
            }
        ) with
        {
            Check = ForwardingCheck.Id,
            CheckOnStrip = ForwardingCheck.Id,
            AlsoFails = _ => Integrity,
            Value = new(Units.Ratio, 1e-6, 1, _ => 0.002),
            Shows = site => site.OnStrip ? site.SeesTail : site.SeesData,
        },
        InChip("slow-chip", "Its delay is this long.", (chip, fault) => chip with { Delay = fault.Time }) with
        {
            Check = CheckId.Delay,
            Value = new(Units.Seconds, 0, 2e-6, site => (site.Max(CheckId.Delay) ?? 300e-9) + Beyond),
            Needs = $"a limit on delay, and {Probed}",
            Shows = site => site.SeesData && site.Max(CheckId.Delay) is not null,
        },
        InChip("delay-drift", "Its delay is longer by this much, which compare notices.", (chip, fault) =>
            chip with
            {
                Delay = Time.Max(Time.Zero, chip.Delay + fault.Time),
            }
        ) with
        {
            Value = new(Units.Seconds, -1e-6, 1e-6, _ => 25e-9),
        },
        Width("wide-zero", CheckId.T0H, site => site.Part.T0H.Max.Seconds + Beyond),
        Width("narrow-zero", CheckId.T0H, site => site.Part.T0H.Min.Seconds - Beyond),
        Width("wide-one", CheckId.T1H, site => site.Part.T1H.Max.Seconds + Beyond) with
        {
            Needs =
                "a part whose longest one fits in a bit at its rated speed, such as WS2818B@V1.5, and a probe on DO",
            Shows = site => site.SeesDo && site.Part.T1H.Max.Seconds + (3 * Beyond) < site.Part.RatedCell.Seconds,
        },
        Width("narrow-one", CheckId.T1H, site => site.Part.T1H.Min.Seconds - Beyond),
        InChip("late-reset", "It needs a low this long to reset.", (chip, fault) =>
            chip with
            {
                Reset = fault.Time,
            }
        ) with
        {
            Check = CheckId.Reset,
            CheckOnStrip = CheckId.Reset,
            Needs = $"{Probed}, or the first chip of a strip",
            Shows = site => site.SeesData || (site.Chip == 1 && site.SeesTail),
            Value = new(Units.Seconds, 5e-6, 10e-3, site => site.Part.Reset.Seconds + 150e-6),
        },
        Threshold("high-threshold", "It reads ones shorter than this as zeros.", site =>
            Past(ThresholdWindow(site).Max, site.Ordinary.T1H, +Beyond)
        ),
        Threshold("low-threshold", "It reads zeros longer than this as ones.", site =>
            Past(ThresholdWindow(site).Min, site.Ordinary.T0H, -Beyond)
        ),
        InChip("corner-errors", "It misreads ones longer than this, which the table allows.", (chip, fault) =>
            chip with
            {
                LongestOne = fault.Time,
            }
        ) with
        {
            Check = TimingCornersCheck.Id,
            Value = new(Units.Seconds, 0, 10e-6, site => (site.Ordinary.T1H + LongestLegalOne(site)).Seconds / 2),
            Needs = Direct,
            Shows = site =>
                site.DrivenDirectly
                && (site.SeesDo || site.SeesTail)
                && (LongestLegalOne(site) - site.Ordinary.T1H).Seconds > 2 * Beyond,
        },
        InChip("slow-data-rate", "It loses bits that come faster than this.", (chip, fault) =>
            chip with
            {
                ShortestCell = Time.FromSeconds(1 / fault.Value),
            }
        ) with
        {
            Check = CheckId.DataRate,
            AlsoFails = _ => CheckCatalog.Ids,
            Value = new(Units.BitsPerSecond, 250e3, 10e6, site => 0.85 * site.Min(CheckId.DataRate)!.Value),
        },
        OfBackup("no-failover", "It never moves to BIN.", Backup.None),
        OfBackup("backup-no-skip", "On BIN it keeps the pixel that it should skip.", Backup.NoSkip),
        OfBackup(
            "running-on-backup",
            "It ignores DIN and runs from BIN, so its data is perfect and too early.",
            Backup.Always
        ) with
        {
            Check = CheckId.Delay,
            AlsoFails = _ => [CheckId.Failover],
            Needs = $"a part with BIN and a least delay, and {Probed} after the first of a chain",
            Shows = site => site.SeesData && !site.DrivenDirectly && site.Min(CheckId.Delay) is not null,
        },
    ];

    public static FaultKind InChip(string name, string description, Func<ChipModel, Fault, ChipModel> change) =>
        new(name, FaultTarget.Chip, description, (damage, fault) =>
            damage.Change(fault.Site.Chip, chip => change(chip, fault))
        )
        {
            Needs = Probed,
            Shows = site => site.SeesData,
        };

    private static FaultKind Width(string name, string check, Func<FaultSite, double> usual) =>
        InChip(name, $"Its {(check == CheckId.T0H ? "zeros" : "ones")} on DO are this long.", (chip, fault) =>
            check == CheckId.T0H
                ? chip with
                {
                    ZeroHigh = fault.Time,
                    ZeroFollows = null,
                }
                : chip with
                {
                    OneHigh = fault.Time,
                    OneFollows = null,
                }
        ) with
        {
            Check = check,

            // Where the windows nearly touch, a pulse outside its own is in the other's.
            AlsoFails = site => WindowsTouch(site) ? CheckCatalog.Ids : [],
            Value = new(Units.Seconds, 20e-9, 3e-6, usual),
            Needs = "a probe on a chip's DO",
            Shows = site => site.SeesDo,
        };

    private static FaultKind Threshold(string name, string description, Func<FaultSite, double> usual) =>
        InChip(name, description, (chip, fault) => chip with { BitThreshold = fault.Time }) with
        {
            Check = BitThresholdCheck.Id,

            // A soft threshold that lies near ordinary pulses also moves their widths on DO, and delays them,
            // which leaves less of a cell for the next bit.
            AlsoFails = site =>
                WindowsTouch(site)
                    ? CheckCatalog.Ids
                    : [TimingCornersCheck.Id, CheckId.T0H, CheckId.T1H, CheckId.Delay, CheckId.DataRate],
            Value = new(Units.Seconds, 20e-9, 3e-6, usual),
            Needs = Direct,
            Shows = site => site.DrivenDirectly && (site.SeesDo || site.SeesTail),
        };

    private static FaultKind OfBackup(string name, string description, Backup backup) =>
        InChip(name, description, (chip, _) => chip with { Backup = backup }) with
        {
            Check = CheckId.Failover,
            Needs = Switched,
            Fits = site => site.Part.HasBackup,
            Shows = site => site.CanLoseDin && (site.SeesData || (site.Chip == 1 && site.SeesTail)),
        };

    private static bool WindowsTouch(FaultSite site) => site.Part.T1H.Min - site.Part.T0H.Max < NarrowestJudgedGap;

    private static (Time Min, Time Max) ThresholdWindow(FaultSite site) =>
        WindowsTouch(site) ? (site.Part.T0H.Nominal, site.Part.T1H.Nominal) : (site.Part.T0H.Max, site.Part.T1H.Min);

    /// <summary>A step past a limit, cut short where that spares ordinary traffic.</summary>
    private static double Past(Time limit, Time ordinary, double step)
    {
        // Where ordinary traffic is only a step or two away, stop a little past half way to it.
        var stepsToOrdinary = (ordinary - limit).Seconds / step;
        var isTight = stepsToOrdinary is > 0.9 and < 2;
        return limit.Seconds + (isTight ? step * stepsToOrdinary * 0.6 : step);
    }

    private static Time LongestLegalOne(FaultSite site) =>
        Time.Min(site.Part.T1H.Max, site.Part.RatedCell - ShortestLegalLow);
}
