using SDL;
using static SDL.SDL3;

namespace Clapper.Window;

/// <summary>
/// The one thread that calls SDL, whose video state and event queue belong to the whole process. It serves every
/// window, runs while there is one, and sleeps until there is input, a new frame or text to take away.
/// </summary>
internal static unsafe class DisplayThread
{
    // A display server that hangs must not hang the player.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan ShutdownPatience = TimeSpan.FromSeconds(1);

    // Guards the three fields that follow.
    private static readonly Lock Gate = new();
    private static readonly Queue<Action> Work = new();
    private static Thread? _thread;
    private static bool _takesEvents;

    // The thread's own.
    private static readonly List<Surface> Surfaces = [];
    private static string? _problem;

    /// <summary>Whether there is a desktop to try, which takes no library to tell.</summary>
    public static bool HasDisplay => !OperatingSystem.IsLinux() || Drivers().Length > 0;

    /// <returns>Null, or why the window could not be opened.</returns>
    public static string? Open(Surface surface)
    {
        if (!HasDisplay)
        {
            return "there is no display";
        }

        string? problem = "the display does not answer";
        Invoke(mayStart: true, () =>
        {
            if ((problem = _problem ?? surface.Open()) is null)
            {
                Surfaces.Add(surface);
            }
        });
        return problem;
    }

    /// <summary>Closes the window if it is open, and keeps it from opening later.</summary>
    public static void Close(Surface surface)
    {
        surface.Retire();
        Thread? ending = null;
        Invoke(mayStart: false, () =>
        {
            if (Surfaces.Remove(surface))
            {
                surface.Dispose();
            }

            ending = Surfaces.Count == 0 ? Thread.CurrentThread : null;
        });

        // The process may exit next, which must not tear the graphics driver down under SDL's shutdown.
        // The wait is bounded because a new window may keep the thread going.
        if (ending != Thread.CurrentThread)
        {
            ending?.Join(ShutdownPatience);
        }
    }

    /// <summary>Has the thread look at every window's scene.</summary>
    public static void Wake()
    {
        lock (Gate)
        {
            if (_takesEvents)
            {
                PushWakeEvent();
            }
        }
    }

    /// <summary>Left to itself, SDL would settle for a driver that shows nothing, or take over the console.</summary>
    private static string Drivers() => Environment.GetEnvironmentVariable("SDL_VIDEO_DRIVER") ?? string.Join(
        ',',
        new[] { (Name: "wayland", Variable: "WAYLAND_DISPLAY"), (Name: "x11", Variable: "DISPLAY") }
            .Where(driver => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(driver.Variable)))
            .Select(driver => driver.Name));

    private static void Invoke(bool mayStart, Action action)
    {
        var done = new TaskCompletionSource();
        lock (Gate)
        {
            if (_thread is null && !mayStart)
            {
                return;
            }

            if (_thread != Thread.CurrentThread)
            {
                Work.Enqueue(() =>
                {
                    action();
                    done.SetResult();
                });
                if (_thread is null)
                {
                    _thread = new Thread(Run) { Name = "Clapper window", IsBackground = true };
                    _thread.Start();
                }
            }
        }

        if (_thread == Thread.CurrentThread)
        {
            action();
            return;
        }

        Wake();
        done.Task.Wait(Patience);
    }

    private static void Run()
    {
        // Shutting SDL down takes a while, in which a new window may be asked for.
        do
        {
            _problem = Start();
            SetTakesEvents(_problem is null);
            while (DoWork())
            {
                ServeWindows();
            }

            SetTakesEvents(false);
            if (_problem is null)
            {
                SDL_QuitSubSystem(SDL_InitFlags.SDL_INIT_VIDEO);
            }
        }
        while (!TryEnd());
    }

    private static string? Start()
    {
        try
        {
            // Ctrl+C is the application's, and closing one window must not be taken for quitting.
            SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
            SDL_SetHint(SDL_HINT_QUIT_ON_LAST_WINDOW_CLOSE, "0");
            SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
            SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");

            // A click on the seek bar should work even if it is also what gives the window the focus.
            SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
            if (OperatingSystem.IsLinux())
            {
                SDL_SetHint(SDL_HINT_VIDEO_DRIVER, Drivers());
            }

            return SDL_InitSubSystem(SDL_InitFlags.SDL_INIT_VIDEO) ? null : $"the display cannot be opened ({SDL_GetError()})";
        }
        catch (DllNotFoundException)
        {
            return "SDL3 cannot be loaded on this system";
        }
    }

    private static void SetTakesEvents(bool value)
    {
        lock (Gate)
        {
            _takesEvents = value;
        }
    }

    /// <returns>Whether any window is open.</returns>
    private static bool DoWork()
    {
        while (true)
        {
            Action? work;
            lock (Gate)
            {
                if (!Work.TryDequeue(out work))
                {
                    return Surfaces.Count > 0;
                }
            }

            work();
        }
    }

    private static bool TryEnd()
    {
        lock (Gate)
        {
            _thread = Work.Count == 0 ? null : _thread;
            return _thread is null;
        }
    }

    private static void ServeWindows()
    {
        var (sleep, watched, hidesCursor) = (TimeSpan.MaxValue, false, false);
        for (var i = 0; i < Surfaces.Count; i++)
        {
            var wanted = Surfaces[i].Refresh();
            sleep = wanted < sleep ? wanted : sleep;
            (watched, hidesCursor) = (watched || Surfaces[i].IsWatched, hidesCursor || Surfaces[i].HidesCursor);
        }

        // Both belong to the process, and not to a window.
        if (watched == SDL_ScreenSaverEnabled())
        {
            _ = watched ? SDL_DisableScreenSaver() : SDL_EnableScreenSaver();
        }

        if (hidesCursor == SDL_CursorVisible())
        {
            _ = hidesCursor ? SDL_HideCursor() : SDL_ShowCursor();
        }

        SDL_Event next;
        var timeout = sleep.TotalMilliseconds >= int.MaxValue ? -1 : (int)Math.Ceiling(sleep.TotalMilliseconds);
        for (var any = SDL_WaitEventTimeout(&next, timeout); any; any = SDL_PollEvent(&next))
        {
            // A handler may close a window, and so change the list.
            var window = SDL_GetWindowFromEvent(&next);
            for (var i = 0; i < Surfaces.Count; i++)
            {
                if (Surfaces[i].Owns(window))
                {
                    Surfaces[i].Handle(next);
                    break;
                }
            }
        }
    }

    private static void PushWakeEvent()
    {
        var wake = new SDL_Event { type = (uint)SDL_EventType.SDL_EVENT_USER };
        SDL_PushEvent(&wake);
    }
}
