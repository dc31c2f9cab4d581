using Bench.Core;
using Bench.Core.Signals;
using Bench.Instruments.Captures.Sessions;
using Bench.Instruments.Captures.Vcd;

namespace Bench.Instruments.Captures;

/// <summary>Reads a capture in any format that it knows. The format is found by content, never by the file's extension.</summary>
internal static class CaptureFile
{
    /// <param name="path">A file, or the folder of a Saleae binary export.</param>
    /// <param name="sampleRate">Hertz, for a file that states none.</param>
    public static Capture Read(string path, double? sampleRate = null)
    {
        if (sampleRate is { } rate && !CaptureLimits.IsSampleRate(rate))
        {
            throw new InputException("A sample rate must be above zero and at most 1 THz.");
        }

        try
        {
            var capture = ReadFile(path, sampleRate);
            return capture.Channels.Count > 0 ? capture : throw InputException.In(path, null, "it holds no logic or analog channel.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw InputException.In(path, null, e is FileNotFoundException or DirectoryNotFoundException ? "there is no such file." : e.Message, e);
        }
        catch (OutOfMemoryException e)
        {
            throw InputException.In(path, null, "it does not fit in memory. Save a smaller part of it.", e);
        }
    }

    /// <summary>Opens a file that its instrument's software may still hold open.</summary>
    public static FileStream Open(string path)
    {
        var file = path.Length > 0 && !path.Contains('\0')
            ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
            : throw new InputException("The capture's path is empty or not a path.");
        if (!file.CanSeek)
        {
            file.Dispose();
            throw InputException.In(path, null, "it is a pipe or a device. Save the capture to a file first.");
        }

        return file;
    }

    private static Capture ReadFile(string path, double? sampleRate)
    {
        Span<byte> start = stackalloc byte[16];
        using (var file = Open(path))
        {
            start = start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        }

        return start is [(byte)'P', (byte)'K', < 9, < 9, ..] ? ReadArchive(path, sampleRate) : VcdReader.Read(path, sampleRate);
    }

    private static Capture ReadArchive(string path, double? sampleRate)
    {
        using var archive = new SessionArchive(path);
        return archive.Has("metadata") ? SigrokReader.Read(archive, sampleRate) : DsViewReader.Read(archive, sampleRate);
    }
}
