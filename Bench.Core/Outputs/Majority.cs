using Bench.Core.Signals;

namespace Bench.Core.Outputs;

/// <summary>Tells a time that keeps coming back from times that lie anywhere.</summary>
internal static class Majority
{
    // A clear majority, and more than two that may agree by chance.
    private const double AgreeingShare = 0.6;
    private const int FewestAgreeing = 3;

    /// <param name="tolerance">As a share of <paramref name="usual"/>.</param>
    public static bool Agrees(List<Time> times, Time usual, double tolerance)
    {
        var agreeing = times.Count(time => Math.Abs((time / usual) - 1) <= tolerance);
        return agreeing >= FewestAgreeing && agreeing >= AgreeingShare * times.Count;
    }
}
