using Clapper.Playback.Interop;
using Silk.NET.OpenGL;

namespace Clapper.Window.Rendering;

/// <summary>RGBA pixels with premultiplied alpha, placed from the window's top left corner.</summary>
internal sealed record Overlay(int X, int Y, int Width, int Height, byte[] Pixels);

/// <summary>Draws a picture in its own shape between black bars, and an overlay on top. Its context must be current.</summary>
internal sealed unsafe class Renderer
{
    private readonly GL _gl;
    private readonly uint _yuvProgram;
    private readonly uint _rgbaProgram;
    private readonly int _rowsUniform;
    private readonly int _chromaUniform;
    private readonly Texture[] _planes;
    private readonly Texture _overlayTexture;
    private Overlay? _overlay;

    // The program for the picture in the textures, and its width over its height; 0 if there is none.
    private uint _program;
    private double _aspect;

    public Renderer(GL gl)
    {
        _gl = gl;
        _yuvProgram = Shaders.Yuv(gl);
        _rgbaProgram = Shaders.Rgba(gl);
        _rowsUniform = gl.GetUniformLocation(_yuvProgram, "rows");
        _chromaUniform = gl.GetUniformLocation(_yuvProgram, "chroma");
        _planes = [new(gl), new(gl), new(gl)];
        _overlayTexture = new(gl);
        gl.BindVertexArray(gl.GenVertexArray());
        gl.BlendFunc(BlendingFactor.One, BlendingFactor.OneMinusSrcAlpha);
        gl.ClearColor(0, 0, 0, 1);
    }

    public void SetPicture(Picture? picture)
    {
        _program = 0;
        if (picture is null)
        {
            return;
        }

        _aspect = picture.Frame.Width * picture.PixelAspect / picture.Frame.Height;
        if (picture.Yuv is { } layout)
        {
            SetYuv(picture, layout);
            _program = _yuvProgram;
        }
        else
        {
            var rgba = picture.ToRgba();
            _planes[0].Fill((void*)rgba.Plane(0), rgba.Width, rgba.Height, 4, rgba.Stride(0));
            _program = _rgbaProgram;
        }
    }

    public void SetOverlay(Overlay? overlay)
    {
        _overlay = overlay;
        if (overlay is not null)
        {
            fixed (byte* pixels = overlay.Pixels)
            {
                _overlayTexture.Fill(pixels, overlay.Width, overlay.Height, 4, overlay.Width * 4);
            }
        }
    }

    /// <summary>Draws to a window of this many pixels.</summary>
    public void Draw(int width, int height)
    {
        var shownWidth = (int)Math.Round(Math.Min(width, height * _aspect));
        var shownHeight = (int)Math.Round(Math.Min(height, width / _aspect));

        // With software rendering, a clear that nobody sees is a real cost.
        if (_program == 0 || (shownWidth, shownHeight) != (width, height))
        {
            _gl.Clear(ClearBufferMask.ColorBufferBit);
        }

        if (_program != 0)
        {
            for (var unit = 0; unit < _planes.Length; unit++)
            {
                _planes[unit].Bind(unit);
            }

            DrawRectangle(_program, (width - shownWidth) / 2, (height - shownHeight) / 2, shownWidth, shownHeight);
        }

        if (_overlay is { } overlay)
        {
            _overlayTexture.Bind(0);
            _gl.Enable(EnableCap.Blend);
            DrawRectangle(_rgbaProgram, overlay.X, height - overlay.Y - overlay.Height, overlay.Width, overlay.Height);
            _gl.Disable(EnableCap.Blend);
        }
    }

    private void DrawRectangle(uint program, int left, int bottom, int width, int height)
    {
        _gl.UseProgram(program);
        _gl.Viewport(left, bottom, (uint)width, (uint)height);
        _gl.DrawArrays(PrimitiveType.TriangleStrip, 0, 4);
    }

    private void SetYuv(Picture picture, YuvLayout layout)
    {
        var frame = picture.Frame;
        var texelSize = layout.Bits > 8 ? 2 : 1;

        // Chroma planes round their size up.
        var (chromaWidth, chromaHeight) = (-(-frame.Width >> layout.ShiftX), -(-frame.Height >> layout.ShiftY));
        for (var i = 0; i < _planes.Length; i++)
        {
            _planes[i].Fill((void*)frame.Plane(i), i == 0 ? frame.Width : chromaWidth, i == 0 ? frame.Height : chromaHeight, texelSize, frame.Stride(i));
        }

        Span<float> rows = stackalloc float[12];
        YuvTransform.Compute(picture.Matrix, picture.IsFullRange, layout.Bits, rows);
        _gl.UseProgram(_yuvProgram);
        _gl.Uniform4(_rowsUniform, rows);

        // In nearly all video, a chroma sample sits on the left one of its two luma samples and not between them.
        _gl.Uniform4(
            _chromaUniform,
            (float)frame.Width / (chromaWidth << layout.ShiftX),
            (float)frame.Height / (chromaHeight << layout.ShiftY),
            layout.ShiftX * 0.25f / chromaWidth,
            0);
    }
}
