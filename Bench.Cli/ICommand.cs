using System.CommandLine;

namespace Bench.Cli;

/// <summary>One ledbench command. Its description ends in an example.</summary>
internal interface ICommand
{
    Command Define(Terminal terminal);
}
