using System.Runtime.InteropServices;

namespace Clapper.Playback;

/// <summary>Writes 16-bit PCM. A WAV file has one format, so later items are converted to the first one's.</summary>
internal sealed class WavSink(string path) : IAudioSink
{
    private const int HeaderSize = 44;
    private const uint MaxDataSize = uint.MaxValue - HeaderSize;

    private readonly BinaryWriter _file = new(new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, 64 * 1024));
    private readonly short[] _pcm = new short[4096];
    private AudioFormat? _format;
    private long _dataSize;
    private bool _disposed;

    public AudioFormat Configure(AudioFormat offered)
    {
        if (_format is null)
        {
            // Readers take the largest size as "to the end", which serves a pipe, or a file whose writer was killed.
            _format = offered;
            WriteHeader(offered, MaxDataSize);
        }

        return _format.Value;
    }

    public void Write(ReadOnlySpan<float> samples)
    {
        while (!samples.IsEmpty)
        {
            var pcm = _pcm.AsSpan(0, Math.Min(_pcm.Length, samples.Length));
            for (var i = 0; i < pcm.Length; i++)
            {
                pcm[i] = (short)Math.Clamp(MathF.Round(samples[i] * -short.MinValue), short.MinValue, short.MaxValue);
            }

            _file.Write(MemoryMarshal.AsBytes(pcm));
            _dataSize += pcm.Length * sizeof(short);
            samples = samples[pcm.Length..];
        }
    }

    public void Dispose()
    {
        if (_disposed)
        {
            return;
        }

        _disposed = true;
        using (_file)
        {
            var format = Configure(new(48000, 2));
            if (_file.BaseStream.CanSeek)
            {
                _file.Seek(0, SeekOrigin.Begin);
                WriteHeader(format, (uint)Math.Min(_dataSize, MaxDataSize));
            }
        }
    }

    private void WriteHeader(AudioFormat format, uint dataSize)
    {
        const short Pcm = 1;
        const int FormatChunkSize = 16;
        var frameSize = format.Channels * sizeof(short);
        _file.Write("RIFF"u8);
        _file.Write(dataSize + HeaderSize - 8);
        _file.Write("WAVEfmt "u8);
        _file.Write(FormatChunkSize);
        _file.Write(Pcm);
        _file.Write((short)format.Channels);
        _file.Write(format.SampleRate);
        _file.Write(format.SampleRate * frameSize);
        _file.Write((short)frameSize);
        _file.Write((short)16);
        _file.Write("data"u8);
        _file.Write(dataSize);
    }
}
