using Bench.Cli.Output;
using Bench.Core;
using Bench.Instruments;

namespace Bench.Cli.Commands.Running;

/// <summary>The person at the keyboard. Prompts go to stderr, so that --json stays clean.</summary>
internal sealed class TerminalOperator(Terminal terminal, ProgressLine progress) : IOperator
{
    /// <summary>Null where no terminal is attached.</summary>
    public static TerminalOperator? At(Terminal terminal, ProgressLine progress) => terminal.Interactive ? new(terminal, progress) : null;

    public Task InstructAsync(string instruction, CancellationToken cancel) => PromptAsync($"{instruction} Then press Enter.", cancel);

    public async Task<bool> AskAsync(string question, CancellationToken cancel)
    {
        // Enter alone is no answer: a habit must not pass a strip.
        while (true)
        {
            if ((await PromptAsync($"{question} [y/n]", cancel)).Trim().ToUpperInvariant() is ("Y" or "YES" or "N" or "NO") and var answer)
            {
                return answer[0] == 'Y';
            }
        }
    }

    private async Task<string> PromptAsync(string prompt, CancellationToken cancel)
    {
        progress.Hide();
        terminal.Error.Write($"{RecordView.Printable(prompt)} ");

        // A read of the console cannot be cancelled, only left behind.
        return await Task.Run(terminal.In.ReadLine, cancel).WaitAsync(cancel)
            ?? throw new BenchException("The terminal closed while the run was waiting for its operator.");
    }
}
