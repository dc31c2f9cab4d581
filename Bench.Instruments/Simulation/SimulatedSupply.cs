using Bench.Core;
using Bench.Instruments.Simulation.Chips;

namespace Bench.Instruments.Simulation;

/// <summary>A bench supply that also reads its current, with noise and rounding that together stay within its resolution.</summary>
internal sealed class SimulatedSupply(Rig rig, Dice noise) : ISupply, IMeter
{
    string ISupply.Identity => "simulated supply";

    string IMeter.Identity => $"simulated meter, {Quantity.Format(Resolution, Units.Amperes)}";

    public double Resolution => rig.Settings.MeterResolution;

    public Task SetOutputAsync(bool on, CancellationToken cancel)
    {
        rig.Log?.CatchUp();
        rig.Board.SetSupply(on);
        return Task.CompletedTask;
    }

    public Task<double> ReadCurrentAsync(CancellationToken cancel)
    {
        rig.Log?.CatchUp();
        var steps = Math.Round((rig.Board.Current / Resolution) + noise.Bell(1 / 6.0));
        return Task.FromResult(Math.Round(steps * Resolution, 9));
    }
}
