using System.Runtime.InteropServices;
using System.Text;

namespace Clapper.Plugins;

/// <summary>Reads a small file in three system calls, where .NET's way takes eight. It counts when there are a thousand.</summary>
internal static class SmallFile
{
    // Opening a pipe must not wait for a writer, nor a terminal become ours.
    private const int NoControllingTerminal = 0x100;
    private const int NonBlocking = 0x800;
    private const int CloseOnExec = 0x80000;

    /// <returns>False if the file does not fit, cannot be read so, or this is not Linux. The usual way then tells why.</returns>
    public static bool TryRead(string path, Span<byte> buffer, out int length)
    {
        length = -1;
        if (OperatingSystem.IsLinux() && Open(ref Encoding.UTF8.GetBytes(path + '\0')[0], NoControllingTerminal | NonBlocking | CloseOnExec) is >= 0 and var file)
        {
            // Reading at an offset fails on a pipe or a terminal, and so takes none of its input.
            length = (int)ReadAt(file, ref buffer[0], buffer.Length, 0);
            _ = Close(file);
        }

        return length >= 0 && length < buffer.Length;
    }

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(ref byte path, int flags);

    [DllImport("libc", EntryPoint = "pread")]
    private static extern nint ReadAt(int file, ref byte buffer, nint size, nint offset);

    [DllImport("libc", EntryPoint = "close")]
    private static extern int Close(int file);
}
