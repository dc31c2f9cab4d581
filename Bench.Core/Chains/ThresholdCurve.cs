using Bench.Core.Lines;
using Bench.Core.Measuring;
using Bench.Core.Signals;

namespace Bench.Core.Chains;

/// <summary>How a chip read each high time that it was sent, and where on that curve a zero becomes a one.</summary>
internal sealed class ThresholdCurve
{
    // Fewer pulses of one high time do not show how often it reads as a one.
    private const int FewestPulses = 4;

    // Real chips waver near their threshold. A high time is settled once at most this share reads the other way.
    private const double Wavering = 0.1;

    // A high time this far above the shortest legal one is past the soft threshold of every chip measured.
    private static readonly Time WellIntoOnes = Time.FromNanoseconds(100);

    // A chip that reshapes makes a step of some 300 ns. One that only copies adds the same to every pulse, to this.
    private const double SpreadOfCopies = 40e-9;

    // A soft threshold moves DO from a third to two thirds of its step within this much of the input's high time:
    // the softest logged takes 170 ns for the whole step.
    private static readonly Time SoftestStep = Time.FromNanoseconds(60);

    // DO grows at least twice as fast as the input on a soft step, and just as fast where it only follows its input.
    private const double LeastSlopeOfStep = 1.5;

    private readonly Time resolution;
    private readonly Time surelyOne;

    /// <param name="bursts">Bursts of which some bits came out.</param>
    /// <param name="table">The part's.</param>
    public ThresholdCurve(IReadOnlyList<BurstOutcome> bursts, PartTiming table)
    {
        resolution = bursts.Count > 0 ? bursts[0].Path.Output!.Resolution : Time.Zero;
        surelyOne = table.SureOne + WellIntoOnes;
        var leastOne = LeastOne(PointsOf(bursts, Time.Zero));
        Points = PointsOf(bursts, leastOne);
    }

    /// <summary>In order of high time.</summary>
    public IReadOnlyList<Point> Points { get; }

    public bool CopiesItsInput()
    {
        var added = Points.Select(point => point.MeanOutputSeconds - point.High.Seconds).ToList();
        return added.Max() - added.Min() < SpreadOfCopies + (2 * resolution.Seconds);
    }

    /// <summary>From the last high time that is settled as a zero to the first that is settled as a one.</summary>
    public Estimate Bracket()
    {
        var cut = BestCut();
        var zeros = Points.Take(cut).Where(point => point.ShareOfOnes <= Wavering).ToList();
        var zero = zeros.LastOrDefault();
        var one = Points.Skip(cut).FirstOrDefault(point => point.ShareOfOnes >= 1 - Wavering);
        if (zero is not null && one is not null)
        {
            zero = LastFullZero(zeros);
            one = FirstFullOne(one);
        }

        if (zero is null && one is null)
        {
            return Estimate.Between(0, double.PositiveInfinity);
        }

        if (zero is null || one is null)
        {
            return Estimate.Between(
                zero?.Shortest.Seconds ?? double.NegativeInfinity,
                one?.Longest.Seconds ?? double.PositiveInfinity
            );
        }

        // A reading that goes both ways has the threshold within its own margin, so its neighbours' margins need not
        // be added.
        var between = Points.Where(point => point.High > zero.High && point.High < one.High).ToList();
        if (between.Count > 0 && between.TrueForAll(point => point.ShareOfOnes is > Wavering and < 1 - Wavering))
        {
            var low = Time.Min(zero.High, between[0].Shortest);
            var high = Time.Max(one.High, between[^1].Longest);
            return Estimate.Between(low.Seconds, high.Seconds);
        }

        // Sampling makes some pulses read short although DO has made two thirds of its step on average.
        var shortestOne = ShareOfStep(2.0 / 3);
        var firstOne = between.AsEnumerable().Reverse().TakeWhile(p => p.MeanOutput >= shortestOne).LastOrDefault(one);
        return Estimate.Between(zero.Shortest.Seconds, firstOne.Longest.Seconds);
    }

    /// <summary>
    /// Near a soft threshold DO is neither a zero nor a one, and the threshold is half way up that step. So a zero is
    /// settled only while DO has made under a third of it.
    /// </summary>
    private Point LastFullZero(List<Point> zeros)
    {
        var last = zeros[^1];
        var belowStep = zeros.FindLast(point => point.High <= last.High - SoftestStep) ?? zeros[0];
        var isOnStep = last.MeanOutput - belowStep.MeanOutput > (last.High - belowStep.High) * LeastSlopeOfStep;
        if (!isOnStep)
        {
            return last;
        }

        var longestZero = ShareOfStep(1.0 / 3);
        return zeros.FindLast(point => point.High > belowStep.High && point.MeanOutput <= longestZero) ?? belowStep;
    }

    /// <summary>Likewise, a one is settled only once DO has made two thirds of the step.</summary>
    private Point FirstFullOne(Point one)
    {
        var shortestOne = ShareOfStep(2.0 / 3);
        var onStep = Points.Where(point => point.High >= one.High && point.High <= one.High + SoftestStep);
        return onStep.FirstOrDefault(point => point.MeanOutput >= shortestOne) ?? one;
    }

    /// <summary>The high time on DO that lies this share of the way from the chip's own zero to its own one.</summary>
    private Time ShareOfStep(double share)
    {
        var ownZero = Points[0].MeanOutput;
        var longOne = Points.FirstOrDefault(point => point.High >= surelyOne) ?? Points[^1];

        // A chip that misreads long ones shows its own one only for shorter pulses.
        var ownOne = longOne.ShareOfOnes > Wavering ? longOne.MeanOutput : Points.Max(point => point.MeanOutput);
        return ownZero + ((ownOne - ownZero) * share);
    }

    private static List<Point> PointsOf(IReadOnlyList<BurstOutcome> bursts, Time leastOne)
    {
        var reading = new BitReading();
        foreach (var burst in bursts)
        {
            reading.Add(burst.Path.Input, burst.Path.Output!, burst.Path.Pairing, burst.Due, leastOne);
        }

        var points = reading.Curve.Select(point => new Point(point.High, point.Tally));
        return [.. points.Where(point => point.Tally.Pulses >= FewestPulses)];
    }

    /// <summary>
    /// Some chips stretch a zero on DO along with its input, so only a pulse nearly as long as their own one counts as
    /// one. Zero where no input was long enough to show their own.
    /// </summary>
    private Time LeastOne(List<Point> points)
    {
        if (points.Find(point => point.High >= surelyOne) is not { } one)
        {
            return Time.Zero;
        }

        var thirdOfStep = (one.MeanOutput - points[0].MeanOutput) / 3;
        return one.MeanOutput - Time.Max(thirdOfStep, resolution * 2);
    }

    /// <summary>
    /// How many points lie below the cut that leaves the fewest on its wrong side, so that a fault elsewhere on the
    /// curve does not move it.
    /// </summary>
    private int BestCut()
    {
        double OnWrongSide(int cut) =>
            Points.Take(cut).Sum(point => point.ShareOfOnes) + Points.Skip(cut).Sum(point => 1 - point.ShareOfOnes);

        return Enumerable.Range(0, Points.Count + 1).MinBy(OnWrongSide);
    }

    /// <summary>The pulses of one high time on the input.</summary>
    internal sealed record Point(Time High, BitReading.Tally Tally)
    {
        /// <summary>The least that the chip may have seen of them.</summary>
        public Time Shortest => High - Tally.Margin;

        public Time Longest => High + Tally.Margin;

        public double ShareOfOnes => (double)Tally.Ones / Tally.Pulses;

        public Time MeanOutput => Tally.OutputHigh / Tally.Pulses;

        public double MeanOutputSeconds => Tally.OutputHigh.Seconds / Tally.Pulses;
    }
}
