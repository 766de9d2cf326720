using Silk.NET.OpenGL;

namespace Clapper.Window.Rendering;

/// <summary>A texture that is filled again and again, and reallocated only when its shape changes.</summary>
internal sealed unsafe class Texture(GL gl)
{
    private readonly uint _name = gl.GenTexture();
    private (int Width, int Height, int TexelSize) _shape;

    public void Bind(int unit)
    {
        gl.ActiveTexture(TextureUnit.Texture0 + unit);
        gl.BindTexture(TextureTarget.Texture2D, _name);
    }

    /// <param name="texelSize">1 or 2 for one channel of that many bytes; 4 for RGBA.</param>
    /// <param name="stride">In bytes.</param>
    public void Fill(void* pixels, int width, int height, int texelSize, int stride)
    {
        var (storage, format, type) = texelSize switch
        {
            1 => (InternalFormat.R8, PixelFormat.Red, PixelType.UnsignedByte),
            2 => (InternalFormat.R16, PixelFormat.Red, PixelType.UnsignedShort),
            _ => (InternalFormat.Rgba8, PixelFormat.Rgba, PixelType.UnsignedByte),
        };
        Bind(0);
        gl.PixelStore(PixelStoreParameter.UnpackAlignment, 1);
        gl.PixelStore(PixelStoreParameter.UnpackRowLength, stride / texelSize);
        if (_shape == (width, height, texelSize))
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

        _shape = (width, height, texelSize);
        gl.TexParameter(TextureTarget.Texture2D, TextureParameterName.TextureMinFilter, (int)TextureMinFilter.Linear);
        gl.TexParameter(TextureTarget.Texture2D, TextureParameterName.TextureMagFilter, (int)TextureMagFilter.Linear);
        gl.TexParameter(TextureTarget.Texture2D, TextureParameterName.TextureWrapS, (int)TextureWrapMode.ClampToEdge);
        gl.TexParameter(TextureTarget.Texture2D, TextureParameterName.TextureWrapT, (int)TextureWrapMode.ClampToEdge);
    }
}
