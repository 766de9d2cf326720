using System.Drawing;
using Clapper.Playback;
using Clapper.Playback.Interop;
using Silk.NET.OpenGL;

namespace Clapper.Window.Rendering;

/// <summary>Draws a picture in its own shape between black bars, and overlays on top. Its context must be current.</summary>
internal sealed unsafe class Renderer
{
    public const int OverlayCount = 4;

    private readonly GL _gl;
    private readonly Texture[] _planes;
    private readonly (Texture Texture, Overlay? Overlay, Point Shift)[] _overlays;
    private readonly ShaderProgram _rgba;

    // Each is compiled when it is first needed, which with software rendering takes a while.
    private ShaderProgram? _planar;
    private ShaderProgram? _paired;

    // The program for the picture in the textures, null if there is none; its width over its height; its quarter turns.
    private ShaderProgram? _program;
    private double _aspect;
    private int _turns;

    public Renderer(GL gl)
    {
        _gl = gl;
        _planes = [new(gl), new(gl), new(gl)];
        _overlays = [.. Enumerable.Range(0, OverlayCount).Select(_ => (new Texture(gl), (Overlay?)null, Point.Empty))];
        _rgba = Shaders.Rgba(gl);
        gl.BindVertexArray(gl.GenVertexArray());
        gl.BlendFunc(BlendingFactor.One, BlendingFactor.OneMinusSrcAlpha);
        gl.ClearColor(0, 0, 0, 1);
    }

    public void SetPicture(Picture? picture)
    {
        _program = null;
        if (picture is null)
        {
            return;
        }

        (_aspect, _turns) = (picture.DisplaySize.Width / picture.DisplaySize.Height, picture.Rotation / 90);
        if (picture.Yuv is { } layout)
        {
            var program = layout.Paired ? _paired ??= Shaders.PairedYuv(_gl) : _planar ??= Shaders.PlanarYuv(_gl);
            SetYuv(picture, layout, program);
            _program = program;
        }
        else
        {
            var rgba = picture.ToRgba();
            _planes[0].Fill((void*)rgba.Plane(0), rgba.Width, rgba.Height, 4, 1, rgba.Stride(0));
            _program = _rgba;
        }
    }

    /// <param name="shift">Added to the overlay's own place.</param>
    /// <returns>Whether that changes what is drawn.</returns>
    public bool SetOverlay(int index, Overlay? overlay, Point shift)
    {
        ref var layer = ref _overlays[index];
        var isNew = !ReferenceEquals(overlay, layer.Overlay);
        if (isNew && overlay is not null)
        {
            fixed (byte* pixels = overlay.Pixels.Span)
            {
                layer.Texture.Fill(pixels, overlay.Width, overlay.Height, 4, 1, overlay.Width * 4);
            }
        }

        var changed = isNew || (overlay is not null && shift != layer.Shift);
        (layer.Overlay, layer.Shift) = (overlay, shift);
        return changed;
    }

    /// <summary>Where the picture lies in a window of this many pixels; empty if there is none.</summary>
    public Rectangle PictureArea(int width, int height)
    {
        var shownWidth = Math.Max(1, (int)Math.Round(Math.Min(width, height * _aspect)));
        var shownHeight = Math.Max(1, (int)Math.Round(Math.Min(height, width / _aspect)));
        return _program is null ? Rectangle.Empty : new((width - shownWidth) / 2, (height - shownHeight) / 2, shownWidth, shownHeight);
    }

    /// <summary>Draws to a window of this many pixels.</summary>
    public void Draw(int width, int height)
    {
        // With software rendering, a clear that nobody sees is a real cost.
        var area = PictureArea(width, height);
        if (area.Size != new Size(width, height))
        {
            _gl.Clear(ClearBufferMask.ColorBufferBit);
        }

        if (_program is not null)
        {
            for (var unit = 0; unit < _planes.Length; unit++)
            {
                _planes[unit].Bind(unit);
            }

            DrawRectangle(_program, area, _turns, height);
        }

        foreach (var (texture, overlay, shift) in _overlays)
        {
            if (overlay is not null)
            {
                texture.Bind(0);
                _gl.Enable(EnableCap.Blend);
                DrawRectangle(_rgba, new(overlay.X + shift.X, overlay.Y + shift.Y, overlay.Width, overlay.Height), 0, height);
                _gl.Disable(EnableCap.Blend);
            }
        }
    }

    private void DrawRectangle(ShaderProgram program, Rectangle area, int turns, int windowHeight)
    {
        _gl.UseProgram(program.Name);
        _gl.Uniform1(program.Turns, turns);
        _gl.Viewport(area.X, windowHeight - area.Bottom, (uint)area.Width, (uint)area.Height);
        _gl.DrawArrays(PrimitiveType.TriangleStrip, 0, 4);
    }

    private void SetYuv(Picture picture, YuvLayout layout, ShaderProgram program)
    {
        var frame = picture.Frame;
        var sampleSize = layout.Bits > 8 ? 2 : 1;

        // Chroma planes round their size up.
        var (chromaWidth, chromaHeight) = (-(-frame.Width >> layout.ShiftX), -(-frame.Height >> layout.ShiftY));
        _planes[0].Fill((void*)frame.Plane(0), frame.Width, frame.Height, 1, sampleSize, frame.Stride(0));
        for (var i = 1; i < (layout.Paired ? 2 : 3); i++)
        {
            _planes[i].Fill((void*)frame.Plane(i), chromaWidth, chromaHeight, layout.Paired ? 2 : 1, sampleSize, frame.Stride(i));
        }

        // Samples in the high bits are simply 16-bit ones.
        Span<float> rows = stackalloc float[12];
        YuvTransform.Compute(picture.Matrix, picture.IsFullRange, layout.Paired ? 8 * sampleSize : layout.Bits, rows);
        _gl.UseProgram(program.Name);
        _gl.Uniform4(program.Rows, rows);

        // In nearly all video, a chroma sample sits on the left one of its two luma samples and not between them.
        _gl.Uniform4(
            program.Chroma,
            (float)frame.Width / (chromaWidth << layout.ShiftX),
            (float)frame.Height / (chromaHeight << layout.ShiftY),
            layout.ShiftX * 0.25f / chromaWidth,
            0);
    }
}
