using Bench.Core;
using Bench.Workflows.Baselines;

namespace Bench.Workflows.History;

/// <summary>
/// The runs that are named baselines, wherever their results folder lies: the folder that was given to be pruned may
/// be one above it, or one below.
/// </summary>
internal static class ProtectedRuns
{
    /// <exception cref="InputException">A baseline is damaged, so nobody knows which run it needs.</exception>
    public static HashSet<string> Around(string root)
    {
        var ids = new NamedBaselines(root).All.Select(baseline => baseline.Record.Id).ToHashSet();
        foreach (var folder in Above(root).Concat(RecordFile.FoldersUnder(root)))
        {
            ids.UnionWith(new NamedBaselines(folder).OurFiles().Select(file => NamedBaselines.Read(file).Record.Id));
        }

        return ids;
    }

    private static IEnumerable<string> Above(string root)
    {
        for (var folder = new DirectoryInfo(root).Parent; folder is not null; folder = folder.Parent)
        {
            yield return folder.FullName;
        }
    }
}
