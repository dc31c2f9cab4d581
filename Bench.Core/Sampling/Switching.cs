namespace Bench.Core.Sampling;

/// <summary>The standard's rules for moving between normal and tightened inspection.</summary>
internal static class Switching
{
    private const int Window = 5;

    /// <summary>Tightens when two of five lots in a row are rejected, and returns to normal after five accepted in a row.</summary>
    /// <param name="accepted">For each of a supplier's decided lots, oldest first, whether it was accepted.</param>
    public static Severity After(IEnumerable<bool> accepted)
    {
        var severity = Severity.Normal;
        var sinceSwitch = new List<bool>();
        foreach (var lot in accepted)
        {
            sinceSwitch.Add(lot);
            var recent = sinceSwitch.TakeLast(Window).ToList();
            if (severity == Severity.Normal ? recent.Count(ok => !ok) >= 2 : recent.Count(ok => ok) == Window)
            {
                severity = severity == Severity.Normal ? Severity.Tightened : Severity.Normal;
                sinceSwitch.Clear();
            }
        }

        return severity;
    }
}
