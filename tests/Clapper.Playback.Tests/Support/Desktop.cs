using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Clapper.Playback.Tests.Support;

/// <summary>SDL and the display belong to the process, so the tests that use them take turns.</summary>
[CollectionDefinition(nameof(Desktop))]
public sealed class DesktopUsers : ICollectionFixture<Desktop>;

/// <summary>A private X server, on which this process's windows open.</summary>
public sealed partial class Desktop : IDisposable
{
    public const int Width = 640;
    public const int Height = 480;

    private readonly Process _server = Tool.Start("Xvfb", ["-displayfd", "1", "-screen", "0", $"{Width}x{Height}x24", "-nolisten", "tcp", "-noreset"]);

    public Desktop()
    {
        // The server prints the number that it found free once it is ready.
        var display = $":{_server.StandardOutput.ReadLine()}";
        Environment.SetEnvironmentVariable("WAYLAND_DISPLAY", null);
        Environment.SetEnvironmentVariable("DISPLAY", display);
        Assert.Equal(0, SetNativeEnvironment("DISPLAY", display, 1));
    }

    /// <summary>Runs xdotool commands on the window with this title.</summary>
    public static async Task<string> ControlAsync(string title, params string[] commands) =>
        (await Tool.RunAsync("xdotool", ["search", "--sync", "--onlyvisible", "--name", $"^{title}$", .. commands])).Output;

    /// <summary>Watches the screen until it looks as expected, and fails the test if it never does.</summary>
    internal static async Task<Screenshot> WatchAsync(Func<Screenshot, bool> expected)
    {
        using var camera = Tool.Start("ffmpeg", $"-v error -probesize 32 -f x11grab -draw_mouse 0 -framerate 20 -i {Environment.GetEnvironmentVariable("DISPLAY")} -f rawvideo -pix_fmt bgr0 -".Split(' '));
        using var patience = new CancellationTokenSource(Tool.Patience);
        var shot = new Screenshot(new byte[Width * Height * 4]);
        try
        {
            do
            {
                await camera.StandardOutput.BaseStream.ReadExactlyAsync(shot.Pixels, patience.Token);
            }
            while (!expected(shot));
            return shot;
        }
        catch (OperationCanceledException)
        {
            throw new TimeoutException($"the screen never looked as expected; its centre is {shot[Width / 2, Height / 2]}");
        }
        finally
        {
            camera.Kill();
        }
    }

    public void Dispose()
    {
        // Asked to end, the server removes its socket.
        const int Terminate = 15;
        Assert.Equal(0, Signal(_server.Id, Terminate));
        _server.WaitForExit();
        _server.Dispose();
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetNativeEnvironment(string name, string value, int overwrite);

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Signal(int process, int signal);
}

internal sealed record Screenshot(byte[] Pixels)
{
    public (int R, int G, int B) this[int x, int y] => ((y * Desktop.Width) + x) * 4 is var i ? (Pixels[i + 2], Pixels[i + 1], Pixels[i]) : default;

    /// <summary>The smallest rectangle around the pixels that match; empty if none does.</summary>
    public (int Width, int Height) Extent(Func<(int R, int G, int B), bool> matches)
    {
        var (left, top, right, bottom) = (Desktop.Width, Desktop.Height, 0, 0);
        for (var y = 0; y < Desktop.Height; y++)
        {
            for (var x = 0; x < Desktop.Width; x++)
            {
                if (matches(this[x, y]))
                {
                    (left, top, right, bottom) = (Math.Min(left, x), Math.Min(top, y), Math.Max(right, x + 1), y + 1);
                }
            }
        }

        return right == 0 ? default : (right - left, bottom - top);
    }
}
