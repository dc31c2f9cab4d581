using Bench.Core.Checking;
using Bench.Core.Lines;
using Bench.Core.Patterns;
using Bench.Core.Records;
using Bench.Core.Scoring;
using Bench.Tests.Core.Lines;
using static Bench.Tests.Core.Lines.Sketch;

namespace Bench.Tests.Core.Scoring;

internal sealed class TakeSieveTests
{
    private const string Data = "1011001010110010";
    private const string OneFlipped = "1011001000110010";

    /// <summary>A timing round and twenty random ones, of which some go wrong.</summary>
    private static (int Kept, RunRecord Record) Sifted(Func<int, (string Bits, double Delay)> forwarded)
    {
        var setup = new Sketch().Setup;
        Take TakeOf(string round, (string Bits, double Delay) output)
        {
            var sketch = new Sketch()
                .Bits("U1.DIN", 400, Pixel + Data)
                .Bits("U1.DO", 400 + output.Delay, Kept + output.Bits);
            var probed = Takes.Of(sketch.Capture(), setup)[0].ProbedChannels;
            return new Take(sketch.Capture(), probed, new JournalEntry(new Round(round, [])));
        }

        var random = Enumerable.Range(1, 20).Select(round => TakeOf($"random-{round}", forwarded(round)));
        var takes = random.Prepend(TakeOf(Take.TimingRound, (Data, 0.2))).Select(new TakeSieve(setup).Sift).ToList();
        return (takes.Count(take => take.Tallies is null), Scorer.Score(new Evidence(setup, takes)));
    }

    [Test]
    public void Takes_that_show_nothing_new_are_let_go_and_their_bits_still_count()
    {
        var (kept, record) = Sifted(_ => (Data, 0.2));

        Assert.That((kept, record.Verdict), Is.EqualTo((4, RunVerdict.Pass)));
        Assert.That(record.Row("U1", "forwarding").Samples, Is.EqualTo(21 * Data.Length));
    }

    [Test]
    public void Every_late_error_is_counted_and_listed_although_only_the_first_take_with_one_is_kept()
    {
        var (kept, record) = Sifted(round => (round >= 15 ? OneFlipped : Data, 0.2));

        var row = record.Row("U1", "forwarding");
        Assert.That((kept, row.Verdict, row.Value, row.WrongBits!.Count), Is.EqualTo((5, Verdict.Fail, (double?)6, 6)));
    }

    [Test]
    public void One_late_take_with_a_slow_pulse_fails_the_delay() =>
        Assert.That(
            Sifted(round => (Data, round == 19 ? 0.4 : 0.2)).Record.Failures(),
            Is.EqualTo(new[] { "U1 delay" })
        );
}
