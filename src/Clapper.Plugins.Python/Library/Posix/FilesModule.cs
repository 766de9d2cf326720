using System.Runtime.InteropServices;
using IronPython.Runtime;
using IronPython.Runtime.Operations;

namespace Clapper.Plugins.Python;

/// <summary>The <c>_iron_files</c> module. Each call gives <c>errno</c>, or 0 for success.</summary>
/// <remarks>
/// IronPython's <c>posix</c> goes through .NET and so is not POSIX: its <c>mkdir</c> makes parents and ignores the mode,
/// its <c>lstat</c> follows links, and its errors have the wrong numbers.
/// </remarks>
public static class FilesModule
{
    private const int LongestPath = 4096;

    public static int Access(Bytes path, int mode) => Errno(access(Terminated(path), mode));

    public static int ChangeMode(Bytes path, int mode) => Errno(chmod(Terminated(path), mode));

    public static int ChangeFolder(Bytes path) => Errno(chdir(Terminated(path)));

    public static int MakeFolder(Bytes path, int mode) => Errno(mkdir(Terminated(path), mode));

    public static int RemoveFolder(Bytes path) => Errno(rmdir(Terminated(path)));

    public static int Unlink(Bytes path) => Errno(unlink(Terminated(path)));

    public static int Rename(Bytes source, Bytes target) => Errno(rename(Terminated(source), Terminated(target)));

    public static int Link(Bytes source, Bytes target) => Errno(symlink(Terminated(source), Terminated(target)));

    /// <summary>What a symbolic link holds, or else <c>errno</c>.</summary>
    public static object ReadLink(Bytes path)
    {
        var target = new byte[LongestPath];
        var length = (int)readlink(Terminated(path), target, target.Length);
        return length < 0 ? Errno(length) : new Bytes(target[..length]);
    }

    public static string Describe(int errno) => Marshal.GetPInvokeErrorMessage(errno);

    private static int Errno(int result) => result < 0 ? Marshal.GetLastPInvokeError() : 0;

    private static byte[] Terminated(Bytes path) => path.Contains<byte>(0) ? throw PythonOps.ValueError("embedded null byte") : [.. path, 0];

    [DllImport("libc", SetLastError = true)]
    private static extern int access(byte[] path, int mode);

    [DllImport("libc", SetLastError = true)]
    private static extern int chmod(byte[] path, int mode);

    [DllImport("libc", SetLastError = true)]
    private static extern int chdir(byte[] path);

    [DllImport("libc", SetLastError = true)]
    private static extern int mkdir(byte[] path, int mode);

    [DllImport("libc", SetLastError = true)]
    private static extern int rmdir(byte[] path);

    [DllImport("libc", SetLastError = true)]
    private static extern int unlink(byte[] path);

    [DllImport("libc", SetLastError = true)]
    private static extern int rename(byte[] source, byte[] target);

    [DllImport("libc", SetLastError = true)]
    private static extern int symlink(byte[] source, byte[] target);

    [DllImport("libc", SetLastError = true)]
    private static extern nint readlink(byte[] path, [Out] byte[] target, nint size);
}
