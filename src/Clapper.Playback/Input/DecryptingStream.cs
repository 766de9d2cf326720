using System.Security.Cryptography;

namespace Clapper.Playback.Input;

/// <summary>An HLS segment under AES-128. FFmpeg's own <c>crypto</c> protocol could only fetch it by FFmpeg's own HTTP.</summary>
internal sealed class DecryptingStream : ReadOnlyStream
{
    private readonly Stream _encrypted;
    private readonly ICryptoTransform _decryptor;
    private readonly CryptoStream _plain;

    public DecryptingStream(Stream encrypted, byte[] key, byte[] initialVector)
    {
        using var aes = Aes.Create();
        _encrypted = encrypted;
        _decryptor = aes.CreateDecryptor(key, initialVector);
        _plain = new(encrypted, _decryptor, CryptoStreamMode.Read, leaveOpen: true);
    }

    public override int Read(Span<byte> buffer)
    {
        try
        {
            return _plain.Read(buffer);
        }
        catch (CryptographicException failure)
        {
            throw new IOException("a segment cannot be decrypted with its key", failure);
        }
    }

    protected override void Dispose(bool disposing)
    {
        // The CryptoStream is not disposed: that would check the padding of a segment that was left half read.
        if (disposing)
        {
            _decryptor.Dispose();
            _encrypted.Dispose();
        }

        base.Dispose(disposing);
    }
}
