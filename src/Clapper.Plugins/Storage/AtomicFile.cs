using System.Diagnostics;

namespace Clapper.Plugins;

/// <summary>Writes files that only the user can read, so that a crash or a full disk leaves the old content whole.</summary>
internal static class AtomicFile
{
    private const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private static readonly TimeSpan s_lockWait = TimeSpan.FromSeconds(10);

    public static bool IsFileError(Exception error) => error is IOException or UnauthorizedAccessException;

    /// <returns>Null when there is no such file, or only a link to none.</returns>
    public static byte[]? ReadOrNull(string path)
    {
        try
        {
            return File.Exists(path) ? File.ReadAllBytes(path) : null;
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    public static void CreateFolder(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(path);
        }
        else if (!Directory.Exists(path))
        {
            // The mode applies to the last folder alone.
            CreateFolder(Path.GetDirectoryName(path)!);
            Directory.CreateDirectory(path, Private | UnixFileMode.UserExecute);
        }
    }

    /// <param name="durable">Whether the content must survive a power cut, which a cache's need not.</param>
    /// <param name="isLocked">Whether no other can be writing it. The temporary file then has one name, so that kills leave no more than one behind.</param>
    public static void Write(string path, Action<Stream> write, bool durable, bool isLocked = false)
    {
        // Through a link, so that a file kept among the user's dotfiles stays there.
        path = Links.Resolve(path);
        CreateFolder(Path.GetDirectoryName(path)!);
        var temporary = isLocked ? $"{path}.new.tmp" : $"{path}.{Environment.ProcessId}-{Random.Shared.Next():x}.tmp";
        File.Delete(temporary);
        try
        {
            using (var file = new FileStream(temporary, Options(FileMode.CreateNew)))
            {
                write(file);
                file.Flush(flushToDisk: durable);
            }

            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>Reads, changes and writes a file while no other thread or process does.</summary>
    /// <param name="change">Gets null for a missing file, and returns null to write nothing.</param>
    public static void Update(string path, Func<byte[]?, byte[]?> change)
    {
        // Every link to the file must lead to one lock.
        path = Links.Resolve(path);
        CreateFolder(Path.GetDirectoryName(path)!);
        using var held = Lock(path + ".lock");
        if (change(ReadOrNull(path)) is { } content)
        {
            Write(path, file => file.Write(content), durable: true, isLocked: true);
        }
    }

    // .NET can only try for a lock, not wait for it. The system frees the lock when its holder dies.
    public static FileStream Lock(string path)
    {
        const int WouldBlock = 11;
        var start = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                return new FileStream(path, Options(FileMode.OpenOrCreate));
            }
            catch (IOException error) when ((error.HResult == WouldBlock || !OperatingSystem.IsLinux()) && Stopwatch.GetElapsedTime(start) < s_lockWait)
            {
                Thread.Sleep(Random.Shared.Next(1, 8));
            }
        }
    }

    private static FileStreamOptions Options(FileMode mode)
    {
        var options = new FileStreamOptions { Mode = mode, Access = FileAccess.Write, Share = FileShare.None };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = Private;
        }

        return options;
    }
}
