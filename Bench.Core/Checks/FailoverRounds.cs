using Bench.Core.Chains;
using Bench.Core.Checking;
using Bench.Core.Lines;
using Bench.Core.Patterns;
using Bench.Core.Setups;
using Bench.Core.Signals;

namespace Bench.Core.Checks;

/// <summary>
/// The patterns of the failover check: each switched DIN is cut in turn, then the generator silences its own.
/// </summary>
internal sealed class FailoverRounds
{
    // Enough for most chips to switch and then show that they work. One that stays silent gets a longer round.
    private const int Frames = 5;

    // That round has as many frames as an export needs, and then waits out the house limit in steps.
    private const int QuickFrames = 20;
    private const int SlowFrames = 25;

    // Bits beyond the last chip's pixel, so that every DO has something to forward.
    private const int TailBytes = 12;

    // One period for the new code to act, two to read it, and a little for the chip's clock.
    private const double PeriodsHeld = 3.1;

    // Far apart, so that a pin shows which input its pixel came by.
    private const byte CodeOnBackup = 192;
    private const byte CodeOnInput = 64;

    private readonly RoundPlanner planner;
    private readonly Payload spare;
    private readonly List<int[]> batches;
    private readonly Time hold;
    private readonly Burst allOff;

    private FailoverRounds(RoundPlanner planner)
    {
        this.planner = planner;
        spare = planner.Dark(planner.PixelsFound() - planner.Pixels);
        batches = LitFrames.Batches(planner);
        hold = batches.Count > 0 ? LitFrames.Period(planner) * PeriodsHeld : Time.Zero;
        allOff = planner.Frame(planner.Dark(planner.Pixels), spare);
    }

    /// <summary>Each case has a tail of its own, so that DO shows which frame it forwards.</summary>
    private enum Tail : ushort
    {
        Cut = 0xB1,
        OnBackup = 0xB2,
        Restored = 0xD1,
        OnInput = 0xD2,
        Recovered = 0xD3,
    }

    public static IEnumerable<Round> For(RoundPlanner planner)
    {
        var switched = SwitchedChips(planner);
        var drivesBackup =
            planner.Fixture.DrivesBackup && planner.Abilities.Generator.Outputs > 1 && planner.CanSweepWidths;
        if (!planner.Part.HasBackup || (switched.Count == 0 && !drivesBackup))
        {
            yield break;
        }

        // The pins are known by their duty on DIN before they are judged on BIN.
        foreach (var round in DutyCheck.Sweep(planner))
        {
            yield return round;
        }

        var rounds = new FailoverRounds(planner);
        foreach (var round in switched.SelectMany(rounds.BySwitch).Concat(rounds.ByGenerator(drivesBackup)))
        {
            yield return round;
        }
    }

    private static List<int> SwitchedChips(RoundPlanner planner)
    {
        if (planner.Fixture.Wiring == Wiring.Parallel)
        {
            return [];
        }

        // From the tail: a cut leaves the chips before it as they were, so all the cuts can share one power cycle.
        var probed = planner.Stretches.Select(stretch => stretch.First).Where(chip => chip > 1);
        return [.. probed.Intersect(planner.Fixture.InputSwitches.Keys).OrderDescending()];
    }

    private IEnumerable<Round> BySwitch(int chip)
    {
        var whileCut = planner.Frame(Lighting(chip, CodeOnBackup, Tail.Cut));
        foreach (var round in Outages($"u{chip}-cut", chip, whileCut, frames => frames))
        {
            yield return round with
            {
                CutInputs = [chip],
            };
        }

        yield return Case($"u{chip}-restored", [planner.Frame(Lighting(chip, 0, Tail.Restored)), allOff]);
    }

    private IEnumerable<Round> ByGenerator(bool drivesBackup)
    {
        // As on a board, BIN leads DIN by the pixel that the chip before would keep.
        var lead = Payload.Silence(planner.Part.PixelBytes);
        Payload[] lit = [planner.Dark(1), .. Lighting(1, CodeOnBackup, Tail.OnBackup)];
        Payload[] dark = [planner.Dark(1), .. allOff.Din];
        var backupAlone = planner.Frame() with { Bin = lit };
        var both = planner.Frame([lead, .. Lighting(1, CodeOnInput, Tail.OnInput)]) with { Bin = lit };
        var bothOff = planner.Frame([lead, .. allOff.Din]) with { Bin = dark };

        // A strip's frames are too long for a small generator to play on two outputs at once.
        var canPlayBoth = drivesBackup && !planner.HasSpan;
        var canCyclePower = planner.Abilities.PowerCycle;
        var lost = Outages("din-lost", 1, backupAlone, frames =>
            [.. Repeated(both, 2), .. frames, both, both, bothOff]
        );
        var neverThere = Outages("bin-alone", 1, backupAlone, frames => [.. frames, backupAlone with { Bin = dark }]);
        var playsAlone = drivesBackup && (canCyclePower || !canPlayBoth);
        foreach (var round in (canPlayBoth ? lost : []).Concat(playsAlone ? neverThere : []))
        {
            yield return round;
        }

        if (canCyclePower)
        {
            var inputAlone = Enumerable.Repeat(planner.Frame(Lighting(1, 0, Tail.Recovered)), Frames);
            yield return Fresh("recovered", canPlayBoth ? [both, both, bothOff] : inputAlone);

            // Behind a dead chip, a slow one must move to BIN all over again. Until then the clip seems to be off.
            if (TailIsFlat())
            {
                yield return Case("recovered-held", Held(inputAlone.First()));
            }
        }
    }

    /// <summary>
    /// A short outage, and the same again up to the house limit if a chip has not moved to BIN by its end.
    /// </summary>
    /// <param name="chip">The one whose DIN is silent. In parallel wiring, 1 stands for all.</param>
    /// <param name="around">Makes a round's pattern of the frames with DIN silent.</param>
    private IEnumerable<Round> Outages(
        string name,
        int chip,
        Burst frame,
        Func<IEnumerable<Burst>, IEnumerable<Burst>> around
    )
    {
        // With a capture made by hand, nobody can look at the short one first.
        if (planner.Abilities.Feedback)
        {
            var pattern = around(Repeated(frame, Frames));
            var brief = chip > 1 && AreOnInputUpTo(chip) ? Case(name, pattern) : Fresh(name, pattern);
            yield return brief;
            if (!StayedSilent(chip, brief))
            {
                yield break;
            }
        }

        yield return Fresh($"{name}-held", around(Held(frame)));
    }

    /// <summary>One frame, over and over up to the house limit.</summary>
    private Burst[] Held(Burst frame)
    {
        var slow = frame with { Gap = Outage.LongestWait / SlowFrames };
        return
        [
            .. Enumerable.Repeat(frame, QuickFrames),
            .. Enumerable.Repeat(slow, SlowFrames),
            .. Repeated(frame, 2),
        ];
    }

    /// <summary>A span's tail was heard before, and not in the last round.</summary>
    private bool TailIsFlat()
    {
        if (!planner.HasSpan || !planner.Abilities.Feedback)
        {
            return false;
        }

        var takes = planner.SoFar().Lines;
        bool WentFlat(Stretch span) =>
            takes[^1].Output(span.Last) is { IsFlat: true }
            && takes.Any(lines => lines.Output(span.Last) is { IsFlat: false });
        return planner.Stretches.Where(stretch => stretch.IsSpan).Any(WentFlat);
    }

    /// <summary>Nothing since the last power cycle can have moved this chip, or one before it, to BIN.</summary>
    private bool AreOnInputUpTo(int chip) =>
        planner.SoFar().Stages.All(stage => stage.First > chip || stage.Takes is [.., { MayEndOnBackup: false }]);

    private bool StayedSilent(int chip, Round round)
    {
        var isParallel = planner.Fixture.Wiring == Wiring.Parallel;
        var stages = planner
            .SoFar()
            .Stages.Where(stage => (isParallel || stage.First == chip) && !stage.MisforwardsAnyway);
        var outages = stages.SelectMany(Outage.Of).Where(outage => outage.Take.Take.Entry?.Round.Name == round.Name);
        return outages.Any(outage => !outage.Worked && outage.Garbled.Count <= 1);
    }

    /// <summary>Only the chip under test is lit, so one that takes a neighbour's pixel goes dark.</summary>
    private Payload[] Lighting(int chip, byte code, Tail tail)
    {
        var pixel = Math.Min(chip, planner.Pixels) - 1;
        bool IsOwn(int offset) => offset / planner.Part.PixelBytes == pixel;

        var own = batches.Find(batch => batch.Any(IsOwn))?.Where(IsOwn) ?? [];
        var pixels = planner.Lighting([.. own], _ => code).Append(spare).Where(payload => payload.Length > 0);
        return [.. pixels, Payload.Random(TailBytes, (ushort)tail)];
    }

    /// <summary>The last one is held for long enough to read the OUT pins.</summary>
    private IEnumerable<Burst> Repeated(Burst frame, int times) =>
        Enumerable.Repeat(frame, times - 1).Append(LitFrames.Held(frame, hold));

    private static Round Case(string name, IEnumerable<Burst> pattern) =>
        new($"failover-{name}", [.. pattern]) { Stresses = CheckId.Failover };

    /// <summary>A case that begins with chips that have never been on BIN, where the bench can see to that.</summary>
    private Round Fresh(string name, IEnumerable<Burst> pattern) =>
        Case(name, pattern) with
        {
            PowerCycle = planner.Abilities.PowerCycle,
        };
}
