using System.CommandLine;
using System.CommandLine.Invocation;
using Bench.Cli.Commands;
using Bench.Cli.Commands.Lots;
using Bench.Cli.Commands.Nightly;
using Bench.Cli.Commands.Running;
using Bench.Cli.Commands.Studies;

namespace Bench.Cli;

/// <summary>
/// Parses the arguments, runs the command and turns each kind of failure into one message and its exit code.
/// </summary>
internal static class CommandLine
{
    // Long enough for a cancelled run to make the bench safe and save what it has.
    private static readonly TimeSpan TeardownTime = TimeSpan.FromSeconds(30);

    private static readonly OrderedDictionary<string, Func<ICommand>> InOrderOfHelp = new()
    {
        ["run"] = () => new RunCommand(),
        ["score"] = () => new ScoreCommand(),
        ["report"] = () => new ReportCommand(),
        ["serve"] = () => new ServeCommand(),
        ["verify"] = () => new VerifyCommand(),
        ["init"] = () => new InitCommand(),
        ["flash"] = () => new FlashCommand(),
        ["doctor"] = () => new DoctorCommand(),
        ["parts"] = () => new PartsCommand(),
        ["faults"] = () => new FaultsCommand(),
        ["inspect"] = () => new InspectCommand(),
        ["decode"] = () => new DecodeCommand(),
        ["pwm"] = () => new PwmCommand(),
        ["convert"] = () => new ConvertCommand(),
        ["lot"] = () => new LotCommand(),
        ["study"] = () => new StudyCommand(),
        ["fingerprint"] = () => new FingerprintCommand(),
        ["compare"] = () => new CompareCommand(),
        ["baseline"] = () => new BaselineCommand(),
        ["history"] = () => new HistoryCommand(),
        ["overview"] = () => new OverviewCommand(),
        ["waiver"] = () => new WaiverCommand(),
        ["prune"] = () => new PruneCommand(),
    };

    /// <param name="firstWord">If it names a command, the others are left out, which keeps start-up short.</param>
    public static RootCommand Define(Terminal terminal, string firstWord = "")
    {
        IEnumerable<Func<ICommand>> commands = InOrderOfHelp.TryGetValue(firstWord, out var named)
            ? [named]
            : InOrderOfHelp.Values;
        var root = new RootCommand(
            "Scores addressable LED driver chips against their datasheets.\n\nExample: ledbench run"
        );
        foreach (var make in commands)
        {
            root.Add(make().Define(terminal));
        }

        return root;
    }

    public static Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancel = default) =>
        RunAsync(args, terminal, interruptions: null, cancel);

    /// <param name="interruptions">Null where the command does not have the process to itself.</param>
    public static async Task<int> RunAsync(
        string[] args,
        Terminal terminal,
        Interruptions? interruptions,
        CancellationToken cancel
    )
    {
        string[] words = args.Length == 0 ? ["--help"] : args;

        // With response files on, a serial or a note that starts with @ would be read as a file name.
        var parsed = Define(terminal, words[0])
            .Parse(words, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (UsageMistake.In(parsed) is { } mistake)
        {
            return await AbortAsync(parsed, terminal, new Failure(mistake, ExitCode.BadInput));
        }

        // A list of commands gives each its first sentence. The rest is for its own --help.
        foreach (var listed in parsed.CommandResult.Command.Subcommands)
        {
            listed.Description = listed.Description?.Split([". ", ".\n"], StringSplitOptions.None)[0] + ".";
        }

        try
        {
            interruptions?.Watch(canBeCancelled: parsed.Action is AsynchronousCommandLineAction);
            var configuration = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TeardownTime,
            };
            var exitCode = await parsed.InvokeAsync(configuration, cancel);
            return interruptions?.Stray is { } stray ? await AbortAsync(parsed, terminal, Failure.Of(stray)) : exitCode;
        }
        catch (Exception e)
        {
            return await AbortAsync(parsed, terminal, Failure.Of(interruptions?.Stray ?? e));
        }
    }

    private static async Task<int> AbortAsync(ParseResult parsed, Terminal terminal, Failure failure)
    {
        try
        {
            if (parsed.CommandResult.Command is JobCommand job)
            {
                await job.OnAbort(parsed, failure.Message, failure.Exit);
            }
        }
        catch (Exception e)
        {
            terminal.Warn($"The job's owner could not be told: {Failure.Of(e).Message}");
        }

        terminal.Error.WriteLine($"ledbench: {failure.Message}");
        return failure.Exit;
    }
}
