namespace Bench.Instruments;

/// <summary>The person at the bench.</summary>
internal interface IOperator
{
    /// <summary>Says what to do, and returns when it is done.</summary>
    Task InstructAsync(string instruction, CancellationToken cancel);

    Task<bool> AskAsync(string question, CancellationToken cancel);
}
