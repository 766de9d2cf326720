using System.Runtime.InteropServices;

namespace Clapper.Worker;

/// <summary>
/// Makes the kernel kill this process, and all that the script has started, when the player's end of the standard
/// input closes. No code of ours has to run for that, so it works however stuck the script is.
/// </summary>
internal static class Lifeline
{
    private const int DuplicateCloseOnExec = 1030;
    private const int SetDescriptorFlags = 2;
    private const int SetStatusFlags = 4;
    private const int SetOwner = 8;
    private const int SetSignal = 10;
    private const int CloseOnExec = 1;
    private const int SignalOnInput = 0x2000;
    private const int SigKill = 9;

    /// <remarks>Elsewhere than on Linux the worker ends when its protocol pipe closes.</remarks>
    public static void Hold(params int[] protocolPipes)
    {
        if (!OperatingSystem.IsLinux())
        {
            return;
        }

        // A session of its own also keeps the terminal's Ctrl+C for the player, which then stops its workers in order.
        _ = CreateSession();
        var lifeline = Control(0, DuplicateCloseOnExec, 3);
        _ = Control(lifeline, SetOwner, -Environment.ProcessId);
        _ = Control(lifeline, SetSignal, SigKill);
        _ = Control(lifeline, SetStatusFlags, SignalOnInput);
        Array.ForEach(protocolPipes, pipe => _ = Control(pipe, SetDescriptorFlags, CloseOnExec));

        // A script that reads its input finds the end at once.
        using var nothing = File.OpenHandle("/dev/null");
        _ = Duplicate((int)nothing.DangerousGetHandle(), 0);
    }

    [DllImport("libc", EntryPoint = "setsid")]
    private static extern int CreateSession();

    [DllImport("libc", EntryPoint = "fcntl")]
    private static extern int Control(int descriptor, int command, int argument);

    [DllImport("libc", EntryPoint = "dup2")]
    private static extern int Duplicate(int from, int to);
}
