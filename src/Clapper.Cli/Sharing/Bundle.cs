using System.IO.Compression;
using System.IO.Hashing;
using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>The files of a folder or a zip that are to be shared. Making one checks every name and size, and writes nothing.</summary>
internal sealed class Bundle : IDisposable
{
    private const long MaxBytes = 256 << 20;
    private const int MaxFiles = 10_000;
    private const int MaxDepth = 32;
    private const string PackComment = "A packed Clapper enhancer";

    // A zip has a file's Unix mode in the upper half of its attributes.
    private const int ModeShift = 16;
    private const int TypeBits = 0xF000;
    private const int PlainType = 0x8000;
    private const int FolderType = 0x4000;
    private const int ExecutableMode = 0b111_101_101;
    private const int PlainMode = 0b110_100_100;

    private readonly string _source;
    private readonly ZipArchive? _archive;
    private readonly SortedDictionary<string, Entry> _files = new(StringComparer.Ordinal);
    private long _bytes;

    /// <exception cref="CommandException">It is no folder or zip, is past a limit, or has a path that leaves it.</exception>
    public Bundle(string source)
    {
        _source = source;
        if (Directory.Exists(source))
        {
            AddFolder(Links.Resolve(source), "", Links.Resolve(source));
            return;
        }

        try
        {
            _archive = (File.Exists(source) ? new FileInfo(Links.Resolve(source)).Length : throw new CommandException($"there is no folder or file '{source}'")) switch
            {
                0 => throw Refusal("it is empty"),
                > MaxBytes => throw TooLarge(),
                _ => ZipFile.OpenRead(source),
            };
            _archive.Entries.ToList().ForEach(AddEntry);
        }
        catch (InvalidDataException error)
        {
            throw Refusal($"it is not a zip, or is damaged: {error.Message}");
        }
    }

    /// <summary>With slashes between their parts.</summary>
    public IReadOnlyCollection<string> Names => _files.Keys;

    public void Dispose() => _archive?.Dispose();

    /// <summary>The same files always give the same bytes.</summary>
    /// <param name="top">The folder that holds all else.</param>
    public void WriteZip(Stream output, string top)
    {
        using var zip = new ZipArchive(output, ZipArchiveMode.Create, leaveOpen: true) { Comment = PackComment };
        foreach (var (name, file) in _files)
        {
            var entry = zip.CreateEntry($"{top}/{name}");
            entry.LastWriteTime = new DateTime(2000, 1, 1);
            entry.ExternalAttributes = (PlainType | file.Mode) << ModeShift;
            using var content = entry.Open();
            Copy(name, file, content);
        }
    }

    /// <param name="folder">A new one, which therefore holds no link that a path could follow.</param>
    /// <exception cref="CommandException">A file is damaged.</exception>
    public void Unpack(string folder)
    {
        foreach (var (name, file) in _files)
        {
            var path = Path.Join(folder, name);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using var output = new FileStream(path, FileMode.CreateNew);
            Copy(name, file, output);
            output.Flush(flushToDisk: true);
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(path, (UnixFileMode)file.Mode);
            }
        }
    }

    private static bool IsLeftOut(string name) => Litter.IsLitter(name) || EditorFiles.Includes(name);

    // A zip ends with its comment.
    private static bool IsEarlierPack(string path)
    {
        if (!path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase) || new FileInfo(path).Length < PackComment.Length)
        {
            return false;
        }

        using var file = File.OpenRead(path);
        file.Seek(-PackComment.Length, SeekOrigin.End);
        return new StreamReader(file).ReadToEnd() == PackComment;
    }

    private static int ModeOf(int given) => (given & (int)UnixFileMode.UserExecute) != 0 ? ExecutableMode : PlainMode;

    private CommandException Refusal(string cause) => new($"{_source}: {cause}");

    private CommandException TooLarge() => Refusal($"it is too large: its files are past the size limit of {Sizes.Format(MaxBytes)}");

    private void Add(string name, Entry file)
    {
        _bytes += file.Length is < 0 or > MaxBytes || _bytes + file.Length > MaxBytes ? throw TooLarge() : file.Length;
        if (_files.Count == MaxFiles || !_files.TryAdd(name, file))
        {
            throw Refusal(_files.Count == MaxFiles ? $"it is past the limit of {MaxFiles:N0} files" : $"it has '{name}' twice");
        }
    }

    private void AddEntry(ZipArchiveEntry entry)
    {
        // Windows' archivers part names with backslashes.
        var (name, mode) = (entry.FullName.Replace('\\', '/'), entry.ExternalAttributes >>> ModeShift);
        string[] parts = [.. name.Split('/').Where(part => part is not ("" or "."))];
        if (name is ['/', ..] or [_, ':', ..] || parts.Contains("..") || name.Contains('\0'))
        {
            throw Refusal($"the path '{entry.FullName}' leaves the folder, and nothing may be written outside it");
        }

        if ((mode & TypeBits) is not (0 or PlainType or FolderType))
        {
            throw Refusal($"'{entry.FullName}' is a symbolic link or a device, which could lead outside the folder");
        }

        if (!name.EndsWith('/') && parts.Length > 0 && !parts.Any(IsLeftOut))
        {
            Add(string.Join('/', parts), entry.IsEncrypted ? throw Refusal("it is encrypted") : new(entry.Open, entry.Length, ModeOf(mode), entry.Crc32));
        }
    }

    private void AddFolder(string folder, string prefix, string root)
    {
        foreach (var path in Directory.EnumerateFileSystemEntries(folder).Where(path => !IsLeftOut(Path.GetFileName(path))))
        {
            var (name, real) = (prefix + Path.GetFileName(path), Links.Resolve(path));
            if (!Links.IsInside(real, root) || Links.IsInside(folder + "/", real) || name.Count('/') > MaxDepth)
            {
                throw Refusal($"'{name}' is a symbolic link that leads outside the folder, or round in a circle; put a copy in its place");
            }

            if (Directory.Exists(real))
            {
                AddFolder(real, name + "/", root);
            }
            else if (!IsEarlierPack(real))
            {
                Add(name, new(() => File.OpenRead(real), new FileInfo(real).Length, OperatingSystem.IsWindows() ? PlainMode : ModeOf((int)File.GetUnixFileMode(real)), null));
            }
        }
    }

    /// <summary>Reads no more than was declared, so a zip that lies about its sizes gets nowhere. A pipe measures zero, and is never opened.</summary>
    private void Copy(string name, Entry file, Stream output)
    {
        var (checksum, buffer) = (new Crc32(), new byte[Math.Min(file.Length, 64 << 10)]);
        try
        {
            using var input = file.Length == 0 ? Stream.Null : file.Open();
            for (var left = file.Length; left > 0; left -= buffer.Length)
            {
                var piece = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
                input.ReadExactly(piece);
                checksum.Append(piece);
                output.Write(piece);
            }

            _ = (file.Checksum ?? checksum.GetCurrentHashAsUInt32()) == checksum.GetCurrentHashAsUInt32() ? 0 : throw new InvalidDataException("its size or checksum is wrong");
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            throw Refusal($"'{name}' is damaged: {error.Message}");
        }
    }

    private sealed record Entry(Func<Stream> Open, long Length, int Mode, uint? Checksum);
}
