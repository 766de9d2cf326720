using Silk.NET.OpenGL;

namespace Clapper.Window.Rendering;

/// <summary>A texture that is filled again and again, and reallocated only when its shape changes.</summary>
internal sealed unsafe class Texture(GL gl)
{
    private readonly uint _name = gl.GenTexture();
    private (int Width, int Height, InternalFormat Storage) _shape;

    public void Bind(int unit)
    {
        gl.ActiveTexture(TextureUnit.Texture0 + unit);
        gl.BindTexture(TextureTarget.Texture2D, _name);
    }

    /// <param name="channels">1, 2 or 4.</param>
    /// <param name="sampleSize">The bytes of each channel: 1 or, except for RGBA, 2.</param>
    /// <param name="stride">In bytes.</param>
    public void Fill(void* pixels, int width, int height, int channels, int sampleSize, int stride)
    {
        var type = sampleSize == 2 ? PixelType.UnsignedShort : PixelType.UnsignedByte;
        var (storage, format) = channels switch
        {
            1 => (sampleSize == 2 ? InternalFormat.R16 : InternalFormat.R8, PixelFormat.Red),
            2 => (sampleSize == 2 ? InternalFormat.RG16 : InternalFormat.RG8, PixelFormat.RG),
            _ => (InternalFormat.Rgba8, PixelFormat.Rgba),
        };
        Bind(0);
        gl.PixelStore(PixelStoreParameter.UnpackAlignment, 1);
        gl.PixelStore(PixelStoreParameter.UnpackRowLength, stride / (channels * sampleSize));
        if (_shape == (width, height, storage))
        {
            gl.TexSubImage2D(TextureTarget.Texture2D, 0, 0, 0, (uint)width, (uint)height, format, type, pixels);
            return;
        }

        gl.TexImage2D(TextureTarget.Texture2D, 0, storage, (uint)width, (uint)height, 0, format, type, pixels);
        if (gl.GetError() != GLEnum.NoError)
        {
            _shape = default;
            throw new WindowException($"OpenGL cannot hold a picture of {width}x{height}");
        }

        _shape = (width, height, storage);
        gl.TexParameter(TextureTarget.Texture2D, TextureParameterName.TextureMinFilter, (int)TextureMinFilter.Linear);
        gl.TexParameter(TextureTarget.Texture2D, TextureParameterName.TextureMagFilter, (int)TextureMagFilter.Linear);
        gl.TexParameter(TextureTarget.Texture2D, TextureParameterName.TextureWrapS, (int)TextureWrapMode.ClampToEdge);
        gl.TexParameter(TextureTarget.Texture2D, TextureParameterName.TextureWrapT, (int)TextureWrapMode.ClampToEdge);
    }
}
