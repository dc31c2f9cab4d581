using Bench.Core.Signals;

namespace Bench.Core.Lines;

/// <summary>Finds the periods on an OUT pin. The pin sinks current, so it turns on when it falls.</summary>
internal static class PwmPeriods
{
    /// <summary>The oldest parts promise no more than 400 Hz.</summary>
    public static readonly Time Slowest = Time.FromMilliseconds(2.5);

    // A pin that a pull-up releases crosses the threshold slowly, and may read on again for a moment.
    private static readonly Time Chatter = Time.FromNanoseconds(200);

    // One sample at 12 MS/s. The lowest code that gives any light is on for several times as long.
    private static readonly Time Spike = Time.FromNanoseconds(90);

    /// <summary>From each turn-on in a range to the next. Chatter and spikes start no period.</summary>
    public static IEnumerable<TimeRange> In(LogicChannel pin, TimeRange range)
    {
        Time? previous = null;
        foreach (var turnOn in TurnOns(pin, range))
        {
            if (previous is { } start && pin.IsKnown(new TimeRange(start, turnOn)))
            {
                yield return new TimeRange(start, turnOn);
            }

            previous = turnOn;
        }
    }

    public static IEnumerable<Time> TurnOns(LogicChannel pin, TimeRange range)
    {
        var edges = pin.Edges;
        var first = edges.IndexAtOrAfter(range.Start);
        var firstFall = pin.IsRising(first) ? first + 1 : first;
        for (var fall = firstFall; fall < edges.Count && edges[fall] <= range.End; fall += 2)
        {
            if (!IsChatter(edges, fall) && !IsSpike(edges, fall))
            {
                yield return edges[fall];
            }
        }
    }

    private static bool IsChatter(EdgeList edges, int fall) => LastsUnder(Chatter, edges, fall - 1);

    /// <summary>A real turn-on may chatter too, so a short low is a spike only if the pin then stays off.</summary>
    private static bool IsSpike(EdgeList edges, int fall) =>
        LastsUnder(Spike, edges, fall) && !LastsUnder(Chatter, edges, fall + 1);

    /// <summary>Whether the level that begins at an edge is seen to end within a time.</summary>
    private static bool LastsUnder(Time time, EdgeList edges, int edge) =>
        edge >= 0 && edge + 1 < edges.Count && edges[edge + 1] - edges[edge] < time;
}
