using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Clapper.Playback.Interop;

/// <summary>
/// Loads a library's dependencies one at a time, leaves first. FFmpeg has over a hundred. Loaded in one call, each symbol is
/// searched for in them all, and the loader's lock stalls every thread that starts, or makes its first call to any C function.
/// </summary>
internal static unsafe class SharedObjects
{
    // From the ELF specification, for 64-bit files.
    private const int LoadSegment = 1;
    private const int DynamicSegment = 2;
    private const int Needed = 1;
    private const int StringTable = 5;
    private const int OldSearchPath = 15;
    private const int SearchPath = 29;
    private const int SegmentBytes = 56;
    private const int EntryBytes = 16;

    /// <param name="beside">A loaded library of the same folder.</param>
    /// <param name="export">Any function of that one.</param>
    public static bool TryLoad(string name, nint beside, string export)
    {
        var place = stackalloc nint[4];
        if (OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "dladdr", out var describe)
            && ((delegate* unmanaged[Cdecl]<nint, nint*, int>)describe)(NativeLibrary.GetExport(beside, export), place) != 0)
        {
            Load(name, Path.GetDirectoryName(Marshal.PtrToStringUTF8(place[0]))!, []);
        }

        return NativeLibrary.TryLoad(name, out _);
    }

    // Only the order is ours. Each is asked for by its name, so the system finds the file that it would have found anyway.
    private static void Load(string name, string folder, HashSet<string> seen)
    {
        if (seen.Add(name) && Path.Join(folder, name) is var path && File.Exists(path))
        {
            DependenciesOf(path).ForEach(needed => Load(needed, folder, seen));
            NativeLibrary.TryLoad(name, out _);
        }
    }

    /// <returns>None for a file that cannot be understood, or that has a search path of its own.</returns>
    private static List<string> DependenciesOf(string path)
    {
        try
        {
            using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            var header = Read(file, 0, 64);
            var segments = Read(file, Number(header, 32), SegmentBytes * BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(56)));
            var (dynamic, strings, names) = (Array.Empty<byte>(), 0L, new List<long>());
            for (var at = 0; at < segments.Length; at += SegmentBytes)
            {
                dynamic = (int)Number(segments, at) == DynamicSegment ? Read(file, Number(segments, at + 8), (ushort)Number(segments, at + 32)) : dynamic;
            }

            for (var at = 0; at < dynamic.Length; at += EntryBytes)
            {
                switch (Number(dynamic, at))
                {
                    case Needed:
                        names.Add(Number(dynamic, at + 8));
                        break;
                    case StringTable:
                        strings = OffsetOf(Number(dynamic, at + 8), segments);
                        break;
                    case OldSearchPath or SearchPath:
                        return [];
                }
            }

            return names.ConvertAll(name => System.Text.Encoding.UTF8.GetString(Read(file, strings + name, 128)).Split('\0', 2)[0]);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return [];
        }
    }

    private static long OffsetOf(long address, byte[] segments)
    {
        for (var at = 0; at < segments.Length; at += SegmentBytes)
        {
            if ((int)Number(segments, at) == LoadSegment && (ulong)(address - Number(segments, at + 16)) < (ulong)Number(segments, at + 32))
            {
                return address - Number(segments, at + 16) + Number(segments, at + 8);
            }
        }

        throw new IOException("an address lies in no segment");
    }

    private static long Number(byte[] bytes, int at) => BinaryPrimitives.ReadInt64LittleEndian(bytes.AsSpan(at));

    private static byte[] Read(SafeFileHandle file, long offset, int length)
    {
        var bytes = new byte[length];
        RandomAccess.Read(file, bytes, offset);
        return bytes;
    }
}
