using System.Text;
using Bench.Core;
using Bench.Core.Storage;
using Bench.Instruments.Ports;

namespace Bench.Instruments.Running;

/// <summary>
/// Keeps two runs off one instrument, even through two fixture files. The operating system holds the lock on an open
/// file, so a run that is killed leaves nothing to clean up.
/// </summary>
internal sealed class FixtureLock : IDisposable
{
    private readonly List<FileStream> held = [];

    private FixtureLock() { }

    /// <summary>Takes all of these ports, addresses and devices, or none.</summary>
    public static FixtureLock Take(params IEnumerable<string> resources)
    {
        var taken = new FixtureLock();
        try
        {
            foreach (var resource in resources)
            {
                taken.held.Add(Hold(resource));
            }

            return taken;
        }
        catch
        {
            taken.Dispose();
            throw;
        }
    }

    public void Dispose() => held.ForEach(file => file.Dispose());

    private static FileStream Hold(string resource)
    {
        var hash = Checksums.Sha256(Encoding.UTF8.GetBytes(TrueNameOf(resource)));
        var path = Path.Combine(Path.GetTempPath(), $"ledbench-{hash[..16]}.lock");
        try
        {
            // Another user may have made the file, and then it can only be opened as it is, for reading.
            var mode = File.Exists(path) ? FileMode.Open : FileMode.OpenOrCreate;
            return new FileStream(path, mode, FileAccess.Read, FileShare.None);
        }
        catch (IOException e) when (File.Exists(path))
        {
            throw new BenchException(
                $"The fixture is in use: another run has {resource}. Wait for that run to end, or stop it.",
                e
            );
        }
    }

    /// <summary>/dev/serial/by-id/... and /dev/ttyUSB0 are one port, and so are com3 and COM3.</summary>
    private static string TrueNameOf(string resource)
    {
        if (!File.Exists(resource))
        {
            return PortName.Plain(resource);
        }

        return File.ResolveLinkTarget(resource, returnFinalTarget: true)?.FullName ?? Path.GetFullPath(resource);
    }
}
