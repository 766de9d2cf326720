using System.Drawing;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Clapper.Playback.Subtitling;

/// <summary>Draws one ASS script at a time with the system's libass. One thread uses it at a time.</summary>
internal sealed unsafe partial class TextRasterizer : IDisposable
{
    public const string Missing = "libass is not installed (on Debian and Ubuntu, the package libass9)";

    private const string Library = "libass.so.9";
    private const int DetectFontProvider = 1;

    private readonly nint _library;
    private readonly nint _renderer;
    private nint _track;
    private int _events;
    private Overlay? _drawn;

    /// <param name="fonts">Font files to use beside the system's.</param>
    /// <exception cref="PlaybackException">libass is not installed.</exception>
    public TextRasterizer(IReadOnlyList<byte[]> fonts)
    {
        _library = IsInstalled ? ass_library_init() : throw new PlaybackException(Missing);
        if (_library != 0)
        {
            // By default it prints to stderr.
            ass_set_message_cb(_library, &IgnoreMessage, 0);
            ass_set_extract_fonts(_library, 1);
            foreach (var font in fonts)
            {
                ass_add_font(_library, "attached", font, font.Length);
            }

            _renderer = ass_renderer_init(_library);
        }

        if (_renderer == 0)
        {
            Dispose();
            throw new PlaybackException("libass does not start");
        }

        ass_set_fonts(_renderer, null, "sans-serif", DetectFontProvider, null, 1);
    }

    public static bool IsInstalled => NativeLibrary.TryLoad(Library, out _);

    /// <summary>Replaces the script, with a whole one or with a header to which events are then added.</summary>
    public void Load(string script)
    {
        FreeTrack();
        _track = ass_new_track(_library) is var track and not 0 ? track : throw new PlaybackException("out of memory");
        var bytes = Encoding.UTF8.GetBytes(script);
        ass_process_codec_private(_track, bytes, bytes.Length);
    }

    /// <param name="dialogue">As in <see cref="SubtitleCue.Dialogue"/>.</param>
    public void AddEvent(string dialogue, TimeSpan start, TimeSpan end)
    {
        // libass drops an event whose serial number it has seen.
        var bytes = Encoding.UTF8.GetBytes(FormattableString.Invariant($"{_events++},{dialogue}"));
        ass_process_chunk(_track, bytes, bytes.Length, Milliseconds(start), (long)Math.Ceiling(end.TotalMilliseconds) - Milliseconds(start));
    }

    public void ClearEvents()
    {
        ass_flush_events(_track);
        _events = 0;
    }

    /// <summary>Draws a moment of the script, over this many pixels.</summary>
    /// <param name="stored">The size of the video that the script was made for.</param>
    /// <returns>Null if nothing is to be seen; the same overlay as before if nothing has changed.</returns>
    public Overlay? Draw(TimeSpan time, int width, int height, (int Width, int Height) stored)
    {
        ass_set_frame_size(_renderer, width, height);
        ass_set_storage_size(_renderer, stored.Width, stored.Height);
        var changed = 1;
        var first = ass_render_frame(_renderer, _track, Milliseconds(time), &changed);
        return _drawn = changed == 0 && first is not null && _drawn is not null ? _drawn : Compose(first);
    }

    public void Dispose()
    {
        FreeTrack();
        ass_renderer_done(_renderer);
        ass_library_done(_library);
    }

    private static long Milliseconds(TimeSpan time) => (long)Math.Floor(time.TotalMilliseconds);

    /// <summary>libass gives a list of one-colour masks, from back to front.</summary>
    private static Overlay? Compose(Image* first)
    {
        List<Rectangle> areas = [];
        for (var image = first; image is not null; image = image->Next)
        {
            areas.Add(new(image->X, image->Y, image->Width, image->Height));
        }

        var canvas = OverlayCanvas.Around(areas);
        for (var image = first; canvas is not null && image is not null; image = image->Next)
        {
            Paint(*image, canvas);
        }

        return canvas?.ToOverlay();
    }

    private static void Paint(in Image image, OverlayCanvas canvas)
    {
        // The colour is RGB and then transparency. Scaled by a mask's byte, this is it premultiplied.
        var color = new Vector4((byte)(image.Color >> 24), (byte)(image.Color >> 16), (byte)(image.Color >> 8), 255) * ((255 - (byte)image.Color) / 255f / 255f);
        for (var y = 0; y < image.Height; y++)
        {
            for (var x = 0; x < image.Width; x++)
            {
                if (image.Mask[(y * image.Stride) + x] is var cover and > 0)
                {
                    canvas.Blend(image.X + x, image.Y + y, color * cover);
                }
            }
        }
    }

    private void FreeTrack()
    {
        if (_track != 0)
        {
            ass_free_track(_track);
        }

        (_track, _events, _drawn) = (0, 0, null);
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void IgnoreMessage()
    {
    }

    [LibraryImport(Library)]
    private static partial nint ass_library_init();

    [LibraryImport(Library)]
    private static partial void ass_library_done(nint library);

    [LibraryImport(Library)]
    private static partial void ass_set_message_cb(nint library, delegate* unmanaged[Cdecl]<void> callback, nint data);

    [LibraryImport(Library)]
    private static partial nint ass_renderer_init(nint library);

    [LibraryImport(Library)]
    private static partial void ass_renderer_done(nint renderer);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial void ass_set_fonts(nint renderer, string? file, string family, int provider, string? configuration, int update);

    [LibraryImport(Library)]
    private static partial void ass_set_frame_size(nint renderer, int width, int height);

    [LibraryImport(Library)]
    private static partial void ass_set_storage_size(nint renderer, int width, int height);

    [LibraryImport(Library)]
    private static partial void ass_set_extract_fonts(nint library, int extract);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial void ass_add_font(nint library, string name, ReadOnlySpan<byte> file, int size);

    [LibraryImport(Library)]
    private static partial nint ass_new_track(nint library);

    [LibraryImport(Library)]
    private static partial void ass_process_codec_private(nint track, ReadOnlySpan<byte> header, int size);

    [LibraryImport(Library)]
    private static partial void ass_process_chunk(nint track, ReadOnlySpan<byte> line, int size, long start, long length);

    [LibraryImport(Library)]
    private static partial void ass_flush_events(nint track);

    [LibraryImport(Library)]
    private static partial void ass_free_track(nint track);

    [LibraryImport(Library)]
    private static partial Image* ass_render_frame(nint renderer, nint track, long milliseconds, int* changed);

    /// <summary>The start of <c>ASS_Image</c>.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct Image
    {
        public int Width;
        public int Height;
        public int Stride;
        public byte* Mask;
        public uint Color;
        public int X;
        public int Y;
        public Image* Next;
    }
}
