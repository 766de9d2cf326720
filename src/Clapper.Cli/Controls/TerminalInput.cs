using System.Runtime.InteropServices;

namespace Clapper.Cli;

/// <summary>Reads keys from the terminal, under the names that the window gives them. .NET restores the terminal at exit.</summary>
internal static class TerminalInput
{
    /// <summary>Reading would stop a job that runs in the background.</summary>
    public static bool IsAvailable => !Console.IsInputRedirected && (OperatingSystem.IsWindows() || ForegroundGroupOf(0) == OwnGroup());

    public static void Connect(Terminal terminal, KeyBindings keys) => new Thread(() =>
    {
        try
        {
            while (true)
            {
                if (NameOf(Console.ReadKey(intercept: true)) is { } key && !keys.Press(key))
                {
                    keys.Help.Select(row => row.Split('\t')).ToList().ForEach(row => terminal.Say($"{row[0],-26}{row[1]}"));
                }
            }
        }
        catch (Exception error) when (error is IOException or InvalidOperationException)
        {
            // The terminal has gone.
        }
    })
    { Name = "terminal keys", IsBackground = true }.UnsafeStart();

    private static string? NameOf(ConsoleKeyInfo press)
    {
        var named = press.Key switch
        {
            ConsoleKey.Spacebar => "space",
            ConsoleKey.LeftArrow or ConsoleKey.RightArrow or ConsoleKey.UpArrow or ConsoleKey.DownArrow => $"{press.Key}"[..^"Arrow".Length].ToLowerInvariant(),
            ConsoleKey.Backspace => "bs",
            ConsoleKey.PageUp => "pgup",
            ConsoleKey.PageDown => "pgdwn",
            ConsoleKey.Enter or ConsoleKey.Escape or ConsoleKey.Tab or ConsoleKey.Home or ConsoleKey.End or (>= ConsoleKey.F1 and <= ConsoleKey.F12) => $"{press.Key}".ToLowerInvariant(),
            _ => null,
        };
        var typed = !char.IsControl(press.KeyChar) ? $"{press.KeyChar}" : press.Key is >= ConsoleKey.A and <= ConsoleKey.Z ? $"{press.Key}".ToLowerInvariant() : null;
        return (named ?? typed) is { } name ? Prefix(ConsoleModifiers.Control, "ctrl+") + Prefix(ConsoleModifiers.Alt, "alt+") + (named is null ? "" : Prefix(ConsoleModifiers.Shift, "shift+")) + name : null;

        string Prefix(ConsoleModifiers modifier, string prefix) => press.Modifiers.HasFlag(modifier) ? prefix : "";
    }

    [DllImport("libc", EntryPoint = "tcgetpgrp")]
    private static extern int ForegroundGroupOf(int descriptor);

    [DllImport("libc", EntryPoint = "getpgrp")]
    private static extern int OwnGroup();
}
