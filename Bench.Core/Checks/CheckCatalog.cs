namespace Bench.Core.Checks;

internal static class CheckCatalog
{
    private static readonly string[] Last = [CheckId.DataRate, CheckId.Failover];

    /// <summary>Power-on needs untouched chips, and failover may leave them on BIN, so the one is first and the other last.</summary>
    public static IReadOnlyList<ICheck> InPlayOrder { get; } =
    [
        .. typeof(ICheck).Assembly.GetTypes().Where(t => t.IsClass && !t.IsAbstract && t.IsAssignableTo(typeof(ICheck)))
            .Select(t => (ICheck)Activator.CreateInstance(t)!)
            .OrderBy(c => (Array.IndexOf(Last, c.Id), CheckId.All.ToList().IndexOf(c.Id))),
    ];
}
