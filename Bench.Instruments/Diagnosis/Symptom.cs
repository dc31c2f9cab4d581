namespace Bench.Instruments.Diagnosis;

/// <summary>One thing that the doctor looked at.</summary>
/// <param name="Subject">An instrument's role, "power", or a channel with its pin.</param>
/// <param name="Healthy">It needs no change.</param>
/// <param name="Message">What was found and, if it is not healthy, what to change.</param>
internal sealed record Symptom(string Subject, bool Healthy, string Message);
