using System.Runtime.CompilerServices;
using Bench.Core.Signals;

namespace Bench.Core.Lines;

/// <summary>Ties each pulse of an input to the pulse that it caused on an output, by time alone.</summary>
internal sealed class Pairing
{
    public const int None = -1;

    private readonly int[] partners;
    private readonly List<int> unpaired = [];

    /// <param name="output">Null where it is not probed. Then no pulse has a partner.</param>
    /// <param name="chips">How many are said to lie between the two lines.</param>
    /// <param name="knownLag">From a take that shows it better.</param>
    public Pairing(ProbedLine input, ProbedLine? output, int chips, Time? knownLag = null)
    {
        partners = new int[input.Line.Count];
        Array.Fill(partners, None);
        if (output is null)
        {
            return;
        }

        if ((knownLag ?? LagSearch.Between(input, output, chips)) is not { } lag)
        {
            unpaired.AddRange(Enumerable.Range(0, output.Line.Count));
            return;
        }

        Lag = lag;
        Pair(input, output);
    }

    /// <summary>The usual time from an input pulse to its partner, to about a sample.</summary>
    public Time Lag { get; }

    /// <summary>The output's pulses that no input pulse explains, in order.</summary>
    public IReadOnlyList<int> Unpaired => unpaired;

    /// <summary>The output pulse for an input pulse, or <see cref="None"/>.</summary>
    public int this[int pulse] => partners[pulse];

    /// <summary>The input's first pulse from <paramref name="pulse"/> on that has a partner, or its count.</summary>
    public int NextPaired(int pulse)
    {
        var offset = partners.AsSpan(pulse).IndexOfAnyExcept(None);
        return offset >= 0 ? pulse + offset : partners.Length;
    }

    /// <summary>
    /// Walks along both lines at once. A partner is the first pulse within reach of where one is due.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pair(ProbedLine input, ProbedLine output)
    {
        var causes = input.Line;
        var effects = output.Line;
        var reach = LagSearch.Reach;
        var next = 0;
        var nextRise = causes.Count > 0 ? causes.Rise(0) : default;
        for (var pulse = 0; pulse < causes.Count && next < effects.Count; pulse++)
        {
            var rise = nextRise;
            var due = rise + Lag;
            while (next < effects.Count && (effects.Rise(next) < due - reach || output.IsSpike(next)))
            {
                unpaired.Add(next++);
            }

            // In a fast burst, a late pulse belongs to the next bit as soon as it is nearer to that one.
            nextRise = pulse + 1 < causes.Count ? causes.Rise(pulse + 1) : rise + (reach * 2);
            var halfCell = (nextRise - rise) / 2;
            if (next < effects.Count && effects.Rise(next) <= due + Time.Min(reach, halfCell))
            {
                partners[pulse] = next++;
            }
        }

        unpaired.AddRange(Enumerable.Range(next, effects.Count - next));
    }
}
