using Bench.Core.Parts;
using Bench.Core.Patterns;
using Bench.Core.Scoring;
using Bench.Core.Setups;
using Bench.Core.Signals;

namespace Bench.Core.Checks;

/// <summary>What a check knows when it chooses its next round.</summary>
/// <param name="Setup">Its fixture has only the probes of the present hookup.</param>
/// <param name="Abilities">What the instruments can do.</param>
/// <param name="SoFar">The evidence of the rounds played until now.</param>
internal sealed record Drive(Setup Setup, Abilities Abilities, Func<Evidence> SoFar)
{
    public Part Part => Setup.Part;

    public Fixture Fixture => Setup.Fixture;

    /// <summary>The pixels of a frame that the chips keep: one for each in a chain, one for all in parallel.</summary>
    public int Pixels => Fixture.Wiring == Wiring.Parallel ? 1 : Fixture.Length;

    /// <summary>Ordinary timing: well inside the part's table.</summary>
    public BitTiming Timing { get; } = OrdinaryTiming.For(Setup.Part, Abilities);

    /// <summary>A gap that resets even a chip that is late, so that only the reset check fails it.</summary>
    public Time FrameGap => Time.Max(Part.Reset * 3, Time.FromMicroseconds(400));

    public Payload Dark(int pixels) => Payload.Zeros(pixels * Part.PixelBytes);

    /// <summary>A frame at ordinary timing, with its reset.</summary>
    public Burst Frame(params Payload[] payloads) => new(Timing, [.. payloads.Where(p => p.Length > 0)], FrameGap);
}
