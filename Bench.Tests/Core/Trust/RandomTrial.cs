using System.Globalization;
using Bench.Core.Records;

namespace Bench.Tests.Core.Trust;

/// <summary>Scores the benches of consecutive seeds.</summary>
internal sealed record RandomTrial(bool IsRun, Imperfect Imperfect)
{
    /// <summary>Where the fixture of each bench that was misjudged is kept. Null keeps none.</summary>
    public string? ReplayFolder { get; init; }

    /// <summary>The kinds of fault to keep to. With none, all kinds are drawn, and benches with no fault.</summary>
    public string[] Faults { get; init; } = [];

    /// <summary>Told of each row that was wrong or weak, as it is found.</summary>
    public Action<string> Report { get; init; } = TestContext.Out.WriteLine;

    /// <summary>
    /// Goes through the seeds until they run out, or the benches have had this many chips. Every third export is of a
    /// still picture.
    /// </summary>
    public Scoreboard Try(IEnumerable<int> seeds, int mostChips = int.MaxValue)
    {
        var board = new Scoreboard(IsRun);
        var chips = 0;
        foreach (var seed in seeds.TakeWhile(_ => chips < mostChips))
        {
            using var bench = RandomBench.Draw(seed, Imperfect, Faults);
            var findings = Score(bench, board, isStill: seed % 3 == 0);
            findings.ForEach(Report);
            if (findings.Count > 0 && ReplayFolder is not null)
            {
                var name = string.Create(CultureInfo.InvariantCulture, $"{Imperfect}-{seed}.toml").ToLowerInvariant();
                var path = Path.Combine(Directory.CreateDirectory(ReplayFolder).FullName, name);
                File.WriteAllText(path, bench.FixtureText);
                Report(IsRun ? $"    ledbench run --fixture {path}" : $"    the bench is {path}");
            }

            chips += bench.Units;
        }

        Report(board.ToString());
        return board;
    }

    private List<string> Score(KnownBench bench, Scoreboard board, bool isStill)
    {
        var wrongBefore = board.Wrong.Count;
        var weakBefore = board.Weak.Count;
        try
        {
            RunRecord record = IsRun ? bench.Run() : bench.Export(isStill);
            board.Add(bench, record);
        }
        catch (Exception crash)
        {
            board.Wrong.Add($"crash, {bench.Name}: {crash}");
        }

        return [.. board.Wrong.Skip(wrongBefore), .. board.Weak.Skip(weakBefore)];
    }
}
