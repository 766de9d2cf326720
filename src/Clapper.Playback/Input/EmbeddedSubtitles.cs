using Clapper.Playback.Interop;
using Clapper.Playback.Subtitling;

namespace Clapper.Playback.Input;

/// <summary>Decodes the selected subtitle stream as it is read, which is cheap and lets the cues be looked up by time.</summary>
internal sealed class EmbeddedSubtitles(int count, TextDecoder text, Reporter reporter) : IDisposable
{
    private SubtitleDecoder? _decoder;
    private Codec? _codec;
    private List<byte[]>? _fonts;

    /// <summary>One for each of the media's subtitle streams.</summary>
    public IReadOnlyList<SubtitleTrack> Tracks { get; } = count == 0 ? [] : [.. Enumerable.Range(0, count).Select(_ => new SubtitleTrack())];

    /// <summary>Takes the content of a packet that is timed in ticks.</summary>
    public void Add(Packet packet, Codec codec, StreamTable streams)
    {
        if (codec != _codec)
        {
            Dispose();
            _codec = codec;
            try
            {
                var track = Tracks[codec.Index];
                _decoder = new(codec, track, text);
                track.Fonts = track.Header is null ? [] : _fonts ??= streams.Fonts;
            }
            catch (PlaybackException problem)
            {
                reporter.Warn($"{problem.Message}; playing without these subtitles");
            }
        }

        _decoder?.Decode(packet);
        packet.Clear();
    }

    /// <summary>Forgets a half-read screenful, after a seek.</summary>
    public void Reset() => _decoder?.Reset();

    public void Dispose()
    {
        _decoder?.Dispose();
        _decoder = null;
    }
}
