using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Clapper.Window.Rendering;

namespace Clapper.Window.Text;

/// <summary>Draws ASS scripts with the system's libass. One thread uses it at a time.</summary>
internal sealed unsafe partial class TextRasterizer : IDisposable
{
    public const string Missing = "libass is not installed (on Debian and Ubuntu, the package libass9)";

    private const string Library = "libass.so.9";
    private const int DetectFontProvider = 1;

    private readonly nint _library;
    private readonly nint _renderer;

    public TextRasterizer()
    {
        _library = IsInstalled ? ass_library_init() : throw new WindowException(Missing);
        if (_library != 0)
        {
            // By default it prints to stderr.
            ass_set_message_cb(_library, &IgnoreMessage, 0);
            _renderer = ass_renderer_init(_library);
        }

        if (_renderer == 0)
        {
            Dispose();
            throw new WindowException("libass does not start");
        }

        ass_set_fonts(_renderer, null, "sans-serif", DetectFontProvider, null, 1);
    }

    public static bool IsInstalled => NativeLibrary.TryLoad(Library, out _);

    /// <summary>Draws a script's first moment, for a window of this many pixels.</summary>
    /// <returns>Null if nothing is to be seen.</returns>
    public Overlay? Draw(string script, int width, int height)
    {
        var bytes = Encoding.UTF8.GetBytes(script);
        var track = ass_read_memory(_library, bytes, (nuint)bytes.Length, null);
        if (track == 0)
        {
            return null;
        }

        ass_set_frame_size(_renderer, width, height);
        ass_set_storage_size(_renderer, width, height);
        var overlay = Compose(ass_render_frame(_renderer, track, 0, null));
        ass_free_track(track);
        return overlay;
    }

    public void Dispose()
    {
        ass_renderer_done(_renderer);
        ass_library_done(_library);
    }

    /// <summary>libass gives a list of one-colour masks, from back to front.</summary>
    private static Overlay? Compose(Image* first)
    {
        var (left, top, right, bottom) = (int.MaxValue, int.MaxValue, 0, 0);
        for (var image = first; image is not null; image = image->Next)
        {
            (left, top) = (Math.Min(left, image->X), Math.Min(top, image->Y));
            (right, bottom) = (Math.Max(right, image->X + image->Width), Math.Max(bottom, image->Y + image->Height));
        }

        if (right <= left || bottom <= top)
        {
            return null;
        }

        var overlay = new Overlay(left, top, right - left, bottom - top, new byte[(right - left) * (bottom - top) * 4]);
        for (var image = first; image is not null; image = image->Next)
        {
            Paint(*image, overlay);
        }

        return overlay;
    }

    private static void Paint(in Image image, Overlay overlay)
    {
        // The colour is RGB and then transparency.
        ReadOnlySpan<byte> color = [(byte)(image.Color >> 24), (byte)(image.Color >> 16), (byte)(image.Color >> 8), 255];
        var opacity = 255 - (byte)image.Color;
        for (var y = 0; y < image.Height; y++)
        {
            var row = overlay.Pixels.AsSpan((((image.Y - overlay.Y + y) * overlay.Width) + image.X - overlay.X) * 4);
            for (var x = 0; x < image.Width; x++)
            {
                var alpha = image.Mask[(y * image.Stride) + x] * opacity / 255;
                for (var channel = 0; channel < 4 && alpha > 0; channel++)
                {
                    ref var value = ref row[(x * 4) + channel];
                    value = (byte)(((color[channel] * alpha) + (value * (255 - alpha))) / 255);
                }
            }
        }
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
    private static partial nint ass_read_memory(nint library, ReadOnlySpan<byte> script, nuint size, byte* codePage);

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
