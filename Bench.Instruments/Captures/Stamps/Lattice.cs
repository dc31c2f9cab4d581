using Bench.Core.Signals;

namespace Bench.Instruments.Captures.Stamps;

/// <summary>The moments <paramref name="Origin"/> + k × <paramref name="Period"/>, in picoseconds.</summary>
internal readonly record struct Lattice(long Origin, double Period)
{
    /// <summary>The longest step that divides <paramref name="step"/> and reaches every time from <paramref name="origin"/>.</summary>
    public static Time CommonStep(IEnumerable<EdgeList> lists, Time origin, Time step = default, long finest = 1)
    {
        var common = step.Picoseconds;
        foreach (var times in lists)
        {
            for (var i = 0; i < times.Count && common != finest; i++)
            {
                var other = Math.Abs((times[i] - origin).Picoseconds);
                while (other != 0 && (common == 0 || (other %= common) != 0))
                {
                    (common, other) = (other, common);
                }
            }
        }

        return new Time(common);
    }

    /// <summary>The lattice of this period from which every stamp could have been rounded, or null. One through zero is preferred.</summary>
    public static Lattice? Through(IReadOnlyList<EdgeList> lists, double period, StampPrecision precision)
    {
        return Fit(0) ?? Fit(lists.Where(times => times.Count > 0).Select(times => times[0]).MinBy(time => time.Abs()).Picoseconds);

        Lattice? Fit(long origin)
        {
            var lattice = new Lattice(origin, period);
            double early = double.NegativeInfinity, late = double.PositiveInfinity;
            foreach (var times in lists)
            {
                for (var i = 0; i < times.Count; i++)
                {
                    var reach = (precision.StepAt(times[i]) / 2.0) + 1;
                    var off = (times[i] - lattice.Nearest(times[i])).Picoseconds;
                    if (2 * reach < period && (early = Math.Max(early, off - reach)) > (late = Math.Min(late, off + reach)))
                    {
                        return null;
                    }
                }
            }

            return early <= 0 && late >= 0 ? lattice : lattice with { Origin = origin + (long)Math.Round((early + late) / 2) };
        }
    }

    public Time Nearest(Time time) => new(Origin + (long)Math.Round(Math.Round((time.Picoseconds - Origin) / Period) * Period));
}
