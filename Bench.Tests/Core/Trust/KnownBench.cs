using Bench.Core;
using Bench.Core.Checking;
using Bench.Core.Checks;
using Bench.Core.Lines;
using Bench.Core.Patterns;
using Bench.Core.Records;
using Bench.Core.Scoring;
using Bench.Core.Setups;
using Bench.Core.Signals;
using Bench.Instruments.Roles;
using Bench.Instruments.Running;
using Bench.Instruments.Simulation;
using Bench.Instruments.Simulation.Chips;
using Bench.Instruments.Simulation.Faults;
using Bench.Tests.Support;

namespace Bench.Tests.Core.Trust;

internal enum Clocks
{
    Free,
    NearlyLocked,
    Locked,
}

/// <summary>
/// A simulated bench whose truth is known. Its fixture file states all of it, with at most one fault.
/// </summary>
internal sealed class KnownBench : IDisposable
{
    private const double SlowestFreeClock = 10e-6;

    private readonly Scratch scratch = new();
    private readonly SimulationSettings settings;

    public KnownBench(string name, string fixtureText)
    {
        FixtureText = fixtureText;
        Setup = StatedSetup.Load(scratch.Write("bench.toml", fixtureText), null, "quick");
        settings = SimulationSettings.Read(Setup.Fixture);
        var bench = new SimulatedBench(Setup, settings);
        Truth = bench.Truth;
        Fault = bench.Faults.SingleOrDefault();
        Name =
            FormattableString.Invariant($"{name}: {Truth.Count} {Setup.Part.FullName} {Setup.Fixture.Wiring}, ")
            + FormattableString.Invariant($"{settings.SampleRate / 1e6} MS/s, {settings.ClockError * 1e6:0.##} ppm, ")
            + Fault?.WithValue();
    }

    public string Name { get; }

    /// <summary>Saved as a file, this replays the bench with "ledbench run --fixture".</summary>
    public string FixtureText { get; }

    public Setup Setup { get; }

    public Clocks Clocks =>
        Math.Abs(settings.ClockError) switch
        {
            0 => Clocks.Locked,
            < SlowestFreeClock => Clocks.NearlyLocked,
            _ => Clocks.Free,
        };

    public Fault? Fault { get; }

    /// <summary>There is no fault, or it is far enough past its limit that a run must find it.</summary>
    public bool IsPlain { get; init; } = true;

    public IReadOnlyList<ChipModel> Truth { get; }

    /// <summary>The chips that get a verdict each, or 1 for a strip.</summary>
    public int Units => Setup.Fixture.Wiring == Wiring.Strip ? 1 : Truth.Count;

    public RunRecord Run() => new Runner(Setup).RunAsync(scratch.PathOf("run")).GetAwaiter().GetResult();

    /// <summary>
    /// A user's own capture of an ordinary controller, whose cells and gaps are whole microseconds and do nothing to
    /// spread the phase.
    /// </summary>
    /// <param name="isStill">It repeats one picture.</param>
    public RunRecord Export(bool isStill = false)
    {
        // People start the analyzer and then switch on, so the capture shows the rail rising.
        var bench = new SimulatedBench(Setup, settings with { TickRate = 1e9, SwitchedSupply = false });
        var acquisition = bench.Analyzer.Arm(new CaptureRequest("export", Setup.Fixture.Probes, Time.Zero));
        bench.Generator.SetSwitches(Setup.Fixture.PowerSwitch is { } line ? 1 << line : 0);
        bench.Generator.Play(ControllerFrames(isStill));
        var capture = acquisition.Finish();
        return Scorer.Score(new Evidence(Setup, Takes.Of(capture, Setup)));
    }

    /// <summary>The range that a row's true value kept to, where the simulator knows it.</summary>
    public TrueRange? TruthOf(Measurement row)
    {
        if (row.Chip.IsSpan)
        {
            return row.Check == CountCheck.Id ? new TrueRange(Truth.Count, Truth.Count) : null;
        }

        // The probe on the tail of a strip of another length is not on the chip that its rows name.
        if (row.Chip.IsSender || (Truth.Count != Setup.Fixture.Length && row.Chip.First > 1))
        {
            return null;
        }

        var chip = Truth[row.Chip.First - 1];
        return row.Check switch
        {
            CheckId.Delay or CheckId.T0H or CheckId.T1H when GetsUnsurePulses(row.Chip.First) => null,
            CheckId.Delay => TrueRange.OfTime(chip, chip.Delay),
            CheckId.T0H => TrueRange.OfTime(chip, chip.ZeroHigh),
            CheckId.T1H => TrueRange.OfTime(chip, chip.OneHigh),
            CheckId.Reset => TrueRange.OfReset(chip),
            BitThresholdCheck.Id => TrueRange.OfTime(chip, chip.BitThreshold),
            CheckId.PwmFrequency => TrueRange.OfPwmFrequency(chip),
            _ => null,
        };
    }

    /// <summary>
    /// How far a single pulse may be from the mean that a row gives, where one pulse can fail the row.
    /// </summary>
    public double StrayOf(Measurement row) =>
        row.Check == CheckId.Delay ? settings.InChips.Jitter.Seconds * Dice.FarthestSigmas : 0;

    /// <summary>How far the slow edges that the fixture states may move a row's value.</summary>
    public double BiasOf(Measurement row)
    {
        var stated = row.Check == CheckId.Delay ? Setup.Fixture.Accuracy.Skew : Setup.Fixture.Accuracy.ThresholdBias;
        return settings.OnBench.EdgeTime > Time.Zero ? stated.Seconds : 0;
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>It, or a chip before it, may misread or waver over its input, so its DO has no usual times.</summary>
    private bool GetsUnsurePulses(int number)
    {
        if (number == 1 || Setup.Fixture.Wiring == Wiring.Parallel)
        {
            return false;
        }

        var chip = Truth[number - 1];
        var before = Truth[number - 2];
        var reach = (chip.Imperfections.SoftThreshold / 2) + (chip.Imperfections.Jitter * Dice.FarthestSigmas);
        var isUnsure = before.ZeroHigh > chip.BitThreshold - reach || before.OneHigh < chip.BitThreshold + reach;
        return isUnsure || GetsUnsurePulses(number - 1);
    }

    private List<Burst> ControllerFrames(bool isStill)
    {
        var dice = new Random(settings.Seed);
        var part = Setup.Part;
        var ordinary = OrdinaryTiming.For(part, new Abilities(new GeneratorLimits()));
        var timing = BitTiming.InCell(part.RatedCell, ordinary.T0H, ordinary.T1H);
        var pixels = Truth.Count + dice.Next(1, 30);
        int? steadyGap = dice.Next(2) == 0 ? dice.Next(700, 3000) : null;

        List<Burst> frames = [new Burst(timing, [], Time.FromMilliseconds(1))];
        ushort? picture = null;
        for (var left = dice.Next(5, 60); left > 0; left--)
        {
            if (picture is null || !isStill)
            {
                picture = (ushort)dice.Next(1, 65536);
            }

            var payload = Payload.Random(pixels * part.PixelBytes, picture.Value);
            frames.Add(new Burst(timing, [payload], Time.FromMicroseconds(steadyGap ?? dice.Next(700, 3000))));
        }

        return frames;
    }
}
