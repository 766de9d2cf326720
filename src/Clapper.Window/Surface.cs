using Clapper.Playback;
using Clapper.Playback.Interop;
using Clapper.Playback.Subtitling;
using Clapper.Window.Controls;
using Clapper.Window.Rendering;
using Microsoft.Extensions.Logging;
using SDL;
using Silk.NET.OpenGL;
using static SDL.SDL3;

namespace Clapper.Window;

/// <summary>One SDL window with its OpenGL context. Only the display thread uses it, except for <see cref="Retire"/>.</summary>
internal sealed unsafe class Surface(Scene scene, ILogger logger, IWindowEvents events, bool hidden) : IDisposable
{
    private const int DefaultWidth = 854;
    private const int DefaultHeight = 480;
    private const int MinimumSide = 160;

    private readonly Overlays _overlays = new(logger);
    private readonly SeekBar _bar = new(scene, events);
    private InputHandler? _input;
    private SDL_Window* _window;
    private nint _context;
    private Renderer? _renderer;
    private Picture? _picture;
    private string? _title;
    private string _description = "";
    private bool _fullscreen;
    private bool _hasMouse;
    private bool _stale = true;
    private bool _complained;
    private volatile bool _retired;

    /// <summary>The versions of what draws, once it has been open.</summary>
    public string Description => $"{_description}; {(TextRasterizer.IsInstalled ? "libass for text" : $"no text, since {TextRasterizer.Missing}")}";

    /// <summary>Whether somebody is watching, who would not want the screen saver.</summary>
    public bool IsWatched => scene.IsPlaying && _picture is not null;

    /// <summary>Whether the mouse has come to rest over the picture.</summary>
    public bool HidesCursor => _hasMouse && !scene.IsBarVisible;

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
            case SDL_EventType.SDL_EVENT_WINDOW_ENTER_FULLSCREEN or SDL_EventType.SDL_EVENT_WINDOW_LEAVE_FULLSCREEN:
                // Unless a newer wish is still to be carried out.
                if (scene.Fullscreen == _fullscreen)
                {
                    scene.Fullscreen = _fullscreen = input.Type == SDL_EventType.SDL_EVENT_WINDOW_ENTER_FULLSCREEN;
                }

                break;
            case SDL_EventType.SDL_EVENT_WINDOW_CLOSE_REQUESTED:
                events.Closed();
                break;
            default:
                _hasMouse = input.Type == SDL_EventType.SDL_EVENT_MOUSE_MOTION || (_hasMouse && input.Type != SDL_EventType.SDL_EVENT_WINDOW_MOUSE_LEAVE);
                (_input ??= new(_bar, events)).Handle(input, SDL_GetWindowPixelDensity(_window));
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

        if (scene.Fullscreen is var fullscreen && fullscreen != _fullscreen)
        {
            SDL_SetWindowFullscreen(_window, _fullscreen = fullscreen);
        }

        SDL_GL_MakeCurrent(_window, (SDL_GLContextState*)_context);
        if (scene.Update(ref _picture))
        {
            Upload();
        }

        int width, height;
        SDL_GetWindowSizeInPixels(_window, &width, &height);

        // The times are read first, so that what runs out in between is still woken for.
        var caption = scene.Caption;
        var (captionTime, barTime) = (caption?.Timer.Remaining ?? TimeSpan.Zero, _bar.Remaining);
        scene.IsBarVisible = barTime > TimeSpan.Zero;
        _stale |= _overlays.Update(scene, captionTime > TimeSpan.Zero ? caption!.Text : null, _bar.View(width, height), _renderer!, width, height);
        if (_stale)
        {
            _stale = false;
            _renderer!.Draw(width, height);
            SDL_GL_SwapWindow(_window);
        }

        return Times.Min(captionTime > TimeSpan.Zero ? captionTime : TimeSpan.MaxValue, barTime > TimeSpan.Zero ? barTime : TimeSpan.MaxValue);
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
        _overlays.Dispose();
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
        if (!hidden)
        {
            SDL_ShowWindow(_window);
        }
    }

    /// <summary>The picture's own size, as far as that is easy to grab and fits the screen.</summary>
    private (int Width, int Height) FirstSize()
    {
        var (width, height) = _picture is null ? (DefaultWidth, DefaultHeight) : _picture.DisplaySize;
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
