namespace Bench.Reports.Wording;

/// <summary>A simulated result says so wherever it appears.</summary>
internal static class SimulatedText
{
    /// <summary>"PASS (simulated)".</summary>
    public static string MarkedIf(this string text, bool simulated) => simulated ? $"{text} (simulated)" : text;
}
