using Clapper.Playback;
using Clapper.Playback.Interop;
using Clapper.Window.Rendering;
using Clapper.Window.Text;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using SDL;
using Silk.NET.OpenGL;
using static SDL.SDL3;

namespace Clapper.Window;

/// <summary>One SDL window with its OpenGL context. Only the display thread uses it, except for <see cref="Retire"/>.</summary>
internal sealed unsafe class Surface(Scene scene, ILogger logger, Action<string> keyPressed, Action closed) : IDisposable
{
    private const int DefaultWidth = 854;
    private const int DefaultHeight = 480;
    private const int MinimumSide = 160;

    private readonly CaptionLayer _caption = new(logger, DisplayThread.Wake);
    private SDL_Window* _window;
    private nint _context;
    private Renderer? _renderer;
    private Picture? _picture;
    private string? _title;
    private string _description = "";
    private bool _hidden;
    private bool _stale = true;
    private bool _complained;
    private volatile bool _retired;

    /// <inheritdoc cref="VideoWindow.Check"/>
    public static (bool Ok, string Detail) Probe()
    {
        using var scene = new Scene();
        var surface = new Surface(scene, NullLogger.Instance, _ => { }, () => { }) { _hidden = true };
        var problem = DisplayThread.Open(surface);
        DisplayThread.Close(surface);
        var text = TextRasterizer.IsInstalled ? "libass for text" : $"no text, since {TextRasterizer.Missing}";
        return (problem is null, problem ?? $"{surface._description}; {text}");
    }

    /// <summary>Keeps the window from being opened from now on.</summary>
    public void Retire() => _retired = true;

    /// <returns>Null, or why it failed.</returns>
    public string? Open()
    {
        if (_retired)
        {
            return "the window has been closed";
        }

        try
        {
            scene.Update(ref _picture);
            Create();
            Upload();
            Refresh();
            return null;
        }
        catch (WindowException problem)
        {
            Dispose();
            return problem.Message;
        }
    }

    public bool Owns(SDL_Window* window) => window == _window;

    public void Handle(in SDL_Event input)
    {
        switch (input.Type)
        {
            case SDL_EventType.SDL_EVENT_WINDOW_EXPOSED or SDL_EventType.SDL_EVENT_WINDOW_PIXEL_SIZE_CHANGED:
                _stale = true;
                break;
            case SDL_EventType.SDL_EVENT_WINDOW_CLOSE_REQUESTED:
                closed();
                break;
            case SDL_EventType.SDL_EVENT_KEY_DOWN when KeyNames.Of(input.key) is { } name:
                keyPressed(name);
                break;
        }
    }

    /// <summary>Brings the window up to date with its scene, drawing only if something has changed.</summary>
    /// <returns>How soon it must be called again even if nothing happens.</returns>
    public TimeSpan Refresh()
    {
        if (scene.Title is var title && title != _title)
        {
            SDL_SetWindowTitle(_window, _title = title);
        }

        SDL_GL_MakeCurrent(_window, (SDL_GLContextState*)_context);
        if (scene.Update(ref _picture))
        {
            Upload();
        }

        int width, height;
        SDL_GetWindowSizeInPixels(_window, &width, &height);
        var caption = scene.Caption;
        var remaining = caption?.Remaining ?? TimeSpan.Zero;
        if (_caption.Update(remaining > TimeSpan.Zero ? caption : null, width, height))
        {
            _renderer!.SetOverlay(_caption.Bitmap);
            _stale = true;
        }

        if (_stale)
        {
            _stale = false;
            _renderer!.Draw(width, height);
            SDL_GL_SwapWindow(_window);
        }

        return remaining > TimeSpan.Zero ? remaining : TimeSpan.MaxValue;
    }

    public void Dispose()
    {
        // The context takes its textures and programs with it.
        if (_context != 0)
        {
            SDL_GL_DestroyContext((SDL_GLContextState*)_context);
        }

        if (_window is not null)
        {
            SDL_DestroyWindow(_window);
        }

        _window = null;
        _context = 0;
        _picture?.Dispose();
        _picture = null;
        _caption.Dispose();
    }

    private void Create()
    {
        SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_CONTEXT_MAJOR_VERSION, 3);
        SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_CONTEXT_MINOR_VERSION, 3);
        SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_CONTEXT_PROFILE_MASK, (int)SDL_GLProfile.SDL_GL_CONTEXT_PROFILE_CORE);
        SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_DEPTH_SIZE, 0);
        SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_ALPHA_SIZE, 0);

        // Hidden until OpenGL is known to work, so that a failure flashes nothing.
        const SDL_WindowFlags Flags = SDL_WindowFlags.SDL_WINDOW_OPENGL | SDL_WindowFlags.SDL_WINDOW_RESIZABLE
            | SDL_WindowFlags.SDL_WINDOW_HIGH_PIXEL_DENSITY | SDL_WindowFlags.SDL_WINDOW_HIDDEN;
        var (width, height) = FirstSize();
        _window = SDL_CreateWindow(_title = scene.Title, width, height, Flags);
        if (_window is null || (_context = (nint)SDL_GL_CreateContext(_window)) == 0)
        {
            throw new WindowException($"OpenGL 3.3 is not available ({SDL_GetError()})");
        }

        SDL_GL_SetSwapInterval(1);
        var gl = GL.GetApi(name => SDL_GL_GetProcAddress(name));
        _renderer = new(gl);
        var sdl = SDL_GetVersion();
        _description = $"SDL {sdl / 1_000_000}.{sdl / 1000 % 1000}.{sdl % 1000} on {SDL_GetCurrentVideoDriver()}; "
            + $"OpenGL {gl.GetStringS(StringName.Version)} on {gl.GetStringS(StringName.Renderer)}";
        if (!_hidden)
        {
            SDL_ShowWindow(_window);
        }
    }

    /// <summary>The picture's own size, as far as that is easy to grab and fits the screen.</summary>
    private (int Width, int Height) FirstSize()
    {
        var (width, height) = _picture is null ? (DefaultWidth, DefaultHeight) : (_picture.Frame.Width * _picture.PixelAspect, _picture.Frame.Height);
        var scale = Math.Max(1, MinimumSide / Math.Max(width, height));
        SDL_Rect screen;
        if (SDL_GetDisplayUsableBounds(SDL_GetPrimaryDisplay(), &screen))
        {
            scale = Math.Min(scale, Math.Min(screen.w / width, (double)screen.h / height));
        }

        return (Math.Max(1, (int)Math.Round(width * scale)), Math.Max(1, (int)Math.Round(height * scale)));
    }

    private void Upload()
    {
        _stale = true;
        try
        {
            _renderer!.SetPicture(_picture);
        }
        catch (Exception problem) when (problem is PlaybackException or WindowException)
        {
            _renderer!.SetPicture(null);
            if (!_complained)
            {
                _complained = true;
                logger.LogWarning("the picture cannot be shown: {Reason}", problem.Message);
            }
        }
    }
}
