using System.CommandLine;
using Bench.Reports.Folders;

namespace Bench.Cli.Commands.Nightly;

/// <summary>--results: the folder that holds runs, named baselines and the history's index.</summary>
internal sealed class ResultsOption : Option<string>
{
    public ResultsOption()
        : base("--results")
    {
        Description = "The folder that holds runs and named baselines.";
        HelpName = "DIR";
        DefaultValueFactory = _ => RunFolder.DefaultRoot;
        Validators.Add(result =>
        {
            if (string.IsNullOrWhiteSpace(result.GetValueOrDefault<string>()))
            {
                result.AddError("--results needs a folder.");
            }
        });
    }
}
